from tests.sim.ground import load
from wayside.modbus.addresses import Area
from wayside_sim.plant.rack import Rack


def test_wires_are_raw_bits_and_registers_on_the_devices(bench):
    scenario = load(bench("expect: A"))
    plant = scenario.build_plant()
    rack = Rack(scenario.site.devices, plant)
    near, far = rack.devices["near"], rack.devices["far"]
    plant.drive("a", True)
    plant.drive("n", -1.5)
    rack.sense()
    assert near.module.read(Area.INPUT_REGISTER, 0, 6, 0) == [0xFFFD, 0, 0, 0, 0, 0b1000]
    assert far.module.read(Area.DISCRETE_INPUT, 0, 1, 0) == [1]

    near.module.write(Area.HOLDING_REGISTER, 0, [0x0000, 0x3FC0], 0)
    near.actuate(999_999)
    assert plant.wires["twice"] == 1.5
    near.actuate(1_000_000)
    assert plant.wires["twice"] == 0
