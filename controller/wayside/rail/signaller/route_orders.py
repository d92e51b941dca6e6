"""Sets and cancels routes, by their requests.

A request is a level that serves one train, so an old one must be withdrawn before a new one counts. Each
withdrawal is taken by the scan only if the request is still dead then. So it cannot cancel a route that SCADA
or another browser has set meanwhile. A request that is not granted is withdrawn, so it cannot act later.
"""

from wayside.files.quantities import format_duration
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
    cause = await (_ask_for_answer if wired.circuit is Circuit.ANSWERING else _ask_while_free)(desk, wired)
    if cause:
        raise desk.refusal(f"{wired.title} is refused: {cause}")
    offer = " Its train is offered to the next controller." if wired.part.sends else ""
    return f"{wired.title} is set.{offer}{_lapse(desk, wired)}"


async def cancel_route(desk: Desk, wired: WiredRoute) -> str:
    await desk.write({wired.request: False})
    if desk.relays.up(wired.relay("SET")):
        return (
            f"{wired.title} is cancelled. It stays locked while a train may still pass {wired.route.entry}."
        )
    return f"{wired.title} is cancelled."


async def dismiss_refusal(desk: Desk, wired: WiredRoute) -> str:
    if wired.circuit is Circuit.PLAIN or not await _withdraw_dead(desk, wired):
        raise desk.refusal(f"{wired.title} has been asked for again, so its request is left")
    return f"The request for {wired.title} is withdrawn."


async def _withdraw_dead(desk: Desk, wired: WiredRoute) -> bool:
    spent = wired.relay("ANSWERED" if wired.circuit is Circuit.ANSWERING else "USED")
    return await desk.write_if({wired.request: False}, {spent: True, wired.relay("WANTED"): False})


def _already_stands(desk: Desk, wired: WiredRoute) -> str:
    """One whose signal has gone back is left: its locking may protect a train that is told to pass."""
    relays = desk.relays
    if not relays.up(wired.relay("SET")):
        cause = obstacle(desk.site, wired, relays)
        raise desk.refusal(f"{wired.title} is already asked for, and waits: {cause}")
    if relays.up(wired.relay("USED")) and not relays.up(wired.relay("PROCEED")):
        entry = wired.route.entry
        raise desk.refusal(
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


async def _ask_while_free(desk: Desk, wired: WiredRoute) -> str:
    """This logic would keep a request for later. So the scan takes one only while its own relays say free."""
    is_set = wired.relay("SET")
    free = is_set if desk.relays.up(is_set) else wired.relay("FREE")  # a cancelled route may be renewed
    if not await desk.write_if({wired.request: True}, {free: True, wired.relay("CLEAR"): True}):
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
        rival = next((each.title for each in rivals if desk.relays.up(each.request)), "another")
        raise desk.refusal(f"{wired.title} is refused: route {rival} is asked for. Cancel that first")
    return f"{wired.title} is asked for, and the logic acts when it can.{_lapse(desk, wired)}"


def _lapse(desk: Desk, wired: WiredRoute) -> str:
    for each in desk.controller.scada_points:
        if (
            each.name.upper() == wired.request.upper()
            and each.point.writable
            and each.point.writable.lasts_us
        ):
            return f" Its request lapses after {format_duration(each.point.writable.lasts_us)}."
    return ""
