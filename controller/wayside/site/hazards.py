"""Warnings: a site that will run, but might not fail safe."""

from collections.abc import Iterable, Mapping

from wayside.files.diagnostics import Report
from wayside.files.quantities import format_duration
from wayside.files.values import Type
from wayside.logic.dependencies import feeds
from wayside.logic.program import Program
from wayside.modbus import timing
from wayside.modbus.plan import DevicePlan
from wayside.site import codes
from wayside.site.bindings import Binding
from wayside.site.devices import Device
from wayside.site.model import IoMap
from wayside.site.points import Point, ScadaPoint


def warn_of_hazards(
    program: Program,
    io_map: IoMap,
    plans: Mapping[str, DevicePlan],
    scada: Iterable[Binding[ScadaPoint]],
    report: Report,
) -> None:
    for plan in plans.values():
        _warn_of_default_safes(plan.inputs, report)
        _warn_of_outputs(plan, io_map, report)
    _warn_of_default_safes((each for each in scada if each.point.writable), report)
    for slot in program.outputs:
        if not (io_map.outputs.spelled(slot.key) or (io_map.scada and io_map.scada.points.spelled(slot.key))):
            report.add(codes.UNBOUND_OUTPUT, slot.place, f"the map gives {slot.key} no point")
    for devices in io_map.links.values():
        _warn_of_line([plans[device.name] for device in devices], report)
    _warn_of_ungrouped(program, plans, report)
    for name, plan in plans.items():
        if not (plan.inputs or plan.outputs or report.error_count):  # an error may have cost it its points
            report.add(codes.IDLE_DEVICE, io_map.devices.places[name], f"{name} has no points")


def _warn_of_default_safes(sources: Iterable[Binding[Point]], report: Report) -> None:
    for source in sources:
        if source.type not in (Type.BOOL, Type.ARRAY) and "safe" not in source.point.given:
            report.add(codes.SAFE_BY_DEFAULT, source.point.place, f"{source.name} has no 'safe', so it is 0")


def _warn_of_outputs(plan: DevicePlan, io_map: IoMap, report: Report) -> None:
    device = plan.device
    if plan.outputs and device.watchdog_us is None and "watchdog" not in device.given:
        message = f"{device.name} has outputs and no watchdog, so they would stay on if the controller died"
        report.add(codes.HOLDS_OUTPUTS, io_map.devices.places[device.name], message)
    if plan.outputs and device.watchdog_us and device.timeout_us > device.watchdog_us:
        drops, waits = format_duration(device.watchdog_us), format_duration(device.timeout_us)
        message = f"{device.name} drops its outputs after {drops}, and counts as healthy for {waits}"
        report.add(codes.LONG_TIMEOUT, device.given.get("timeout", device.at("watchdog")), message)
    for output in plan.outputs:
        if any(output.encode(output.safe)[0]):
            message = f"the safe state of {output.name} is not 0 on the wire"
            report.add(codes.SAFE_NOT_ZERO, output.point.at("safe"), message)


def _warn_of_line(plans: list[DevicePlan], report: Report) -> None:
    first = plans[0].device
    if (load := sum(timing.wire_time_us(plan) / plan.device.poll_us for plan in plans)) > 1:
        message = f"the requests on {first.link} would take {load:.0%} of its time"
        report.add(codes.SLOW_LINE, first.at("poll"), message)
    if len(plans) == 1 or not timing.takes_turns(plans):
        return
    slowest, second = sorted((plan.device for plan in plans), key=timing.silence_us, reverse=True)[:2]
    for device in (plan.device for plan in plans if plan.outputs):
        other = second if device is slowest else slowest
        held_us = timing.silence_us(other)
        if device.watchdog_us and device.watchdog_us <= 2 * held_us + device.poll_us:
            message = (
                f"a silent {other.name} holds the line for {format_duration(held_us)} a try, "
                f"which could trip the watchdog of {device.name}"
            )
            report.add(codes.SHARED_LINE, device.at("watchdog"), message)


def _fate(device: Device) -> str:
    """Devices with the same fate go safe together."""
    return f"group {device.group}" if device.group else device.name


def _warn_of_ungrouped(program: Program, plans: Mapping[str, DevicePlan], report: Report) -> None:
    """An output's circuit is its own points, and those of every input that can affect it."""
    if len({_fate(plan.device) for plan in plans.values()}) < 2:
        return
    reach = _devices_reaching(program, plans)
    wired: dict[str, list[str]] = {}
    for name, plan in plans.items():
        for output in plan.outputs:
            wired.setdefault(output.name, []).append(name)
    told: set[frozenset[str]] = set()
    for output in (output for plan in plans.values() for output in plan.outputs):
        slot = program.signal(output.name)
        devices = frozenset(wired[output.name]) | reach.get(slot.index, frozenset()) if slot else frozenset()
        if devices not in told and len({_fate(plans[name].device) for name in devices}) > 1:
            told.add(devices)
            message = (
                f"the circuit of {output.name} spans {', '.join(sorted(devices))}, which are not one group"
            )
            report.add(codes.UNGROUPED, output.point.place, message)


def _devices_reaching(program: Program, plans: Mapping[str, DevicePlan]) -> dict[int, frozenset[str]]:
    readers: dict[int, list[int]] = {}
    for slot, sources in feeds(program.steps).items():
        for source in sources:
            readers.setdefault(source, []).append(slot)
    inputs = {each.name: each for each in program.inputs}
    reach: dict[int, frozenset[str]] = {}
    for name, plan in plans.items():
        pending = [
            slot for each in plan.inputs for slot in (inputs[each.name].slot, inputs[each.name].validity)
        ]
        while pending:
            slot = pending.pop()
            if name not in (known := reach.get(slot, frozenset())):
                reach[slot] = known | {name}
                pending += readers.get(slot, ())
    return reach
