"""What the diagram says of a piece of equipment, and the buttons that work it by hand."""

from collections.abc import Sized
from itertools import product
from typing import Any

from wayside.files.values import Value
from wayside_sim.plant.equipment.axle_counter import AxleCounter, AxleCounterPlan
from wayside_sim.plant.equipment.balise_site import BaliseSite
from wayside_sim.plant.equipment.contact_loop import ContactLoop, ContactLoopPlan
from wayside_sim.plant.equipment.decoder import AlarmLine, DecoderRelay
from wayside_sim.plant.equipment.distant import Distant
from wayside_sim.plant.equipment.feed import Feed
from wayside_sim.plant.equipment.gates import Arms
from wayside_sim.plant.equipment.ground_frame import GroundFrame
from wayside_sim.plant.equipment.meter import Meter
from wayside_sim.plant.equipment.motion_transceiver import MotionTransceiver
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.equipment.pso import CentreFedSwitch, CentreFedSwitchPlan, Pso
from wayside_sim.plant.equipment.pso_transmitter import PsoTransmitter
from wayside_sim.plant.equipment.safety_relay import SafetyRelay
from wayside_sim.plant.equipment.second_receiver import SecondReceiver
from wayside_sim.plant.equipment.signal import AspectSignal
from wayside_sim.plant.equipment.switch_machine import SwitchMachinePlan
from wayside_sim.plant.equipment.tank import TankPlan
from wayside_sim.plant.equipment.track_bed import TrackBed, TrackBedPlan
from wayside_sim.plant.equipment.traffic_signal import TrafficSignal
from wayside_sim.plant.equipment.trap import Trap
from wayside_sim.plant.induction.circuits import CONTACTS
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.simulation import Part

Json = dict[str, Any]
_RISES_MM_S = (0, 5, 10, 20)  # of a tank's level
_WEATHER = {"Rain": 0.5, "Dry": 1.0}  # shares of the layout's ballast


def state(plan: EquipmentPlan, plant: Plant) -> Json:
    part = plant.part(plan.name, Part)
    driven = {wire.spelled: plant.wires.get(wire.name, False) for wire in plan.drives()}
    figures = {name: getattr(part, name) for name in part.FIGURES}
    if isinstance(part, Arms):
        figures["raised"] = part.raised(plant.now_us)
    return {
        "facts": [fact for fact in part.FACTS if getattr(part, fact)],
        "figures": {name: f"{value:.4g}" for name, value in figures.items()},
        "faults": list(part.faults),
        "drives": {name: in_words(value) for name, value in driven.items()},
        "relay": _relay(part, list(driven.values())),
        "reading": _reading(part, list(driven.values())),
    }


def levers(plan: EquipmentPlan) -> list[Json]:
    """The buttons: each has a label, and the scenario step that it plays."""
    steps: dict[str, Json] = {}
    if isinstance(plan, ContactLoopPlan):
        for each in map(_positions, product((False, True), repeat=CONTACTS[plan.circuit])):
            steps[each] = {"contacts": each, "on": plan.name}
    elif isinstance(plan, CentreFedSwitchPlan):
        steps = {to.capitalize(): {"turn": plan.name, "to": to} for to in ("normal", "reversed")}
    elif isinstance(plan, SwitchMachinePlan) and plan.worked_by:
        steps = {to.capitalize(): {"throw": plan.name, "to": to} for to in ("normal", "reverse")}
    elif isinstance(plan, AxleCounterPlan):
        steps = {"Put in service": {"swept": plan.name}}
    elif isinstance(plan, TankPlan):
        for flow in (f"{plan.area_m2 * rise:g}" for rise in _RISES_MM_S):
            steps[f"{flow} L/s in"] = {"inflow": flow, "into": plan.name}
    elif isinstance(plan, TrackBedPlan):
        for words, share in _WEATHER.items():
            steps[words] = {"weather": plan.name, "ballast": f"{plan.ballast_ohm * share}ohm", "over": "5min"}
    return [{"words": words, "step": step} for words, step in steps.items()]


def in_words(value: Value | Sized) -> str:
    if isinstance(value, Sized):
        return f"{len(value)} samples"
    return ("up" if value else "down") if isinstance(value, bool) else f"{value:.4g}"


def _relay(part: Part, driven: list[Any]) -> bool | None:
    """None if no one relay stands for it, or if that pulses too fast to follow."""
    match part, driven:
        case SafetyRelay(up=up), _:
            return up
        case AxleCounter(), [bool(up), _]:
            return up
        case Pso(), _:
            return any(driven)
        case _, [bool(up)] if not isinstance(part, DecoderRelay | Meter):
            return up
    return None


def _reading(part: Part, driven: list[Any]) -> str:
    match part:
        case Feed():
            return f"{abs(complex(*driven)):.2f} Ω"
        case MotionTransceiver():
            return f"{abs(part.transfer_ohm):.2f} Ω"
        case TrackBed():
            return f"ballast {part.ballast_ohm(part.plant.now_us):.1f} Ω"
        case Pso():
            return _first({"code A": driven[0], "code C": driven[1]}, "no code")
        case PsoTransmitter(sending=sending):
            return f"sends {sending.word:08b}" if sending.volts else "silent"
        case SecondReceiver():
            return _first({"train on left": driven[0], "train on right": driven[1]}, "no train")
        case CentreFedSwitch():
            return "reversed" if part.reversed else "normal"
        case AspectSignal() | Distant():
            return part.lamps.aspect.replace("_", "-")
        case AxleCounter():
            return _first({"disturbed": part.disturbed, "awaits a sweep": part.awaits_sweep}, "")
        case GroundFrame():
            return "locked" if part.locked else "free"
        case Trap():
            return _first({"derails": part.normal, "lets by": part.reverse}, "not locked")
        case AlarmLine():
            return "general alarm" if part.general else "quiet"
        case TrafficSignal():
            stages = {"queue gone": part.track_clear, "clearing": part.green, "preempted": part.preempted}
            return _first(stages, "cycling")
        case ContactLoop():
            return _positions(part.closed)
        case BaliseSite() if part.refusal:
            return "last refused: " + part.refusal.replace("_", " ")
        case BaliseSite() if part.reads:
            read = {"stop and fault": part.read_fault and part.read_stop, "stop": part.read_stop}
            read |= {"fault": part.read_fault, "no authority": not part.read_speed}
            return "last read " + _first(read, f"{part.read_speed} km/h for {part.read_distance:g} m")
    return ""


def _first(conditions: dict[str, bool], otherwise: str) -> str:
    return next((words for words, holds in conditions.items() if holds), otherwise)


def _positions(closed: tuple[bool, ...]) -> str:
    return "/".join("closed" if each else "open" for each in closed)
