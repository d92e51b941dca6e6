"""What a label says of a piece of equipment, and the room that it keeps for the state that a panel adds."""

from typing import NamedTuple

from wayside_sim.diagram.geometry.room import LETTER_WIDTH, LINE_HEIGHT, text_width
from wayside_sim.plant.equipment.contact_loop import ContactLoopPlan
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.equipment.switch_machine import SwitchMachinePlan
from wayside_sim.plant.induction.circuits import CONTACTS

# By kind, in letters. Most have room for a space and one mark. A panel puts longer words on a tag.
_SPARE = {
    "signal": 0,
    "distant": 0,
    "buffer": 0,
    "diamond": 0,
    "zone": 1,
    "track_circuit": 1,
    "axle_counter": 1,
}
_SPARE |= {"road": 8, "lights": 3, "bell": 1, "gates": 9, "exit_gates": 9, "vehicle_loop": 9}
_SPARE |= {"feed": 9, "motion_transceiver": 9, "pso": 10, "pso_transmitter": 16, "centre_fed_switch": 10}
_SPARE |= {"traffic_signal": 12, "contact_loop": 15, "tank": 12, "lag": 12}
# What stands at a road is told by its kind, since the road has the name.
_AT_ROADS = {
    "lights": "",
    "bell": "",
    "gates": "gates",
    "exit_gates": "exit gates",
    "vehicle_loop": "vehicle loop",
}
_ICONS = {"lights": 42, "bell": 26, "traffic_signal": 36}
_CONTACT = 40
ROAD_DEVICES = (*_AT_ROADS, "traffic_signal")


class Wording(NamedTuple):
    """A label before it has a place."""

    text: str
    spare: int = 0
    icon: float = 0

    @property
    def width(self) -> float:
        return self.icon + text_width(self.text) + LETTER_WIDTH * self.spare

    @property
    def height(self) -> float:
        return 22 if self.icon else LINE_HEIGHT


def wording(plan: EquipmentPlan) -> Wording:
    kind = plan.keyword()
    text, icon = _AT_ROADS.get(kind, plan.name), _ICONS.get(kind, 0)
    if isinstance(plan, SwitchMachinePlan) and plan.worked_by:
        text += f" ({plan.worked_by})"
    if isinstance(plan, ContactLoopPlan):
        icon = _CONTACT * CONTACTS[plan.circuit]
    return Wording(text, _SPARE.get(kind, 2), icon)
