"""What the diagram shows of each piece of equipment. A mark with no `state` looks unknown."""

from collections.abc import Callable, Container
from functools import partial

from wayside.rail.signaller import crossing_marks, track_marks
from wayside.rail.signaller.interlocking import Interlocking
from wayside.rail.signaller.relays import Json, Relays, unknown
from wayside_sim.plant.equipment.bell import BellPlan
from wayside_sim.plant.equipment.distant import DistantPlan
from wayside_sim.plant.equipment.gates import ArmsPlan
from wayside_sim.plant.equipment.ground_frame import GroundFramePlan
from wayside_sim.plant.equipment.lights import LightsPlan
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.equipment.single_line import SingleLinePlan
from wayside_sim.plant.equipment.switch_machine import SwitchMachinePlan
from wayside_sim.plant.equipment.track_circuit import TrackCircuitPlan
from wayside_sim.plant.equipment.treadle import TreadlePlan

Marker = Callable[[Relays], Json | None]


def marker_of(form: EquipmentPlan, site: Interlocking, crossing_relay: str) -> Marker:
    """`crossing_relay` is the one that the map names for a road, if it does."""
    match form:
        case TrackCircuitPlan() | TreadlePlan():
            return partial(track_marks.zone, site, form)
        case SwitchMachinePlan():
            return partial(track_marks.switch, site, form)
        case SignalPlan():
            return partial(track_marks.signal, site, form)
        case DistantPlan():
            return partial(track_marks.distant, form)
        case GroundFramePlan():
            return partial(track_marks.ground_frame, form)
        case SingleLinePlan():
            return partial(track_marks.single_line, site, form)
        case RoadPlan():
            return partial(crossing_marks.road, site, form, crossing_relay or f"{form.name}_XR")
        case LightsPlan():
            return partial(crossing_marks.lights, form)
        case BellPlan():
            return partial(crossing_marks.bell, form)
        case ArmsPlan():
            return partial(crossing_marks.gates, form)
    return partial(_relay, form)


def terminals_of(form: EquipmentPlan, fed: Container[str]) -> list[str]:
    """Those without which its mark is unknown. `fed` has the wires that equipment feeds, in lower case."""
    match form:
        case TrackCircuitPlan() | TreadlePlan():
            return [form.signal.spelled]
        case SwitchMachinePlan():
            return [form.lies_normal.spelled, form.lies_reverse.spelled]
        case SignalPlan():
            return track_marks.outputs_of(form)
        case DistantPlan() | GroundFramePlan() | LightsPlan() | BellPlan() | ArmsPlan():
            return [
                wire.spelled
                for wire in [each for each in form.obeys() if each.name not in fed] or form.drives()
            ]
    return []


def _relay(form: EquipmentPlan, relays: Relays) -> Json | None:
    """Other equipment is shown if it drives just one bool."""
    names = [wire.spelled for wire in form.drives()]
    flags = [name for name in names if relays.up(name) or relays.down(name)]
    if len(flags) != 1:
        return None
    if doubt := relays.doubt(*flags):
        return unknown(doubt)
    return {"state": "up" if relays.up(flags[0]) else "down"}
