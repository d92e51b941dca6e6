"""The marks of a road and its warning devices."""

from wayside.rail.signaller.interlocking import Interlocking
from wayside.rail.signaller.relays import Json, Relays, given, unknown
from wayside_sim.plant.equipment.bell import BellPlan
from wayside_sim.plant.equipment.exit_gates import ExitGatesPlan
from wayside_sim.plant.equipment.gates import ArmsPlan
from wayside_sim.plant.equipment.lights import LightsPlan
from wayside_sim.plant.equipment.road import RoadPlan, WarningDevicePlan


def road(site: Interlocking, form: RoadPlan, relay: str, relays: Relays) -> Json:
    """It is closed only once all its gates are seen to be down."""
    devices = [
        each
        for each in site.layout.equipment
        if isinstance(each, WarningDevicePlan) and each.guards.casefold() == form.name.casefold()
    ]
    arms = [gates(each, relays) for each in devices if isinstance(each, ArmsPlan)]
    marks = [*arms, *(lights(each, relays) for each in devices if isinstance(each, LightsPlan))]
    if relays.has(relay) or not marks:
        doubt = relays.doubt(relay)
        marks.append(unknown(doubt) if doubt else {"state": "up" if relays.up(relay) else "on"})
    if doubtful := next((each for each in marks if "state" not in each), None):
        return doubtful
    if all(each["state"] in ("up", "off") for each in marks):
        return {"state": "open"}
    state = "closed" if arms and all(each["state"] == "down" for each in arms) else "warning"
    return given(state=state, timer=relays.timer(f"{form.name}_CLOSED", "least warning"))


def lights(form: LightsPlan, relays: Relays) -> Json:
    return _device(form, relays, working="on", resting="off")


def bell(form: BellPlan, relays: Relays) -> Json:
    return _device(form, relays, working="ringing", resting="silent")


def _device(form: WarningDevicePlan, relays: Relays, *, working: str, resting: str) -> Json:
    """Its outputs are up to keep it at rest. If other equipment feeds it, its proving tells."""
    outputs, proving = ([wire.spelled for wire in wires] for wires in (form.obeys(), form.drives()))
    is_ours = not proving or any(map(relays.has, outputs))
    if doubt := relays.doubt(*(outputs if is_ours else proving)):
        return unknown(doubt)
    works = any(map(relays.down, outputs)) if is_ours else any(map(relays.up, proving))
    return {"state": working if works else resting}


def gates(form: ArmsPlan, relays: Relays) -> Json:
    output = form.obeys()[0].spelled
    up, down = (wire.spelled if wire else "" for wire in (form.up, form.down))
    if doubt := relays.doubt(*(list(filter(relays.has, (output, up, down))) or [output])):
        return unknown(doubt)
    if relays.up(up) and relays.up(down):
        return {"note": "both up and down"}
    if relays.up(up) or relays.up(down):
        return {"state": "up" if relays.up(up) else "down"}
    if not relays.has(output):
        return {"state": "between"}
    if relays.up(output) != isinstance(form, ExitGatesPlan):
        return {"state": "rising"} if relays.has(up) else {"state": "up", "note": "as ordered"}
    return {"state": "falling"} if relays.has(down) else {"state": "between", "note": "ordered down"}
