import pytest

from wayside.modbus.addresses import Area
from wayside.modbus.devices import ModbusDevice
from wayside_sim.plant.modules import (
    BeckhoffBk9000,
    Module,
    RequestRefused,
    Wago750,
    WaveshareRelay,
    module_for,
)

COIL, HOLDING, SECOND = Area.COIL, Area.HOLDING_REGISTER, 1_000_000


def refusal(ask, *request):
    with pytest.raises(RequestRefused) as caught:
        ask(*request)
    return caught.value.code


def test_a_plain_module_drops_its_outputs_when_writes_stop_and_follows_the_next():
    module = module_for(ModbusDevice(watchdog_us=SECOND))
    module.write(COIL, 3, [1], 0)
    assert module.read(COIL, 3, 1, SECOND - 1) == [1] and module.trips_at_us == SECOND
    assert module.output(COIL, 3, 1, SECOND) == [0]
    module.write(COIL, 3, [1], 2 * SECOND)
    assert module.output(COIL, 3, 1, 2 * SECOND) == [1]


@pytest.mark.parametrize("kind", [Module, Wago750, WaveshareRelay])
def test_with_no_watchdog_running_outputs_stay_on(kind):
    module = kind()
    module.write(COIL, 0, [1], 0)
    assert module.output(COIL, 0, 1, 3600 * SECOND) == [1]


def test_a_wago_gives_inputs_at_an_outputs_address_and_outputs_from_512():
    module = Wago750()
    module.set_input(Area.DISCRETE_INPUT, 0, [0, 1])
    module.write(COIL, 0, [1, 0], 0)
    module.write(HOLDING, 2, [77], 0)
    assert (module.read(COIL, 0, 2, 0), module.read(COIL, 512, 2, 0)) == ([0, 1], [1, 0])
    assert (module.read(HOLDING, 2, 1, 0), module.read(HOLDING, 514, 1, 0)) == ([0], [77])


def test_a_wago_is_fed_by_its_mask_is_locked_while_running_and_latches_a_trip():
    module = Wago750()
    for register, value in ((0x1000, 10), (0x1001, 1 << 4), (0x1003, 1)):
        module.write(HOLDING, register, [value], 0)
    assert refusal(module.write, HOLDING, 0x1001, [0], 0) == 3
    module.write(COIL, 0, [1], SECOND // 2)
    module.read(COIL, 0, 1, SECOND)
    assert module.trips_at_us == 3 * SECOND // 2
    assert refusal(module.write, COIL, 0, [1], 2 * SECOND) == 4
    assert module.read(HOLDING, 0x1006, 1, 2 * SECOND) == [2] and module.output(COIL, 0, 1, 2 * SECOND) == [0]
    module.write(HOLDING, 0x1007, [1], 2 * SECOND)
    assert module.read(HOLDING, 0x1006, 1, 2 * SECOND) == [1]


def test_a_beckhoff_starts_at_the_first_write_and_needs_both_words_to_reset():
    module = BeckhoffBk9000()
    module.write(COIL, 0, [1], 5 * SECOND)
    assert module.read(COIL, 0, 1, 5 * SECOND + 10) == [1] and module.trips_at_us == 6 * SECOND + 10
    module.write(HOLDING, 0x1121, [0xAFFE], 7 * SECOND)
    assert refusal(module.read, COIL, 0, 1, 7 * SECOND) == 4
    for word in (0xBECF, 0xAFFE):
        module.write(HOLDING, 0x1121, [word], 7 * SECOND)
    assert module.read(COIL, 0, 1, 7 * SECOND) == [0]
    assert refusal(module.write, HOLDING, 0, [1], 7 * SECOND) == 2


def test_a_waveshare_takes_high_addresses_as_commands():
    module = WaveshareRelay()
    module.write(COIL, 0x00FF, [1], 0)
    module.write(COIL, 2, [0], 0)
    module.write(COIL, 0x01FF, [1], 0)
    assert module.read(COIL, 0, 8, 0) == [0, 0, 1, 0, 0, 0, 0, 0]
    assert refusal(module.write, COIL, 8, [1], 0) == 2
