"""The signals that a map names outside its points: for the record, forces and services."""

from collections.abc import Iterable, Mapping

from wayside.files.diagnostics import Report, quoted
from wayside.files.tree import Scalar
from wayside.files.values import Type
from wayside.logic.program import Program
from wayside.logic.status import status_signal
from wayside.site import codes
from wayside.site.bindings import WiredDevice
from wayside.site.deadbands import check_deadbands
from wayside.site.model import IoMap


def watched(io_map: IoMap) -> list[str]:
    """The signals that are read from outside."""
    names = [name for service in io_map.services.values() for name in service.points.places]
    served = (service.points.values() for service in io_map.services.values())
    names += filter(None, (getattr(point, "shows", "") for each in served for run in each for point in run))
    return names + [each.text for each in (*_of_crossings(io_map), *_of_services(io_map))]


def forceable(devices: Iterable[WiredDevice]) -> list[str]:
    bindings = [each for wired in devices for each in (*wired.inputs, *wired.outputs)]
    return [each.name for each in bindings if each.type is not Type.ARRAY and not status_signal(each.name)]


def check_references(
    program: Program, io_map: IoMap, devices: Mapping[str, WiredDevice], report: Report
) -> None:
    bools = (slot.key for slot in program.signals if slot.type is Type.BOOL)
    _require(_of_crossings(io_map), bools, "a bool of the ladder", report)
    check_deadbands(program, io_map.record.deadbands, report)
    if io_map.forces and io_map.forces.signals:
        _require(io_map.forces.signals, forceable(devices.values()), "an input or output of a device", report)
    signals = (slot.key for slot in program.signals if slot.type is not Type.ARRAY)
    _require(_of_services(io_map), signals, "a bool or a number of the ladder", report)


def _of_services(io_map: IoMap) -> list[Scalar]:
    return [name for service in io_map.services.values() for name in service.watched()]


def _of_crossings(io_map: IoMap) -> list[Scalar]:
    return [name for each in io_map.record.crossings.values() for name in (each.relay, each.island)]


def _require(references: Iterable[Scalar], names: Iterable[str], what: str, report: Report) -> None:
    known = {name.casefold(): name for name in names} if references else {}
    for reference in references:
        if reference.text.casefold() not in known:
            advice = report.suggest(reference.text, known.values())
            report.add(
                codes.UNKNOWN_SIGNAL, reference.place, f"{quoted(reference.text)} is not {what}", advice
            )
