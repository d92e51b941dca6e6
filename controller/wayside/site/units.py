"""The units that a site gives its signals. Logic knows none but time, so they are only shown."""

from collections.abc import Iterable
from typing import Any

from wayside.logic.program import Program
from wayside.site.bindings import Binding


def units_of_signals(program: Program, points: Iterable[Binding[Any]] = ()) -> dict[str, str]:
    """By signal. A setpoint's goes before that of a service's point, such as OPC UA's."""
    given = [(each.name, getattr(each.point, "unit", "")) for each in points]
    given += [(each.name, each.unit) for each in program.setpoints]
    named = ((program.signal(name), unit) for name, unit in given if unit and isinstance(unit, str))
    return {slot.key: unit for slot, unit in named if slot}
