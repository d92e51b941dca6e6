"""Warnings: a site that will run, but might not fail safe."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from wayside.files.diagnostics import Refused, Report
from wayside.files.names import is_status
from wayside.files.plugins import blaming
from wayside.files.quantities import SECOND_US, format_duration
from wayside.files.values import Type
from wayside.logic.dependencies import feeds, reverse
from wayside.logic.program import Program
from wayside.site import codes
from wayside.site.bindings import Binding, WiredDevice
from wayside.site.devices import Device
from wayside.site.driver import by_driver, driver_of
from wayside.site.model import IoMap
from wayside.site.points import Point, ScadaPoint
from wayside.site.timing import round_times

# Enough to ride through a reconnection or two lost polls. A train goes a long way in more.
_LONGEST_STALE_US, _LONGEST_STALE_POLLS = 5 * SECOND_US, 3


def warn_of_hazards(
    program: Program,
    io_map: IoMap,
    devices: Mapping[str, WiredDevice],
    scada: Iterable[Binding[ScadaPoint]],
    report: Report,
) -> None:
    for wired in devices.values():
        _warn_of_default_safes(wired.inputs, report)
        _warn_of_watchdog(wired, io_map, report)
        _warn_of_long_stale(wired, report)
    declared = {each.name for each in program.setpoints}
    _warn_of_default_safes((it for it in scada if it.point.writable and it.name not in declared), report)
    for slot in program.outputs:
        served = any(each.points.spelled(slot.key) for each in io_map.services.values())
        if not (served or io_map.outputs.spelled(slot.key)):
            report.add(codes.UNBOUND_OUTPUT, slot.place, f"the map gives {slot.key} no point")
    for group in by_driver(devices.values()):
        first = group[0].device
        with suppress(Refused), blaming(first.plugin, first.place, report):
            driver_of(first).check_site(group, report)
            if not first.plugin.is_own:  # so that a failure shows now, and not at the start
                round_times(group, slowest=True)
    _warn_of_ungrouped(program, devices, report)
    _warn_of_commands(program, devices, report)
    for name, wired in devices.items():
        if not (wired.inputs or wired.outputs or report.error_count):  # an error may have cost it its points
            report.add(codes.IDLE_DEVICE, io_map.devices.places[name], f"{name} has no points")


def _warn_of_default_safes(sources: Iterable[Binding[Point]], report: Report) -> None:
    for source in sources:
        if source.type not in (Type.BOOL, Type.ARRAY) and "safe" not in source.point.given:
            report.add(codes.SAFE_BY_DEFAULT, source.point.place, f"{source.name} has no 'safe', so it is 0")


def _warn_of_watchdog(wired: WiredDevice, io_map: IoMap, report: Report) -> None:
    device = wired.device
    needs_watchdog = any(not (each.point.is_left or each.point.is_dynamic) for each in wired.outputs)
    if needs_watchdog and device.watchdog_us is None and "watchdog" not in device.given:
        message = f"{device.name} has outputs and no watchdog, so they would stay on if the controller died"
        report.add(codes.HOLDS_OUTPUTS, io_map.devices.places[device.name], message)
    if wired.outputs and device.watchdog_us and device.timeout_us > device.watchdog_us:
        drops, waits = format_duration(device.watchdog_us), format_duration(device.timeout_us)
        message = f"{device.name} drops its outputs after {drops}, and a write may take {waits} to reach it"
        report.add(codes.LONG_TIMEOUT, device.given.get("timeout", device.at("watchdog")), message)


def _warn_of_long_stale(wired: WiredDevice, report: Report) -> None:
    device = wired.device
    if wired.inputs and device.stale_us > max(_LONGEST_STALE_US, _LONGEST_STALE_POLLS * device.poll_us):
        stale = format_duration(device.stale_us)
        message = f"if {device.name} is lost, the logic goes on trusting its last inputs for {stale}"
        report.add(codes.LONG_STALE, device.at("stale"), message)


def _warn_of_commands(program: Program, devices: Mapping[str, WiredDevice], report: Report) -> None:
    """A setting is a number that comes from parameters or from SCADA."""
    outputs = (each for wired in devices.values() for each in wired.outputs if not each.point.is_dynamic)
    settings = [each for each in outputs if each.point.setting_keys]
    reach = _devices_reaching(program, devices) if settings else {}
    for output in settings:
        slot = program.signal(output.name)
        if output.type is Type.BOOL:
            why = "is a bool"
        elif output.point.carries:
            why = f"carries {output.point.carries}"
        elif is_status(output.name):
            why = "tells of the controller"
        elif slot and slot.index in reach:
            why = f"follows the inputs of {', '.join(sorted(reach[slot.index]))}"
        else:
            continue
        for key, value in output.point.setting_keys:
            message = f"'{key}: {value}' is for a setting, and {output.name} {why}"
            report.add(codes.LIKE_A_COMMAND, output.point.at(key), message)


def _fate(device: Device) -> str:
    """Devices with the same fate go safe together."""
    return f"group {device.group}" if device.group else device.name


def _warn_of_ungrouped(program: Program, devices: Mapping[str, WiredDevice], report: Report) -> None:
    """An output's circuit is its own points, and those of every input that can affect it."""
    devices = {name: wired for name, wired in devices.items() if wired.device.NEEDS_GROUP}
    if len({_fate(wired.device) for wired in devices.values()}) < 2:
        return
    reach = _devices_reaching(program, devices)
    written_to: dict[str, list[str]] = {}
    for name, wired in devices.items():
        for output in wired.outputs:
            written_to.setdefault(output.name, []).append(name)
    told: set[frozenset[str]] = set()
    for output in (output for wired in devices.values() for output in wired.outputs):
        slot = program.signal(output.name)
        spanned = (
            frozenset(written_to[output.name]) | reach.get(slot.index, frozenset()) if slot else frozenset()
        )
        if spanned not in told and len({_fate(devices[name].device) for name in spanned}) > 1:
            told.add(spanned)
            message = (
                f"the circuit of {output.name} spans {', '.join(sorted(spanned))}, which are not one group"
            )
            report.add(codes.UNGROUPED, output.point.place, message)


def _devices_reaching(program: Program, devices: Mapping[str, WiredDevice]) -> dict[int, frozenset[str]]:
    readers = reverse(feeds(program.steps))
    inputs = {each.name: each for each in program.inputs}
    reach: dict[int, frozenset[str]] = {}
    for name, wired in devices.items():
        pending = [
            slot for each in wired.inputs for slot in (inputs[each.name].slot, inputs[each.name].validity)
        ]
        while pending:
            slot = pending.pop()
            if name not in (known := reach.get(slot, frozenset())):
                reach[slot] = known | {name}
                pending += readers.get(slot, ())
    return reach
