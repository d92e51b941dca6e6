"""What can be wrong with a map whatever its ladder: links, times, overlapping points, open writes."""

from collections.abc import Hashable, Iterable

from wayside.files.diagnostics import Report
from wayside.files.quantities import format_duration
from wayside.site import codes
from wayside.site.devices import Device, Framing
from wayside.site.model import HEARTBEAT, IoMap
from wayside.site.points import InputPoint, OutputPoint, Point

POLLS_A_WATCHDOG = 3  # so that one lost poll does not trip it
_LINE_KEYS = ("baud", "parity", "stop_bits", "local_echo")


def check_map(io_map: IoMap, report: Report) -> None:
    written = {point.device for _, point in io_map.output_points}
    for devices in io_map.links.values():
        for device in devices:
            _check_link(device, devices[0], report)
            _check_times(device, io_map.scan_us, report)
            if device.name in written:
                _check_watchdog(device, report)
    _check_scan_times(io_map, report)
    _check_outputs(io_map, report)
    for side in (io_map.inputs.items(), io_map.output_points):
        _check_overlaps(((_unit_of(point, io_map), name, point) for name, point in side), report)
    _check_overlaps(((None, name, point) for name, point in io_map.scada_points), report)
    _check_counters(io_map, report)
    _check_open_writes(io_map, report)
    if io_map.panel:
        io_map.panel.check(report)


def _check_link(device: Device, first: Device, report: Report) -> None:
    foreign = {"port": "a serial port"} if device.serial else dict.fromkeys(_LINE_KEYS, "a device on TCP")
    if device.framing is Framing.TCP and not device.serial:
        foreign |= dict.fromkeys(("gap", "guard"), "Modbus TCP, only to RTU")
    else:
        foreign["pipeline"] = "RTU, which has one request out at a time"
    for name, what in foreign.items():
        if name in device.given:
            report.add(codes.MISPLACED_KEY, device.at(name), f"'{name}' does not apply to {what}")
    if device.serial and device.framing is Framing.TCP:
        report.add(codes.LINK, device.at("framing"), "a serial port carries RTU only", "Remove 'framing'.")
    if device.framing is Framing.RTU and device.unit == 0:
        message = "in RTU, unit 0 is a broadcast: every unit obeys it and none answers"
        report.add(codes.LINK, device.at("unit"), message, "Give the module's own unit id, from 1 to 247.")
    for name in ("framing", *(_LINE_KEYS if device.serial else ())):
        if getattr(device, name) != getattr(first, name):
            message = f"{device.name} and {first.name} share {device.link} and differ in '{name}'"
            report.add(codes.LINK, device.at(name), message)


def _check_times(device: Device, scan_us: int, report: Report) -> None:
    poll = format_duration(device.poll_us)
    if device.poll_us < scan_us:
        message = f"a poll of {poll} is shorter than the scan, {format_duration(scan_us)}"
        report.add(codes.TIMING, device.at("poll"), message)
    if 0 < device.stale_us <= device.poll_us:
        report.add(codes.TIMING, device.at("stale"), f"'stale' must be longer than the poll, {poll}")


def _check_watchdog(device: Device, report: Report) -> None:
    if device.watchdog_us is None:
        return
    poll = format_duration(device.poll_us)
    time, watchdog = format_duration(device.watchdog_us), device.profile.watchdog
    if device.watchdog_us < POLLS_A_WATCHDOG * device.poll_us:
        message = f"a poll of {poll} is too near the watchdog of {device.name}, {time}"
        advice = f"Make the watchdog at least {POLLS_A_WATCHDOG} polls long."
        report.add(codes.TIMING, device.given.get("watchdog", device.at("poll")), message, advice)
    if device.stale_us >= device.watchdog_us:
        message = f"the logic would ride on after {device.name} has dropped its outputs, at {time}"
        report.add(codes.TIMING, device.at("stale"), message, "Make 'stale' shorter than 'watchdog'.")
    if watchdog and (device.watchdog_us % watchdog.step_us or device.watchdog_us > 0xFFFF * watchdog.step_us):
        message = f"{time} is not 1 to 65535 steps of {format_duration(watchdog.step_us)}"
        report.add(codes.WATCHDOG, device.at("watchdog"), message)


def _check_scan_times(io_map: IoMap, report: Report) -> None:
    if io_map.watchdog_us < 2 * io_map.scan_us:
        report.add(codes.TIMING, io_map.at("watchdog"), "the scan watchdog must be at least two scans long")
    for point in io_map.outputs.find(HEARTBEAT) or ():
        if io_map.heartbeat_us < (poll_us := io_map.devices[point.device].poll_us):
            message = (
                f"the heartbeat changes faster than {point.device} is polled, {format_duration(poll_us)}"
            )
            report.add(
                codes.TIMING, io_map.given.get("heartbeat", point.place), message, "Lengthen 'heartbeat'."
            )


def _check_outputs(io_map: IoMap, report: Report) -> None:
    for name, point in io_map.output_points:
        profile = io_map.devices[point.device].profile
        if profile.outputs and not profile.output_range(point.block):
            ranges = ", ".join(str(each.block) for each in profile.outputs)
            message = f"{name} is at {point.block}, and the outputs of {point.device} are {ranges}"
            report.add(codes.NOT_AN_OUTPUT, point.place, message)


def _unit_of(point: InputPoint | OutputPoint, io_map: IoMap) -> Hashable:
    """Two devices of the map may be one module."""
    device = io_map.devices[point.device]
    return device.serial, device.host, device.port, device.unit


def _check_overlaps(points: Iterable[tuple[Hashable, str, Point]], report: Report) -> None:
    taken: dict[Hashable, dict[int | None, tuple[str, Point]]] = {}
    for unit, name, point in points:
        cells = [taken.setdefault((unit, point.area, at), {}) for at in range(point.address, point.block.end)]
        rival = next((held for cell in cells for held in cell.values() if _clash(point, held[1])), None)
        if rival:
            message = f"{name} at {point.where} overlaps {rival[0]} at {rival[1].where}"
            report.add(codes.OVERLAP, point.place, f"{message}, on line {rival[1].place.line}")
        for cell in cells:
            cell.setdefault(point.bit, (name, point))


def _check_counters(io_map: IoMap, report: Report) -> None:
    """Bursts may share a counter, and an input may read one."""
    bursts = [(name, point, _unit_of(point, io_map)) for name, point in io_map.inputs.items() if point.burst]
    for name, point, unit in bursts:
        for other, samples, its_unit in bursts:
            if unit == its_unit and samples.block.covers(point.counter_block):
                message = f"the counter of {name} lies among the samples of {other}, at {samples.where}"
                report.add(codes.OVERLAP, point.at("counter"), message)


def _clash(one: Point, other: Point) -> bool:
    """Only different bits share a register, and only if one request carries them all."""
    if one.bit is None or other.bit is None or one.bit == other.bit:
        return True
    return isinstance(one, OutputPoint) and isinstance(other, OutputPoint) and one.device != other.device


def _check_open_writes(io_map: IoMap, report: Report) -> None:
    scada = io_map.scada
    if scada is None or scada.listen.is_loopback or "write_from" in scada.given:
        return
    if name := next((name for name, point in io_map.scada_points if point.writable), None):
        report.add(
            codes.OPEN_WRITES, scada.at("listen"), f"anyone who reaches {scada.listen} could write {name}"
        )
