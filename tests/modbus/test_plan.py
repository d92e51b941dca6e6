import pickle

from hypothesis import given
from hypothesis import strategies as st

from wayside.modbus.addresses import Area, Block
from wayside.modbus.codecs import Encoding
from wayside.modbus.devices import ModbusDevice
from wayside.modbus.plan import DevicePlan
from wayside.modbus.points import ModbusInput, ModbusOutput
from wayside.plugin import WiredDevice
from wayside.site.bindings import bind_alone
from wayside.site.load import wire_alone
from wayside.site.loopback import FIRST_PORT, on_loopback

COIL, HOLDING = Area.COIL, Area.HOLDING_REGISTER


def plan_of(points):
    """Each (area, address, encoding) as both an input and an output."""
    sides = (
        [
            bind_alone(f"P{at}", form(device="d", area=area, address=at, encoding=how))
            for area, at, how in points
        ]
        for form in (ModbusInput, ModbusOutput)
    )
    return DevicePlan(WiredDevice(ModbusDevice(), *sides))


def plan_alone(io_map):
    return {name: DevicePlan(wired) for name, wired in wire_alone(io_map).items()}


def test_requests_stop_at_the_protocols_limits():
    plan = plan_of(
        [(area, at, Encoding.UINT16) for area, n in ((COIL, 2001), (HOLDING, 126)) for at in range(n)]
    )
    assert [block.size for block in plan.reads] == [2000, 1, 125, 1]
    assert [block.size for block in plan.writes] == [1968, 33, 123, 3]


@given(st.lists(st.tuples(st.sampled_from([0, 0, 0, 0, 1, 9]), st.sampled_from(Encoding)), max_size=150))
def test_requests_cover_just_the_named_addresses_and_part_no_point(spacing):
    points, end = [], 0
    for hole, encoding in spacing:
        points.append((HOLDING, end + hole, encoding))
        end += hole + encoding.registers
    plan = plan_of(points[::-1])
    named = [at for _, first, encoding in points for at in range(first, first + encoding.registers)]
    for blocks in (plan.reads, plan.writes):
        assert [at for block in blocks for at in range(block.address, block.end)] == named
    values = [float(index) for index in range(len(points))]
    image = plan.encode(values)
    memory = dict(zip(named, (item for items in image for item in items), strict=True))
    replies = [[memory[at] for at in range(block.address, block.end)] for block in plan.reads]
    assert plan.decode(replies) == values


def test_a_long_run_is_split_between_points():
    plan = plan_of([(HOLDING, at, Encoding.FLOAT32) for at in range(0, 140, 2)])
    assert plan.reads == (Block(HOLDING, 0, 124), Block(HOLDING, 124, 16))


MIXED = """
devices: {d: {host: plc.example, read_back: true}}
inputs:
  LEVEL: {device: D, ref: 30001, max: 100, safe: 77}
outputs:
  A: [{device: d, holding_register: 4, bit: 0}, {device: d, coil: 0}]
  B: {device: d, holding_register: 4, bit: 9, safe: true}
  N: {device: d, holding_register: 5, safe: 3}
"""


def test_an_input_outside_its_limits_is_not_accepted(read):
    plan = plan_alone(read(MIXED))["d"]
    assert [plan.inputs[0].accepted(*plan.decode([(raw,)])) for raw in (100, 101)] == [100, None]


def test_bits_share_a_register_and_clamped_outputs_are_named(read):
    plan = DevicePlan(pickle.loads(pickle.dumps(wire_alone(read(MIXED))["d"])))
    assert plan.encode([True, True, True, -1]) == ((1,), (0x0201, 0))
    assert [
        each.name
        for each, value in zip(plan.outputs, [True, True, True, -1], strict=True)
        if not each.fits(value)
    ] == ["N"]
    assert plan.safe_image == ((0,), (0x0200, 3))


def test_read_back_compares_only_the_named_bits(read):
    plan = plan_alone(read(MIXED))["d"]
    assert plan.disagreeing(plan.safe_image, [(0,), (0xFFFE, 3)]) == set()
    assert plan.disagreeing(plan.safe_image, [(0,), (0x0000, 4)]) == {2, 3}


def test_profiles_move_the_read_back_and_fix_the_read_block(read):
    plans = plan_alone(
        read("""
devices:
  w: {host: a.example, profile: wayside:wago_750, read_back: true}
  r: {serial: /dev/none, profile: wayside:waveshare_relay, read_back: true}
outputs: {A: {device: w, coil: 3}, B: {device: r, coil: 3}, C: {device: r, coil: 6}}
""")
    )
    assert plans["w"].read_backs == (Block(COIL, 515, 1),)
    assert plans["r"].read_backs == (Block(COIL, 0, 8),)
    assert plans["r"].disagreeing(((1,), (0,)), [(0, 0, 0, 1, 0, 0, 1, 0)]) == {1}


def test_on_loopback_nothing_real_is_left_and_shared_links_stay_shared(read):
    real = read("""
devices:
  a: {host: 192.0.2.1}
  b: {host: 192.0.2.1, unit: 2}
  c: {serial: /dev/none}
  d: {host: 127.0.0.1, port: 4001, framing: rtu}
scada: {listen: '0.0.0.0:502'}
""")
    fixed, chosen = on_loopback(real), on_loopback(real, range(2000, 2004))
    assert [each.link for each in fixed.devices.values()] == [
        f"127.0.0.1:{FIRST_PORT + n}" for n in (0, 0, 1, 2)
    ]
    assert {each.framing for each in fixed.devices.values()} == {"tcp"}
    assert tuple(each.services["scada"].listen for each in (fixed, chosen)) == (
        ("127.0.0.1", 15502),
        ("127.0.0.1", 2003),
    )
    assert real.devices["a"].host == "192.0.2.1"
