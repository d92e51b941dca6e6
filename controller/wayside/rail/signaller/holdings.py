"""What each route holds at one moment, as its sections and overlaps show it."""

from collections.abc import Iterator
from dataclasses import dataclass

from wayside.rail.plan.model import Lie, Way
from wayside.rail.signaller.interlocking import Circuit, Interlocking, WiredRoute
from wayside.rail.signaller.relays import Relays


@dataclass(frozen=True)
class Holding:
    """What a route has not released yet."""

    wired: WiredRoute
    is_set: bool
    ways: dict[str, Way]  # by zone
    overlap_ways: dict[str, Way]
    lies: frozenset[Lie]
    overlap_lies: frozenset[Lie]
    flank_zones: frozenset[str]
    flank_signals: frozenset[str]

    @property
    def name(self) -> str:
        return self.wired.spoken

    def locking(self, lie: Lie) -> str:
        """Who holds a switch so, in words. Empty if this route does not."""
        if lie in self.lies:
            return self.name
        return f"the overlap of {self.name}" if lie in self.overlap_lies else ""


def holdings(site: Interlocking, relays: Relays) -> Iterator[Holding]:
    """Sections are released in running order, so a route that holds anything holds its last."""
    for wired in site.routes.values():
        if wired.circuit is not Circuit.PLAIN:
            is_set = relays.up(wired.relay("SET"))
            if is_set or relays.up(wired.section(wired.route.zones[-1])):
                yield _holding(site, wired, is_set, relays)


def _holding(site: Interlocking, wired: WiredRoute, is_set: bool, relays: Relays) -> Holding:
    route = wired.route

    def holds(zone: str) -> bool:
        return is_set or relays.up(wired.section(zone))

    guards = [guard for guard in route.flank.guards if holds(guard.zone)]
    own = [lie for lie in (*route.lies, *route.other_lies) if holds(site.plan.switches[lie.switch].zone)]
    overlaps = [each for index, each in enumerate(route.overlaps) if relays.up(wired.overlap(index))]
    if is_set and not overlaps:  # the yard calls an overlap's switches before it locks them
        overlaps = list(route.overlaps[:1])
    return Holding(
        wired,
        is_set,
        {way.zone: way for way in route.ways if way.zone in route.zones and holds(way.zone)},
        {way.zone: way for each in overlaps for way in each.ways if way.zone in each.zones},
        frozenset((*own, *(lie for guard in guards for lie in guard.lies))),
        frozenset(lie for each in overlaps for lie in each.lies),
        frozenset(zone for guard in guards for zone in guard.zones),
        frozenset(signal for guard in guards for signal in guard.signals),
    )
