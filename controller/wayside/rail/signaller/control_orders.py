"""Works the controls, and says why where the logic would do nothing."""

from collections.abc import Iterator

from wayside.rail.plan.model import Lie, Position
from wayside.rail.signaller.controls import Control
from wayside.rail.signaller.desk import Desk
from wayside.rail.signaller.holdings import holdings
from wayside.rail.signaller.obstacles import is_detected, locked_switches, occupation

_KEYS: dict[str, Position] = {"key-normal": "normal", "key-reverse": "reverse"}


async def work_control(desk: Desk, control: Control) -> str:
    """Gives a sentence, or raises Declined with one."""
    name = control.on
    if control.do == "release":
        return await _release_frame(desk, control)
    if control.do in _KEYS and (cause := next(_against_key(desk, Lie(name, _KEYS[control.do])), "")):
        raise desk.refusal(f"{name} cannot be keyed {_KEYS[control.do]}: {cause}")
    if control.do == "reset-counter" and (cause := next(_against_reset(desk, name), "")):
        raise desk.refusal(f"the count of {name} cannot be reset: {cause}")
    await desk.write(control.writes)
    return control.done


def _against_key(desk: Desk, lie: Lie) -> Iterator[str]:
    """The logic would keep such a key, and throw the switch at some later time."""
    site, relays = desk.site, desk.relays
    switch = site.plan.switches[lie.switch]
    if is_detected(site, lie, relays) and not relays.up(
        f"{switch.name}_HELD_{'X' if lie.position == 'normal' else 'N'}"
    ):
        return
    ends = (switch.name, *switch.partners)
    yield from locked_switches((Lie(end, lie.position) for end in ends), list(holdings(site, relays)))
    if relays.up(f"{switch.name}.FAULT"):
        yield "it has failed"
    for zone in (site.plan.switches[end].zone for end in ends):
        yield from _locking(desk, zone)
        yield from filter(None, [occupation(site, zone, relays)])


def _against_reset(desk: Desk, zone: str) -> Iterator[str]:
    yield from _locking(desk, zone)
    if desk.relays.up(desk.site.plan.zones[zone].clear):
        yield "it reads clear"


def _locking(desk: Desk, zone: str) -> Iterator[str]:
    for each in holdings(desk.site, desk.relays):
        if zone in each.ways:
            yield f"zone {zone} is locked by {each.name}"


async def _release_frame(desk: Desk, control: Control) -> str:
    """Its request is a level too, and is withdrawn as a route's is."""
    frame = desk.site.plan.ground_frames[control.on]
    withdrawn, refused = {frame.request: False}, {f"{frame.name}_FRAME.REFUSED": True}
    if not all(map(desk.relays.has, refused)):  # other logic than wayside:ground_frame
        await desk.write(control.writes)
        return f"The release of {frame.name} is asked for."
    if all(map(desk.relays.up, refused)):
        await desk.write_if(withdrawn, refused)
    await desk.write(control.writes)
    if desk.relays.up(frame.release):
        return control.done
    cause = next(_against_release(desk, control.on), "the logic holds it")
    await desk.write_if(withdrawn, refused)
    raise desk.refusal(f"the release of {frame.name} is refused: {cause}")


def _against_release(desk: Desk, name: str) -> Iterator[str]:
    site, relays = desk.site, desk.relays
    lies = [
        Lie(each, position) for each in site.plan.ground_frames[name].switches for position in _KEYS.values()
    ]
    yield from locked_switches(lies, list(holdings(site, relays)))
    for contact in relays.moment.contacts(f"{name}_FRAME.FREE"):
        yield from _locking(desk, contact.removesuffix("_LOCKED"))
