"""Sets and cancels routes, by their requests.

A request is a level that serves one train, so an old one must be withdrawn before a new one counts. Each
withdrawal is taken by the scan only if the request is still dead then. So it cannot cancel a route that SCADA
or another browser has set meanwhile. A request that is not granted is withdrawn, so it cannot act later.
"""

from wayside.plugin import Declined
from wayside.rail.signaller.desk import Desk
from wayside.rail.signaller.interlocking import Circuit, WiredRoute
from wayside.rail.signaller.obstacles import obstacle


async def set_route(desk: Desk, wired: WiredRoute) -> str:
    """Gives a sentence, or raises Declined with one."""
    if wired.circuit is Circuit.PLAIN:
        return await _ask_plainly(desk, wired)
    if desk.relays.up(wired.request) and not desk.relays.up(wired.relay("WANTED")):
        await _withdraw_dead(desk, wired)
    if desk.relays.up(wired.relay("WANTED")):
        return _already_stands(desk, wired)
    cause = await (_ask_for_answer if wired.circuit is Circuit.ANSWERING else _ask_at_once)(desk, wired)
    if cause:
        raise Declined(f"{wired.title} is refused: {cause}")
    offer = " Its train is offered to the next controller." if wired.part.sends else ""
    return f"{wired.title} is set.{offer}{desk.points.lapse(wired.request, 'Its request')}"


async def cancel_route(desk: Desk, wired: WiredRoute) -> str:
    await desk.write({wired.request: False})
    if desk.relays.up(wired.relay("SET")):
        return (
            f"{wired.title} is cancelled. It stays locked while a train may still pass {wired.route.entry}."
        )
    return f"{wired.title} is cancelled."


async def dismiss_refusal(desk: Desk, wired: WiredRoute) -> str:
    is_dead = wired.circuit is not Circuit.PLAIN and await _withdraw_dead(desk, wired)
    if not is_dead and desk.relays.up(wired.request):
        raise Declined(f"{wired.title} has been asked for again, so its request is left")
    return f"The request for {wired.title} is withdrawn."


async def _withdraw_dead(desk: Desk, wired: WiredRoute) -> bool:
    spent = wired.relay("ANSWERED" if wired.circuit is Circuit.ANSWERING else "USED")
    return await desk.write_if({wired.request: False}, {spent: True, wired.relay("WANTED"): False})


def _already_stands(desk: Desk, wired: WiredRoute) -> str:
    """One whose signal has gone back is left: its locking may protect a train that is told to pass."""
    relays = desk.relays
    if not relays.up(wired.relay("SET")):
        cause = obstacle(desk.site, wired, relays)
        raise Declined(f"{wired.title} is already asked for, and waits: {cause}")
    if relays.up(wired.relay("USED")) and not relays.up(wired.relay("PROCEED")):
        entry = wired.route.entry
        raise Declined(
            f"{wired.title} still stands, and {entry} will stay at stop. Cancel it, and set it again"
        )
    return f"{wired.title} is already set."


async def _ask_for_answer(desk: Desk, wired: WiredRoute) -> str:
    """Gives why it was not set, if it was not."""
    answered, wanted = wired.relay("ANSWERED"), wired.relay("WANTED")
    await desk.write({wired.request: True})
    has_answer = await desk.answered(lambda relays: relays.up(answered) or relays.down(wired.request))
    if not has_answer and await desk.write_if({wired.request: False}, {answered: False}):
        return "the logic gave no answer"
    if desk.relays.up(wanted):
        return ""
    if desk.relays.down(wired.request):
        return "someone else withdrew the request"
    cause = desk.board.route(wired.name).get("refusal") or _spent_at_once(desk)
    await _withdraw_dead(desk, wired)
    return cause


async def _ask_at_once(desk: Desk, wired: WiredRoute) -> str:
    """Gives why it was not set, if it was not."""
    is_set = wired.relay("SET")
    if not await desk.ask_while_free(wired.name, {wired.request: True}):
        return "" if _stands(desk, wired) else obstacle(desk.site, wired, desk.relays)
    if _stands(desk, wired):
        return ""
    if desk.relays.up(wired.relay("USED")):
        return _spent_at_once(desk)
    cause = obstacle(desk.site, wired, desk.relays)
    await desk.write_if({wired.request: False}, {is_set: False})
    return "" if _stands(desk, wired) else cause


def _stands(desk: Desk, wired: WiredRoute) -> bool:
    return desk.relays.up(wired.relay("SET")) and desk.relays.up(wired.relay("WANTED"))


def _spent_at_once(desk: Desk) -> str:
    if desk.controller.status.get("SYS.RETAINED_STALE"):
        return "the retained values are stale, and their alarm has not been acknowledged"
    return "the logic took the request as spent"


async def _ask_plainly(desk: Desk, wired: WiredRoute) -> str:
    """Such logic takes two requests as none, which would close the gate in front of a train."""
    rivals = [each for each in desk.site.starting[wired.route.entry] if each.request != wired.request]
    if not await desk.write_if({wired.request: True}, {each.request: False for each in rivals}):
        asked = (f"route {each.title}" for each in rivals if desk.relays.up(each.request))
        rival = next(asked, "another route")
        raise Declined(f"{wired.title} is refused: {rival} is asked for. Cancel that first")
    lapse = desk.points.lapse(wired.request, "Its request")
    return f"{wired.title} is asked for, and the logic acts when it can.{lapse}"
