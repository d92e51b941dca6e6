"""The marks of zones, switches, signals, ground frames and single lines."""

from collections.abc import Iterable

from wayside.rail.plan.model import POSITIONS, Piece, Way
from wayside.rail.signaller.interlocking import Circuit, Interlocking
from wayside.rail.signaller.relays import Json, Relays, given, unknown
from wayside.rail.signaller.route_timers import route_timer
from wayside_sim.plant.equipment.axle_counter import AxleCounterPlan
from wayside_sim.plant.equipment.distant import DistantPlan
from wayside_sim.plant.equipment.ground_frame import GroundFramePlan
from wayside_sim.plant.equipment.plan import Wire
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.equipment.single_line import SingleLinePlan
from wayside_sim.plant.equipment.switch_machine import SwitchMachinePlan
from wayside_sim.plant.equipment.track_circuit import TrackCircuitPlan
from wayside_sim.plant.equipment.treadle import TreadlePlan


def zone(site: Interlocking, form: TrackCircuitPlan | TreadlePlan, relays: Relays) -> Json:
    name, terminal = form.name, form.signal.spelled
    routes = [each for each in site.over.get(name, ()) if relays.up(each.section(name))]
    overlaps = [
        each.route.overlaps[n] for each, n in site.overlapping.get(name, ()) if relays.up(each.overlap(n))
    ]
    mark = given(
        route=_pieces((way for each in routes for way in each.route.ways), name),
        overlap=_pieces((way for each in overlaps for way in each.ways), name),
        blocked=relays.up(f"{name}_BLOCK"),
        timer=next(filter(None, (route_timer(each, relays, at=name) for each in routes)), None),
    )
    counter = [form.disturbed.spelled] if isinstance(form, AxleCounterPlan) else []
    if doubt := relays.doubt(terminal, *filter(relays.has, counter)):
        return mark | unknown(doubt)
    if any(map(relays.up, counter)):
        return mark | {"state": "occupied", "note": "count disturbed"}
    if any(map(relays.up, site.held(name, terminal))):
        return mark | {"state": "occupied", "note": "lost a train"}
    unswept = relays.up(f"{name}_COUNTER.UNSWEPT") and "needs a sweep"
    return mark | given(state="clear" if relays.up(terminal) else "occupied", note=unswept)


def _pieces(ways: Iterable[Way], zone: str) -> list[Piece]:
    return list(dict.fromkeys(piece for way in ways if way.zone == zone for piece in way.pieces))


def switch(site: Interlocking, form: SwitchMachinePlan, relays: Relays) -> Json:
    name, plan = form.name, site.railway.plan
    detection = form.lies_normal.spelled, form.lies_reverse.spelled
    motors = [site.terminal(wire.spelled) if wire else "" for wire in (form.to_normal, form.to_reverse)]
    locks = [f"{name}_LOCK.LOCKED"]
    ends = [name]
    if plan and name in plan.switches:
        known = plan.switches[name]
        locks += [f"{known.zone}_LOCKED", f"{known.zone}_IN_OVERLAP"] * (known.worked == "power")
        locks += [f"{known.ground_frame}_FRAME.NORMAL"]
        ends += known.partners
    keys = [any(relays.up(f"{end}_KEY_{side}") for end in ends) for side in "NX"]
    called = _position(map(relays.up, motors))
    mark = given(
        called=called,
        locked=any(map(relays.up, locks)),
        keyed=_position(keys),
        faults=["failed"] * any(map(relays.up, site.faults(name, detection[0]))),
    )
    if doubt := relays.doubt(*detection) or relays.doubt(*filter(relays.has, motors)):
        return mark | unknown(doubt)
    lies = _position(map(relays.up, detection))
    return mark | {"state": "moving" if called and called != lies else lies or "lost"}


def _position(relays: Iterable[bool]) -> str:
    """Of a relay for normal and one for reverse. Both at once say nothing."""
    found = [position for position, is_up in zip(POSITIONS, relays, strict=True) if is_up]
    return found[0] if len(found) == 1 else ""


