"""A layout's `diagram`: hints for its drawing. Nothing but the drawing looks at them."""

from dataclasses import dataclass

from wayside.files.diagnostics import Report, quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import Choice, ListOf, Names, NamesOf, integer, scalar
from wayside.files.tree import Scalar
from wayside_sim.plant import codes
from wayside_sim.plant.equipment.plan import LayoutView

SIDES = ("above", "below", "left", "right")


@dataclass(frozen=True, kw_only=True)
class DiagramHints(Form):
    """A layout's `diagram`."""

    left: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "Ends of the line that are drawn at the left.", default=()
    )
    rows: Names[int] = key(NamesOf(integer(1, 1000)), "The row of each track. 1 is the top.", factory=Names)
    labels: Names[str] = key(
        NamesOf(Choice(SIDES)), "On which side of a piece of equipment its name stands.", factory=Names
    )

    def check(self, layout: LayoutView, report: Report) -> None:
        graph = layout.graph
        ends = [node for node, steps in graph.leaving.items() if not graph.beyond(*steps[0].back)]
        for node in self.left:
            if node.text.casefold() not in graph.nodes:
                advice = report.suggest(node.text, ends)
                report.add(codes.BAD_HINT, node.place, f"there is no node {quoted(node.text)}", advice)
            elif node.text.casefold() not in ends:
                report.add(codes.BAD_HINT, node.place, f"the line does not end at {node.text}")
        for names, known, noun in (
            (self.rows, graph.tracks, "track"),
            (self.labels, layout.plans, "equipment"),
        ):
            for name in names:
                if name.casefold() not in known:
                    advice = report.suggest(name, (each.name for each in known.values()))
                    report.add(codes.BAD_HINT, names.places[name], f"there is no {noun} named {name}", advice)
