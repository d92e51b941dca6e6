"""Each fault fails its own device, gives no wrong value, leaves a neighbour alone, and heals."""

import asyncio

import pytest
from structlog.testing import capture_logs

from tests.modbus.client.rig import crc
from tests.runtime.scanner import eventually, now_us
from wayside.modbus.addresses import Area
from wayside_sim.plant.modules import Module

TWO_UNITS = """
devices:
  d: {LINK, unit: 1, timeout: 100ms}
  other: {LINK, unit: 2, timeout: 5s}
inputs:
  A: {device: d, input_register: 0}
  B: {device: d, input_register: 50}
  C: {device: other, input_register: 0}
outputs:
  Q: {device: d, coil: 0}
  R: {device: d, coil: 9}
"""
ONE_UNIT = "".join(line for line in TWO_UNITS.splitlines(keepends=True) if "other" not in line)
READS_ONLY = ONE_UNIT.partition("outputs")[0]
only_tcp = pytest.mark.parametrize("bus", ["tcp"], indirect=True)
only_rtu = pytest.mark.parametrize("bus", ["rtu", "serial"], indirect=True)
only_sockets = pytest.mark.parametrize("bus", ["tcp", "rtu"], indirect=True)
only_serial = pytest.mark.parametrize("bus", ["serial"], indirect=True)


def of_reads(change):
    return lambda reply: reply.but(pdu=change(reply.pdu)) if reply.pdu[0] == 4 else reply


FAULTS = {
    "silence": (lambda reply: None, "no reply within 100ms"),
    "exception": (lambda reply: reply.but(pdu=bytes((reply.pdu[0] | 0x80, 6))), "exception 06 (busy)"),
    "late": (lambda reply: reply.but(delay_s=0.13), "within 100ms"),
    "short": (of_reads(lambda pdu: b"\x04\x01\x07"), "too short"),
    "long": (of_reads(lambda pdu: b"\x04\x04\x00\x07\x00\x07"), "too long"),
    "other function": (of_reads(lambda pdu: b"\x03\x02\x00\x07"), "another function"),
    "misaddressed": (lambda reply: reply.but(unit=9), "another unit"),
    "wrong echo": (lambda r: r.but(pdu=r.pdu[:2] + b"\x07" + r.pdu[3:]) if r.pdu[0] == 5 else r, "echo"),
}


async def start(bus, scan, text):
    scanner = scan(text)
    bus.modules[1].set_input(Area.INPUT_REGISTER, 0, [11])
    bus.modules[1].set_input(Area.INPUT_REGISTER, 50, [22])
    scanner.outputs = {"Q": True, "R": True}
    await scanner.rounds("d")
    return scanner


async def fails_and_heals(bus, scanner, spoil, cause):
    bus.spoil[1] = spoil
    await eventually(lambda: any(cause in found for found in scanner.causes["d"]))
    good, failures = scanner.good["d"], len(scanner.causes["d"])
    await eventually(lambda: len(scanner.causes["d"]) > failures)
    assert scanner.good["d"] == good
    del bus.spoil[1]
    await scanner.rounds("d")
    assert (scanner.seen["A"], scanner.seen["B"]) == ({11}, {22})


def relays(bus):
    return bus.modules[1].output(Area.COIL, 0, 10, now_us())[::9]


@pytest.mark.parametrize("fault", FAULTS)
async def test_a_fault_fails_only_its_own_unit_and_heals(bus, scan, fault):
    scanner = await start(bus, scan, TWO_UNITS)
    await fails_and_heals(bus, scanner, *FAULTS[fault])
    assert not scanner.causes["other"]


@only_sockets
async def test_units_on_one_host_and_port_share_a_connection(bus, scan):
    scanner = await start(bus, scan, TWO_UNITS.replace("100ms", "5s"))
    await scanner.rounds("other")
    assert bus.accepted == 1


async def test_a_reply_in_pieces_is_whole(bus, scan):
    bus.spoil[1] = lambda reply: reply.but(split=True)
    scanner = await start(bus, scan, ONE_UNIT.replace("100ms", "5s"))
    assert scanner.inputs == {"A": 11, "B": 22} and not scanner.causes