def outputs_of(form: SignalPlan) -> list[str]:
    return [wire.spelled for wire in (form.control, form.to_clear, form.to_advance, form.to_call_on) if wire]


def signal(site: Interlocking, form: SignalPlan, relays: Relays) -> Json:
    routes = site.starting.get(form.name, ())
    asked = (each.request if each.circuit is Circuit.PLAIN else each.relay("WANTED") for each in routes)
    timers = (route_timer(each, relays) for each in routes)
    mark = given(
        asked=_aspect(site, form, relays) == "stop" and any(map(relays.up, asked)),
        blocked=relays.up(f"{form.name}_BLOCK"),
        timer=next(filter(None, timers), None),
    )
    return mark | signal_lamp(site, form, relays)


def signal_lamp(site: Interlocking, form: SignalPlan, relays: Relays) -> Json:
    return _lamp(_aspect(site, form, relays), map(site.terminal, outputs_of(form)), form.lit, relays)


def _aspect(site: Interlocking, form: SignalPlan, relays: Relays) -> str:
    def is_on(wire: Wire | None) -> bool:
        return wire is not None and relays.up(site.terminal(wire.spelled))

    if not is_on(form.control):
        return "call_on" if is_on(form.to_call_on) else "stop"
    if form.shunt:
        return "shunt"
    if is_on(form.to_advance):
        return "advance"
    return "clear" if form.to_clear is None or is_on(form.to_clear) else "caution"


def distant(form: DistantPlan, relays: Relays) -> Json:
    output = form.control.spelled
    return _lamp("clear" if relays.up(output) else "caution", [output], form.lit, relays)


def _lamp(aspect: str, outputs: Iterable[str], lit: Wire | None, relays: Relays) -> Json:
    proving = [lit.spelled] if lit and relays.has(lit.spelled) else []
    if doubt := relays.doubt(*outputs, *proving):
        return unknown(doubt)
    return {"state": "dark" if any(map(relays.down, proving)) else aspect}


def ground_frame(form: GroundFramePlan, relays: Relays) -> Json:
    release, locked = form.release.spelled, form.locked.spelled
    if doubt := relays.doubt(release, locked):
        return unknown(doubt)
    if relays.up(release):
        return {"state": "free", "note": "released"}
    return (
        {"state": "locked"} if relays.up(locked) else {"state": "free", "note": "its levers are not locked"}
    )


def single_line(site: Interlocking, form: SingleLinePlan, relays: Relays) -> Json | None:
    """The yard works a line by the relays of its zone."""
    plan, name, end = site.railway.plan, form.name, form.toward
    zones = plan.single_lines[name].zones if plan and name in plan.single_lines else ()
    if not (plan and zones and relays.has(plan.zones[zones[0]].clear)):
        return None
    states = {
        f"{name}_OUTWARD": f"given to a train toward {end}",
        f"{name}_INWARD": f"given to a train from {end}",
    }
    if relays.has(f"{zones[-1]}_INWARD.SET"):
        states = {
            f"{zones[-1]}_ACCEPT": f"a train from {end} is accepted",
            f"{zones[-1]}_INWARD.SET": f"given to a train from {end}",
            f"{zones[-1]}_LOCKED": f"given to a train toward {end}",
            f"{zones[-1]}_INWARD.WANTED": f"a train from {end} is offered",
        }
    if not any(map(relays.has, states)):
        return None
    words = next((words for relay, words in states.items() if relays.up(relay)), "")
    if not words and any(relays.up(each.relay("SET")) for each in site.over.get(zones[-1], ())):
        words = "reserved for a train"
    if words:
        return {"state": "down", "note": words}
    if doubt := relays.doubt(*filter(relays.has, (plan.zones[each].clear for each in zones))):
        return unknown(doubt)
    return {"state": "up", "note": "not given to a train"}
