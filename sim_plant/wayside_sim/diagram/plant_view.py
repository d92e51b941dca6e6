"""What the panel is told of a simulated plant: `plan` gives what there is, once, and `view` each frame."""

from functools import cached_property

from wayside_sim.diagram.marks import mark_of, train_mark
from wayside_sim.diagram.picture import picture_of
from wayside_sim.diagram.readings import Json, levers, state
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.train import Train


def faults_of(kind: type[Part]) -> list[Json]:
    return [
        {"name": name, "about": fault.about, "takes_value": fault.value is not None}
        for name, fault in kind.FAULTS.items()
    ]


class PlantView:
    """A layout's plant, as JSON for the panel's page."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    @cached_property
    def _picture(self) -> Json:
        return picture_of(self._layout)

    def plan(self) -> Json:
        equipment = [
            {
                "name": plan.name,
                "kind": plan.keyword(),
                "faults": faults_of(plan.PART),
                "levers": levers(plan),
                "wire": next((wire.spelled for wire in plan.drives()), None),
            }
            for plan in self._layout.equipment
        ]
        return {"picture": self._picture, "equipment": equipment, "train_faults": faults_of(Train)}

    def view(self, plant: Plant) -> Json:
        states = {plan.name: state(plan, plant) for plan in self._layout.equipment}
        things = {name: mark_of(plant.part(name, Part), told, plant) for name, told in states.items()}
        trains = [train_mark(train, plant.now_us) for train in plant.trains]
        return {
            "marks": {"things": things, "trains": trains},
            "equipment": list(states.values()),
            "trains": trains,
        }