async def test_a_reply_cut_off_fails_and_heals(bus, scan):
    scanner = await start(bus, scan, ONE_UNIT)
    await fails_and_heals(bus, scanner, lambda reply: reply.but(garble=lambda frame: frame[:-2]), "part of")


@only_tcp
@pytest.mark.parametrize(
    ("garble", "cause"),
    [
        (lambda frame: b"\0\0" + frame[2:], "another request"),
        (lambda frame: frame[:3] + b"\1" + frame[4:], "another request"),
        (lambda frame: frame[:4] + b"\xff\xff" + frame[6:], "not Modbus TCP"),
    ],
    ids=["transaction 0", "protocol", "length"],
)
async def test_a_bad_header_fails_and_heals(bus, scan, garble, cause):
    scanner = await start(bus, scan, ONE_UNIT)
    await fails_and_heals(bus, scanner, lambda reply: reply.but(garble=garble), cause)


@only_rtu
async def test_a_bad_crc_fails_and_heals(bus, scan):
    scanner = await start(bus, scan, ONE_UNIT)
    flipped = lambda frame: frame[:4] + bytes((frame[4] ^ 1,)) + frame[5:]  # noqa: E731
    await fails_and_heals(bus, scanner, lambda reply: reply.but(garble=flipped), "CRC")


@only_rtu
async def test_a_reply_later_than_the_guard_is_not_taken_for_the_next(bus, scan):
    """The unit answers register 50 only when it is next asked, which is for register 0."""
    scanner, held = await start(bus, scan, READS_ONLY), []

    def one_behind(reply):
        if not held and reply.pdu == b"\x04\x02\x00\x16":
            held.append(reply)
            return None
        if held:
            del bus.spoil[1]
            return held[0]
        return reply

    bus.spoil[1] = one_behind
    await eventually(lambda: 1 not in bus.spoil)
    await scanner.rounds("d")
    assert (scanner.seen["A"], scanner.seen["B"]) == ({11}, {22})


@only_serial
async def test_a_unit_slower_than_a_short_guard_is_not_left_one_reply_behind(bus, scan):
    """It answers in order, each after 100 ms, and once takes longer than the timeout and the guard."""
    scanner, clock = (
        await start(bus, scan, READS_ONLY.replace("100ms", "1s")),
        asyncio.get_running_loop().time,
    )
    stalls_s, busy_until = [1.3], 0

    def in_order(reply):
        nonlocal busy_until
        busy_until = max(busy_until, clock()) + (stalls_s.pop() if stalls_s else 0.1)
        return reply.but(delay_s=busy_until - clock())

    bus.spoil[1] = in_order
    await eventually(lambda: scanner.causes["d"])
    await scanner.rounds("d", 2)
    assert (scanner.seen["A"], scanner.seen["B"]) == ({11}, {22})


@only_tcp
async def test_a_reply_cut_off_is_not_made_whole_by_a_neighbours(bus, scan):
    scanner = await start(bus, scan, TWO_UNITS.replace("100ms", "5s"))
    cut_off = lambda reply: reply.but(garble=lambda frame: frame[:-2])  # noqa: E731
    bus.spoil[1] = lambda reply: cut_off(reply) if reply.pdu == b"\x04\x02\x00\x16" else reply
    await eventually(lambda: scanner.causes["d"])
    del bus.spoil[1]
    await scanner.rounds("d")
    assert scanner.seen["B"] == {22}


async def taking_turns(bus, scan, count, patience="100ms"):
    keys = f"LINK, timeout: {patience}" + (", pipeline: false" if bus.transport == "tcp" else "")
    scanner = scan("devices:\n" + "".join(f"  d{n + 1}: {{{keys}, unit: {n + 1}}}\n" for n in range(count)))
    await eventually(lambda: all(scanner.healthy.values()))
    return scanner


