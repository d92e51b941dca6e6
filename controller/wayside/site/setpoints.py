"""The map's `setpoints` key, and how setpoints meet the map's points."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from wayside.files.diagnostics import Report
from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT
from wayside.files.values import Type
from wayside.logic.program import Program
from wayside.logic.setpoint import Setpoint
from wayside.site import codes
from wayside.site.bindings import Binding
from wayside.site.points import InputPoint, ScadaPoint


@dataclass(frozen=True, kw_only=True)
class SetpointForm(Form):
    """One entry under `setpoints`. Values are kept as text, since only the ladder knows their type."""

    default: str = key(TEXT, "Its value until somebody sets it.", default="")
    minimum: str = key(TEXT, "The least value that may be set.", name="min", default="")
    maximum: str = key(TEXT, "The greatest value that may be set.", name="max", default="")
    unit: str = key(TEXT, "What a plain number is measured in, as bar or %.", default="")
    about: str = key(TEXT, "What it sets, in a line.", default="")


def check_sources(
    program: Program,
    inputs: Iterable[Binding[InputPoint]],
    scada: Iterable[Binding[ScadaPoint]],
    report: Report,
) -> None:
    """No device may give a setpoint, and a SCADA point must agree with it."""
    setpoints = {each.name: each for each in program.setpoints}
    for wired in (each for each in inputs if each.name in setpoints):
        message = f"{wired.name} is a setpoint, so it cannot be read from a device"
        report.add(codes.TWO_SOURCES, wired.point.place, message)
    for served in (each for each in scada if each.name in setpoints and each.point.writable):
        _check_point(served, setpoints[served.name], report)


def _check_point(served: Binding[ScadaPoint], setpoint: Setpoint, report: Report) -> None:
    point = served.point
    if not point.is_retained:
        message, advice = f"{served.name} is a setpoint, so it is retained", "Write 'writable: retain'."
        report.add(codes.SETPOINT, point.at("writable"), message, advice)
    levels = (
        ("safe", served.safe, setpoint.default),
        ("min", served.minimum, setpoint.minimum),
        ("max", served.maximum, setpoint.maximum),
    )
    for name, here, in_force in levels:
        if name in point.given and here != in_force:
            message = f"{served.name} is a setpoint with another default or other limits than its '{name}'"
            report.add(codes.SETPOINT, point.at(name), message)
    if too_large := [each for each in setpoint.ends if not served.fits(each)]:
        message = (
            f"{served.name} may be set to {setpoint.text(too_large[0])}, which does not fit {point.capacity}"
        )
        report.add(codes.SETPOINT, point.place, message, "Narrow its limits, or change 'as' or 'scale'.")


def with_retained_points(program: Program, scada: Iterable[Binding[ScadaPoint]]) -> Program:
    """A number that SCADA writes with `writable: retain` is a setpoint too. A bool may be a command."""
    declared = {each.name for each in program.setpoints}
    abouts = {each.name: program.slots[each.slot].about for each in program.inputs}
    more = [
        Setpoint(
            it.name, it.type, it.safe, it.minimum, it.maximum, "", it.point.about or abouts[it.name], False
        )
        for it in scada
        if it.point.is_retained and it.type is not Type.BOOL and it.name not in declared
    ]
    return replace(program, setpoints=(*program.setpoints, *more)) if more else program
