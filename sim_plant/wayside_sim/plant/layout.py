"""The layout file: a track graph, and the equipment that stands on it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self

from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.forms import Form, key, keys_of, read_file, read_keys
from wayside.files.kinds import TEXT, Choice, ListOf, Names, NamesOf
from wayside.files.tree import Mapping, Node, Scalar
from wayside_sim.plant import codes
from wayside_sim.plant.catalogue import AnyEquipment, blaming_outside
from wayside_sim.plant.diagram_hints import DiagramHints
from wayside_sim.plant.equipment.plan import EquipmentPlan, PlanWithDefaults
from wayside_sim.plant.nodes import check_nodes
from wayside_sim.plant.practice import Practice
from wayside_sim.plant.quirks.forms import QUIRKS, Quirks
from wayside_sim.plant.route_amendments import RouteAmendment
from wayside_sim.plant.track import Graph, ShapesTrack, TrackPlan

LATEST_FORMAT = 2


@dataclass(frozen=True, kw_only=True)
class Layout(Form):
    """A layout file, as read."""

    written_format: str = key(
        Choice(("1", "2")), "In 2, tracks join whichever way they are drawn.", name="format", default="1"
    )
    about: str = key(TEXT, "What the layout shows.", default="")
    tracks: Names[TrackPlan] = key(NamesOf(TrackPlan.read), "The tracks, by name.", factory=Names)
    equipment: tuple[EquipmentPlan, ...] = key(
        ListOf(AnyEquipment()), "What stands on the tracks.", default=()
    )
    quirks: Names[Quirks] = key(QUIRKS, "What is odd about each device of the map.", factory=Names)
    stated_practice: Practice | None = key(
        Practice.read, "The choices in which railways differ.", name="practice", default=None
    )
    routes: Names[RouteAmendment] = key(
        NamesOf(RouteAmendment.read), "Changes to the control table, by route.", factory=Names
    )
    diagram: DiagramHints = key(DiagramHints.read, "How the layout is to be drawn.", factory=DiagramHints)

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        """Which kinds of equipment the names stand for depends on the format."""
        form: type = cls
        keys = keys_of(form)
        if isinstance(node, Mapping):
            written = node.get("format")
            if node.get("practice") is not None or (isinstance(written, Scalar) and written.text == "2"):
                keys = keys | {"equipment": replace(keys["equipment"], kind=ListOf(AnyEquipment(2)))}
        return cls(**read_keys(keys, node, report))

    @cached_property
    def practice(self) -> Practice:
        return self.stated_practice or Practice(flank=self.format == 2)

    @property
    def format(self) -> int:
        """The format whose rules hold. Format 1 has no `practice`, so a layout with one follows format 2."""
        return 2 if "practice" in self.given else int(self.written_format)

    @cached_property
    def graph(self) -> Graph:
        shapes = [plan.shape() for plan in self.equipment if isinstance(plan, ShapesTrack)]
        return Graph(self.tracks, shapes, self.format)

    @cached_property
    def plans(self) -> dict[str, EquipmentPlan]:
        """The equipment by name, in lower case."""
        return {plan.name.casefold(): plan for plan in reversed(self.equipment)}


def read_layout(path: Path, report: Report, named_at: Place | None = None) -> Layout:
    """Raises Refused if nothing usable is left. Otherwise the report may still hold errors."""
    errors = report.error_count
    layout = read_file(Layout.read, path, report, named_at, latest=LATEST_FORMAT)
    is_whole = report.error_count == errors  # or else a switch that could not be read would seem missing
    plans = (
        each.completed(layout) if isinstance(each, PlanWithDefaults) else each for each in layout.equipment
    )
    layout = replace(layout, equipment=tuple(plans))
    drivers: dict[str, EquipmentPlan] = {}
    usable = []
    for plan in layout.equipment:
        with suppress(Refused), blaming_outside(plan, plan.place, report):
            _check(plan, layout, drivers, report)
            usable.append(plan)
    if is_whole:
        check_nodes(layout.graph, layout.tracks, report)
        layout.diagram.check(layout, report)
    return replace(layout, equipment=tuple(usable))


def _check(plan: EquipmentPlan, layout: Layout, drivers: dict[str, EquipmentPlan], report: Report) -> None:
    """`drivers` has the equipment that drives each wire so far, and gains this one's."""
    first = layout.plans[plan.name.casefold()]
    if first is not plan:
        report.add(codes.NAME_TAKEN, plan.place, f"{plan.name} is already on line {first.place.line}")
        return
    for wire in plan.drives():
        if wire.name in drivers:
            message = f"{wire.spelled} is already driven by {drivers[wire.name].name}"
            report.add(codes.DRIVEN_TWICE, wire.place, message)
        drivers[wire.name] = plan
    plan.check_references(layout, report)
    plan.check(layout, report)
