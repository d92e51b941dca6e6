"""Keys a switch, if it can obey at once."""

from collections.abc import Iterator

from wayside.plugin import Declined
from wayside.rail.design.holds import held
from wayside.rail.design.terms import side
from wayside.rail.plan.model import Lie, Position
from wayside.rail.signaller.controls import Control
from wayside.rail.signaller.desk import Desk
from wayside.rail.signaller.holdings import holdings
from wayside.rail.signaller.obstacles import is_detected, locked_switches, zone_in_the_way

KEYS: dict[str, Position] = {"key-normal": "normal", "key-reverse": "reverse"}


async def key_switch(desk: Desk, control: Control) -> None:
    """The logic would keep a key that it cannot obey, and throw the switch at some later time."""
    lie = Lie(control.on, KEYS[control.do])
    if not (cause := next(_against_key(desk, lie), "")):
        before = {name: desk.relays.up(name) for name in control.writes}
        await desk.write(control.writes)
        if not (cause := next(_against_key(desk, lie), "")):  # a route or a train may have come meanwhile
            return
        await desk.write_if(before, control.writes)
    raise Declined(f"{lie.switch} cannot be keyed {lie.position}: {cause}")


def _against_key(desk: Desk, lie: Lie) -> Iterator[str]:
    site, relays = desk.site, desk.relays
    switch = site.plan.switches[lie.switch]
    ends = [Lie(end, lie.position) for end in (switch.name, *switch.partners)]
    yield from locked_switches(ends, list(holdings(site, relays)))
    if any(relays.up(held(each.other)) for each in ends):
        yield "it is held for another movement"
    if all(is_detected(site, each, relays) for each in ends):
        return
    if any(relays.up(f"{each.switch}.FAULT") for each in ends):
        yield "it has failed"
    if any(relays.up(f"{each.switch}.ALIGN_{side(lie)}") for each in ends):
        return
    for each in ends:
        yield from zone_in_the_way(site, site.plan.switches[each.switch].zone, relays)
