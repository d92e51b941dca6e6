"""The marks of a road and its warning devices."""

from wayside.rail.signaller.interlocking import Interlocking
from wayside.rail.signaller.relays import Json, Relays, given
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
        marks.append({"note": doubt} if doubt else {"state": "up" if relays.up(relay) else "on"})
    if unknown := next((each for each in marks if "state" not in each), None):
        return unknown
    if all(each["state"] in ("up", "off") for each in marks):
        return {"state": "open"}
    state = "closed" if arms and all(each["state"] == "down" for each in arms) else "warning"
    return given(state=state, timer=relays.timer(f"{form.name}_CLOSED", "least warning"))


def lights(form: LightsPlan, relays: Relays) -> Json:
    outputs = form.left_off.spelled, form.right_off.spelled
    if doubt := relays.doubt(*outputs):
        return {"note": doubt}
    return {"state": "off" if all(map(relays.up, outputs)) else "on"}


def bell(form: BellPlan, relays: Relays) -> Json:
    if doubt := relays.doubt(form.off.spelled):
        return {"note": doubt}
    return {"state": "silent" if relays.up(form.off.spelled) else "ringing"}


def gates(form: ArmsPlan, relays: Relays) -> Json:
    """Gates with no contact for where they are going are shown as they are ordered."""
    output = form.obeys()[0].spelled
    up, down = (wire.spelled if wire and relays.has(wire.spelled) else "" for wire in (form.up, form.down))
    if doubt := relays.doubt(output, *filter(None, (up, down))):
        return {"note": doubt}
    lifted = relays.up(output) != isinstance(form, ExitGatesPlan)
    if relays.up(up) and relays.up(down):
        return {"note": "both up and down"}
    if relays.up(up) or relays.up(down):
        return {"state": "up" if relays.up(up) else "down"}
    if lifted:
        return {"state": "rising"} if up else {"state": "up", "note": "as ordered"}
    return {"state": "falling"} if down else {"state": "between", "note": "ordered down"}
