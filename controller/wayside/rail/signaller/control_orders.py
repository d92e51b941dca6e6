"""Works the controls, and says why where the logic would do nothing."""

from collections.abc import Iterator

from wayside.plugin import Declined
from wayside.rail.plan.model import POSITIONS, Lie
from wayside.rail.signaller.controls import PULSES, Control
from wayside.rail.signaller.desk import Desk
from wayside.rail.signaller.holdings import holdings
from wayside.rail.signaller.key_orders import KEYS, key_switch
from wayside.rail.signaller.obstacles import locked_switches, locked_zone, zone_in_the_way


async def work_control(desk: Desk, control: Control) -> str:
    """Gives a sentence, or raises Declined with one."""
    await _GUARDED.get(control.do, _write)(desk, control)
    return control.done + "".join(_ending(desk, control))


async def _write(desk: Desk, control: Control) -> None:
    await desk.write(control.writes)


def _ending(desk: Desk, control: Control) -> Iterator[str]:
    for name in (name for name, value in control.writes.items() if value and control.do not in PULSES):
        yield (
            " A restart ends that." if desk.points.takes(name, ("hold",)) else desk.points.lapse(name, "That")
        )


async def _begin_emergency(desk: Desk, control: Control) -> None:
    """While the signaller was asked to confirm it, the route may have been freed, or set again."""
    wired = desk.site.routes[control.on]
    holding, wanted = wired.section(wired.route.zones[-1]), wired.relay("WANTED")
    can_cancel = desk.points.takes(wired.request)
    if not await desk.write_if(control.writes, {holding: True} | ({wanted: False} if can_cancel else {})):
        cause = "it is set. Cancel it first" if desk.relays.up(holding) else "it locks nothing"
        raise Declined(f"the emergency release of {wired.spoken} is refused: {cause}")


async def _offer_train(desk: Desk, control: Control) -> None:
    """The yard takes an offer as a route's request, which serves one train."""
    zone, withdrawn = control.on, dict.fromkeys(control.writes, False)
    is_set, wanted, used = (f"{zone}_INWARD.{each}" for each in ("SET", "WANTED", "USED"))
    if not desk.relays.has(wanted):
        return await desk.write(control.writes)
    if desk.relays.up(used):
        await desk.write_if(withdrawn, {used: True})
    is_made = await desk.ask_while_free(f"{zone}_INWARD", control.writes)
    if desk.relays.up(is_set) and desk.relays.up(wanted):
        return None
    cause = next(zone_in_the_way(desk.site, zone, desk.relays), "the line cannot be given yet")
    if is_made:
        await desk.write_if(withdrawn, {is_set: False})
    raise Declined(f"the offer into {zone} is refused: {cause}")


async def _reset_counter(desk: Desk, control: Control) -> None:
    if cause := next(_against_reset(desk, control.on), ""):
        raise Declined(f"the count of {control.on} cannot be reset: {cause}")
    await desk.write(control.writes)


def _against_reset(desk: Desk, zone: str) -> Iterator[str]:
    yield from locked_zone(desk.site, zone, desk.relays)
    if desk.relays.up(desk.site.plan.zones[zone].clear):
        yield "it reads clear"


async def _release_frame(desk: Desk, control: Control) -> None:
    """Its request is a level too, and is withdrawn as a route's is."""
    frame = desk.site.plan.ground_frames[control.on]
    withdrawn, refused = {frame.request: False}, {f"{frame.name}_FRAME.REFUSED": True}
    if all(map(desk.relays.up, refused)):
        await desk.write_if(withdrawn, refused)
    await desk.write(control.writes)
    if not all(map(desk.relays.up, refused)):
        return
    cause = next(_against_release(desk, control.on), "the logic holds it")
    await desk.write_if(withdrawn, refused)
    raise Declined(f"the release of {frame.name} is refused: {cause}")


def _against_release(desk: Desk, name: str) -> Iterator[str]:
    site, relays = desk.site, desk.relays
    lies = [Lie(each, position) for each in site.plan.ground_frames[name].switches for position in POSITIONS]
    yield from locked_switches(lies, list(holdings(site, relays)))
    for contact in relays.moment.contacts(f"{name}_FRAME.FREE"):
        yield from locked_zone(site, contact.removesuffix("_LOCKED"), relays)


_GUARDED = dict.fromkeys(KEYS, key_switch) | {
    "emergency": _begin_emergency,
    "reset-counter": _reset_counter,
    "offer": _offer_train,
    "release": _release_frame,
}
