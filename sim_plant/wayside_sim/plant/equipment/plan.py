"""Equipment as the layout file describes it."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from wayside.files.diagnostics import Place, Report
from wayside.files.forms import Form
from wayside.files.kinds import TEXT, accepts
from wayside.files.tree import Node
from wayside_sim.plant import codes
from wayside_sim.plant.part import Part
from wayside_sim.plant.track import Graph, Stretch

if TYPE_CHECKING:
    from wayside_sim.plant.layout import Layout
    from wayside_sim.plant.railway import Plant


REGISTERS = ":registers"  # after an output's name, the wire that has a telegram's raw registers


class Counts(tuple[int, ...]):
    """A digitiser's samples. They go into its registers as they are, whatever scale the map gives them."""


class Wire(NamedTuple):
    """A signal that equipment drives or obeys."""

    name: str  # in lower case
    spelled: str
    place: Place


@accepts(TEXT)
def wire(node: Node, report: Report) -> Wire:
    spelled = TEXT(node, report)
    return Wire(spelled.casefold(), spelled, node.place)


@dataclass(frozen=True, kw_only=True)
class Plan(Form):
    PART: ClassVar[type[Any]]  # a Part, built from this plan and the plant
    name: str

    def drives(self) -> Iterable[Wire]:
        """The controller's inputs that it sets."""
        return ()

    def obeys(self) -> Iterable[Wire]:
        """The controller's outputs that it follows."""
        return ()

    def feeds(self) -> Iterable[Wire]:
        """Wires that it sets for other equipment to obey, with no controller between."""
        return ()

    def carries(self, layout: "Layout") -> str | None:
        """What its signals' points must carry: nothing special, as a rule. None if an error hides it."""
        return ""

    def build(self, plant: "Plant") -> Part:
        part: Part = self.PART(self, plant)
        return part

    def check(self, layout: "Layout", report: Report) -> None:
        check_places(self, layout.graph, report)

    def own_wire(self, given: Wire | None) -> Wire:
        """A relay's signal has the relay's name, unless the layout gives another."""
        return given or Wire(self.name.casefold(), self.name, self.place)

    def check_named(self, key: str, name: str, kind: type["Plan"], layout: "Layout", report: Report) -> None:
        if not isinstance(layout.plans.get(name.casefold()), kind):
            word = next(each.metadata["name"] for each in fields(kind) if each.name == "name")
            advice = report.suggest(name, (plan.name for plan in layout.equipment if isinstance(plan, kind)))
            report.add(codes.NO_EQUIPMENT, self.at(key), f"there is no {word} named {name}", advice)


def check_places(form: Form, graph: Graph, report: Report) -> None:
    """Checks every place and stretch that a form holds."""
    for value in vars(form).values():
        for each in value if isinstance(value, tuple) else (value,):
            if isinstance(each, Stretch):
                graph.check(each, report)
