"""The plant's state as marks on the diagram. static/track.js of the panel says what a mark may hold."""

from typing import Any

from wayside_sim.diagram.readings import Json
from wayside_sim.plant.equipment.bell import Bell
from wayside_sim.plant.equipment.contact_loop import ContactLoop
from wayside_sim.plant.equipment.distant import Distant
from wayside_sim.plant.equipment.gates import Arms
from wayside_sim.plant.equipment.ground_frame import GroundFrame
from wayside_sim.plant.equipment.lag import Lag
from wayside_sim.plant.equipment.lights import Lights
from wayside_sim.plant.equipment.maintainer_switch import MaintainerSwitch
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.equipment.signal import AspectSignal, Signal
from wayside_sim.plant.equipment.switch_machine import SwitchMachine
from wayside_sim.plant.equipment.tank import Tank
from wayside_sim.plant.equipment.track_circuit import TrackCircuit
from wayside_sim.plant.equipment.traffic_signal import TrafficSignal
from wayside_sim.plant.equipment.treadle import Treadle
from wayside_sim.plant.equipment.vehicle_loop import VehicleLoop
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.train import Train


def mark_of(part: Part, told: Json, plant: Plant) -> Json:
    """`told` is its state, as `readings` gives it."""
    mark = {"faults": told["faults"]} | _shown(part, told, plant)
    return {key: value for key, value in mark.items() if value not in ("", [])}


def _shown(part: Part, told: Json, plant: Plant) -> Json:
    def first(facts: tuple[str, ...], otherwise: str) -> str:
        return next((fact for fact in facts if fact in told["facts"]), otherwise)

    match part:
        case TrackCircuit() | Treadle() | VehicleLoop():  # as its relay has it, which a fault may belie
            is_clear = not part.occupied if isinstance(part, VehicleLoop) else told["relay"]
            return {"state": "clear" if is_clear else "occupied", "note": told["reading"]}
        case SwitchMachine():
            return {"state": first(("normal", "reverse", "moving"), "lost")}
        case AspectSignal() | Distant():
            return {"state": part.lamps.aspect.value}
        case Signal():
            return {"state": first(("clear",), "stop")}
        case Road():
            return {"state": _closure(part.name, plant)}
        case Lights():
            return {
                "state": first(("on",), "off"),
                "lit": [at for at in ("left", "right") if at in told["facts"]],
            }
        case Bell():
            return {"state": first(("ringing",), "silent")}
        case Arms():
            return {"state": first(part.FACTS, "between"), "raised": round(part.raised(plant.now_us), 2)}
        case TrafficSignal():
            return {"state": first(("green", "preempted"), "cycling"), "note": told["reading"]}
        case GroundFrame():
            return {"state": told["reading"]}
        case ContactLoop():
            return {"state": "working", "closed": list(part.closed), "note": told["reading"]}
        case Tank():
            level = round(part.level / part.plan.height_m, 3)
            return {"state": first(part.FACTS, "working"), "level": level, "note": f"{part.level:.2f} m"}
        case MaintainerSwitch():  # down is its usual state, and turning it is a fault
            return {"state": "working"}
        case Lag():
            return {"state": first(part.FACTS, "stopped"), "note": f"{part.value:.1f}"}
    return {"state": {True: "up", False: "down", None: "working"}[told["relay"]], "note": told["reading"]}


def _closure(road: str, plant: Plant) -> str:
    gates: list[Arms[Any]] = Arms.at(road, plant)
    if gates and all(each.down for each in gates):
        return "closed"
    warns = any(each.on for each in Lights.at(road, plant)) or not all(each.up for each in gates)
    return "warning" if warns else "open"


def train_mark(train: Train, now_us: int) -> Json:
    way, pieces = train.phase.direction, []
    low_m, high_m = train.end_m(-1, now_us), train.end_m(1, now_us)
    for leg in train.legs:
        ends_m = max(low_m, leg.joint_m(-1)), min(high_m, leg.joint_m(1))
        if ends_m[0] < ends_m[1]:
            pieces.append([leg.track.name, *(round(leg.marked_m(each), 3) for each in ends_m[::way])])
    if not pieces:  # it is about to come in, or to be gone
        leg = train.legs[0]
        pieces = [[leg.track.name, *(round(leg.marked_m(each), 3) for each in (low_m, high_m)[::way])]]
    return {
        "name": train.name,
        "on": pieces[::way],
        "speed_km_h": round(train.speed_m_s(now_us) * 3.6),
        "stopped": train.stopped,
        "wrecked": train.wrecked,
        "faults": list(train.faults),
    }