@pytest.mark.parametrize(
    "bus, spoil",
    [
        *((transport, lambda reply: None) for transport in ("tcp", "rtu", "serial")),
        ("tcp", lambda reply: reply.but(pdu=b"\x83\x0b", delay_s=0.1)),
    ],
    indirect=["bus"],
)
async def test_a_cut_line_fails_all_its_units_after_two_turns_and_heals(bus, scan, spoil):
    scanner, asked = await taking_turns(bus, scan, 6, "300ms"), []

    def cut(reply):
        asked.append(any(scanner.healthy.values()))
        return spoil(reply)

    bus.spoil = dict.fromkeys(range(1, 7), cut)
    await eventually(lambda: len(asked) >= 3)
    assert asked[:3] == [True, True, False]
    bus.spoil = {}
    await eventually(lambda: all(scanner.healthy.values()))


@pytest.mark.parametrize("bus", ["tcp", "serial"], indirect=True)
async def test_units_that_die_one_by_one_are_no_cut_line_however_often_they_are_tried(bus, scan):
    scanner = await taking_turns(bus, scan, 3, "300ms")
    for unit in (1, 2):
        bus.spoil[unit] = lambda reply: None
        await eventually(lambda unit=unit: scanner.causes[f"d{unit}"])
        await scanner.rounds("d3", 2)
    await eventually(lambda: len(scanner.causes["d2"]) >= 2)
    assert not scanner.causes["d3"]


@pytest.mark.parametrize("bus", ["tcp", "serial"], indirect=True)
async def test_on_a_cut_line_each_unit_has_its_turn_before_any_has_a_second(bus, scan):
    scanner = await taking_turns(bus, scan, 4)
    bus.spoil, heard = dict.fromkeys(range(1, 5), lambda reply: None), len(bus.heard)
    await eventually(lambda: len(bus.heard) >= heard + 4 and not any(scanner.healthy.values()))
    assert sorted(unit for unit, _ in bus.heard[heard : heard + 4]) == [1, 2, 3, 4]


@only_rtu
async def test_a_neighbours_late_reply_is_no_fault_of_the_unit_being_asked(bus, scan):
    scanner, held = await start(bus, scan, TWO_UNITS), []

    def after_the_late_one(reply):
        late = bytes((1,)) + held.pop().pdu if held and scanner.causes["d"] else b""
        return reply.but(garble=lambda frame: late + crc(late) + frame) if late else reply

    bus.spoil = {1: held.append, 2: after_the_late_one}
    await eventually(lambda: scanner.causes["d"] and not held)
    await scanner.rounds("other")
    assert not scanner.causes["other"] and scanner.seen["C"] == {0}


@only_rtu
async def test_a_line_that_never_falls_silent_fails_its_device(bus, scan):
    scanner = await start(bus, scan, ONE_UNIT)
    bus.spoil[1] = lambda reply: None

    def failed_amid_babble():
        bus.connections[-1].send(b"\x55" * 9)
        return len(scanner.causes["d"]) > 2

    await eventually(failed_amid_babble)
    del bus.spoil[1]
    await scanner.rounds("d")
    assert scanner.seen["A"] == {11}


@only_serial
async def test_frames_are_parted_by_the_gap(bus, scan):
    scanner = await start(bus, scan, ONE_UNIT.replace("timeout: 100ms", "timeout: 5s, gap: 9ms"))
    assert not scanner.causes and len(bus.silences_us) > 8
    assert min(bus.silences_us) >= 9000


@only_serial
async def test_an_adapters_echo_is_not_taken_for_the_reply(bus, scan):
    bus.echo = True
    scanner = await start(bus, scan, ONE_UNIT.replace("unit: 1", "local_echo: true"))
    await fails_and_heals(bus, scanner, lambda reply: None if reply.pdu[0] == 5 else reply, "no reply")


async def test_a_device_absent_at_the_start_is_found(bus, scan):
    bus.unplug()
    scanner = scan(ONE_UNIT)
    await eventually(lambda: len(scanner.causes["d"]) >= 3)
    assert "cannot connect" in scanner.causes["d"][-1] and not scanner.good["d"]
    await bus.plug()
    await scanner.rounds("d")


