"""The fixed drawing of a layout, as JSON for static/track.js of the panel."""

from collections import defaultdict
from collections.abc import Iterable

from wayside_sim.diagram.geometry.build import lay_out
from wayside_sim.diagram.geometry.shapes import Geometry, Label, Symbol
from wayside_sim.diagram.readings import Json
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.equipment.road import WarningDevicePlan
from wayside_sim.plant.equipment.tank import TankPlan
from wayside_sim.plant.layout import Layout


def picture_of(layout: Layout) -> Json:
    """Each of its `things` has an `id`, by which marks find it. One with no `shape` has no place."""
    geometry = lay_out(layout)
    drawn = _drawn(geometry)
    things = [_facts(plan, layout) | drawn.pop(plan.name, {}) for plan in layout.equipment]
    things += [{"id": key, "name": key.split()[1], "kind": "end"} | end for key, end in drawn.items()]
    return {
        "about": layout.about,
        "bounds": _rounded(geometry.bounds),
        "tracks": geometry.courses,
        "undetected": [rail.corners for rail in geometry.rails if not rail.zone],
        "fittings": [_symbol(each) for each in geometry.symbols if not each.name],
        "things": things,
    }


def _facts(plan: EquipmentPlan, layout: Layout) -> Json:
    facts: Json = {"id": plan.name, "name": plan.name, "kind": plan.keyword()}
    if isinstance(plan, WarningDevicePlan):
        facts["guards"] = layout.plans[plan.guards.casefold()].name
    if isinstance(plan, TankPlan):
        facts["floats"] = [at_m / plan.height_m for at_m in (plan.low_m, plan.high_m) if at_m is not None]
    return facts


def _drawn(geometry: Geometry) -> dict[str, Json]:
    """By id: its shape, its label, and such `symbols`, `paths` and `legs` as it has."""
    drawn: defaultdict[str, Json] = defaultdict(dict)
    for label in geometry.labels:
        drawn[_id_of(label)] = {"shape": label.kind, "label": _label(label)}
    for symbol in geometry.symbols:
        if symbol.name:
            drawn[_id_of(symbol)].setdefault("symbols", []).append(_symbol(symbol))
    for rail in geometry.rails:
        if rail.zone:
            drawn[rail.zone].setdefault("paths", []).append(rail.corners)
    for band in geometry.bands:
        drawn[band.name]["paths"] = band.paths
    for (name, position), toe, heel in geometry.blades:
        drawn[name].setdefault("legs", {})[position] = toe, heel
    return drawn


def _id_of(shape: Label | Symbol) -> str:
    """A node may have the name of a piece of equipment."""
    return f"end {shape.name}" if shape.kind == "open_end" else shape.name


def _symbol(symbol: Symbol) -> Json:
    kind, _, x, y, degrees, box = symbol
    return {"shape": kind, "at": _rounded((x, y)), "degrees": degrees, "box": _rounded(box)}


def _label(label: Label) -> Json:
    _, _, text, box, spare, icon, lead = label
    return {
        "text": text,
        "box": _rounded(box),
        "spare": spare,
        "icon": icon,
        "lead": list(map(_rounded, lead)),
    }


def _rounded(figures: Iterable[float]) -> list[float]:
    return [round(each, 1) for each in figures]
