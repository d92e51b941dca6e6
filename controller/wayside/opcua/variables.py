"""Which variables a site offers, and what is said of each."""

from collections import defaultdict
from typing import Any

from wayside.opcua.messages import Variable
from wayside.opcua.settings import OpcUaPoint
from wayside.plugin import Binding, ControllerView, InputPoint


def variables_of(controller: ControllerView) -> tuple[Variable, ...]:
    """One for each name, however many points it has."""
    points: defaultdict[str, list[Binding[Any]]] = defaultdict(list)
    for each in controller.scada_points:
        points[each.name].append(each)
        if shown := getattr(each.point, "shows", ""):
            points.setdefault(controller.read(shown).name, [])
    for each in controller.site.field_points:
        if each.name in points and isinstance(each.point, InputPoint):
            points[each.name].append(each)
    found = {name: _of_points(controller, name, its_points) for name, its_points in points.items()}
    for setpoint in controller.setpoints:
        other = found.get(setpoint.name)
        about, unit = (other.about, other.unit) if other else ("", "")
        found[setpoint.name] = Variable(
            setpoint.name,
            setpoint.type,
            setpoint.about or about,
            setpoint.unit or unit,
            setpoint.minimum,
            setpoint.maximum,
            is_writable=True,
        )
    return tuple(found.values())


def _of_points(controller: ControllerView, name: str, points: list[Binding[Any]]) -> Variable:
    abouts = [*(each.point.about for each in points), controller.about(name)]
    units = (each.point.unit for each in points if isinstance(each.point, OpcUaPoint))
    # A range that a client is shown for a writable point is the one that its writes are held to.
    writable = [each for each in points if getattr(each.point, "writable", None)]
    limited = next(
        (each for each in writable or points if (each.minimum, each.maximum) != (None, None)), None
    )
    return Variable(
        name,
        controller.read(name).type,
        next(filter(None, abouts), ""),
        next(filter(None, units), ""),
        limited.minimum if limited else None,
        limited.maximum if limited else None,
        bool(writable),
    )