async def test_a_closed_link_fails_every_unit_and_heals(bus, scan):
    scanner = await start(bus, scan, TWO_UNITS)
    await scanner.rounds("other")
    bus.unplug()
    await eventually(lambda: not any(scanner.healthy.values()))
    await bus.plug()
    await eventually(lambda: all(scanner.healthy.values()))


@only_sockets
@pytest.mark.parametrize("text", [ONE_UNIT, TWO_UNITS.replace("5s", "170ms")], ids=["one unit", "two units"])
async def test_a_half_open_connection_is_replaced(bus, scan, text):
    scanner = await start(bus, scan, text)
    failures = len(scanner.causes["d"])
    bus.deaf.update(bus.connections)
    await eventually(lambda: len(scanner.causes["d"]) > failures)
    await eventually(lambda: all(scanner.healthy.values()))
    assert bus.accepted >= 2


@only_tcp
@pytest.mark.parametrize("pipeline", [True, False])
async def test_a_silent_unit_behind_a_gateway_holds_up_others_only_if_told_to(bus, scan, pipeline):
    scanner = await start(bus, scan, TWO_UNITS.replace("5s", f"60s, pipeline: {pipeline}"))
    unanswered = []
    bus.spoil[2] = unanswered.append
    await eventually(lambda: unanswered)
    good = scanner.good["d"]
    await scanner.idle(30)
    assert (scanner.good["d"] > good + 1) == pipeline


async def test_outputs_go_safe_although_the_reads_are_refused(bus, scan):
    await start(bus, scan, ONE_UNIT)
    await eventually(lambda: relays(bus) == [1, 1])
    bus.spoil[1] = of_reads(lambda pdu: b"\x84\x02")
    await eventually(lambda: relays(bus) == [0, 0])


async def test_one_refused_write_keeps_no_other_output_on(bus, scan):
    await start(bus, scan, ONE_UNIT)
    await eventually(lambda: relays(bus) == [1, 1])
    bus.spoil[1] = lambda reply: reply.but(pdu=b"\x85\x02") if reply.pdu[:3] == b"\5\0\0" else reply
    await eventually(lambda: relays(bus) == [0, 0])


async def test_an_image_that_has_grown_old_is_never_written(bus, scan):
    bus.spoil[1] = lambda reply: reply.but(delay_s=0.1) if reply.pdu[0] == 4 else reply
    scanner = scan(ONE_UNIT.replace("100ms", "5s"))
    scanner.outputs = {"Q": True}
    await eventually(lambda: scanner.good["d"] and bus.heard[-1][1][:3] == b"\4\0\0")
    scanner.task.cancel()
    written = len(bus.writes())
    await asyncio.sleep(0.35)
    assert len(bus.writes()) == written


async def test_a_stop_is_bounded_and_names_the_devices_not_reached(bus, scan):
    scanner = await start(bus, scan, TWO_UNITS + "  S: {device: other, coil: 0}\n")
    scanner.outputs["S"] = True
    await eventually(lambda: bus.modules[2].output(Area.COIL, 0, 1, 0) == [1])
    bus.spoil[1] = lambda reply: None
    scanner.task.cancel()
    assert await scanner.field.stop(10) == ["d"]
    assert bus.modules[2].output(Area.COIL, 0, 1, 0) == [0]


@only_tcp
async def test_the_log_tells_of_a_loss_and_a_return_once_each(bus, scan):
    scanner = await start(bus, scan, READS_ONLY.replace("100ms", "5s"))
    with capture_logs() as lines:
        bus.spoil[1] = of_reads(lambda pdu: b"\x84\x06")
        await eventually(lambda: len(scanner.causes["d"]) > 3)
        del bus.spoil[1]
        await scanner.rounds("d")
    assert [line["event"] for line in lines] == ["device failed", "device answers"]


@only_tcp
async def test_a_device_with_no_points_is_healthy_only_while_it_answers(bus, scan):
    bus.modules[1], bus.spoil[1] = Module(), lambda reply: reply.but(pdu=b"\x83\x02")
    scanner = scan("devices: {d: {LINK, timeout: 100ms}}")
    await scanner.rounds("d")
    bus.spoil[1] = lambda reply: None
    await eventually(lambda: not scanner.healthy["d"])
