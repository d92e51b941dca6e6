"""Names what stands in a route's way. The logic has refused it by then: this only finds the words."""

from collections.abc import Iterable, Iterator, Sequence

from wayside.rail.design.terms import side
from wayside.rail.plan.model import Foul, Lie
from wayside.rail.routes.table import Overlap
from wayside.rail.signaller.holdings import Holding, holdings
from wayside.rail.signaller.interlocking import Circuit, Interlocking, WiredRoute
from wayside.rail.signaller.relays import Relays

# By the relay with which wayside:signalled_route gives it.
_KINDS = {
    "REFUSED_BLOCKED": "it is out of use",
    "REFUSED_LOCKED": "something that it needs is held for another movement",
    "REFUSED_OCCUPIED": "a zone that it needs is not clear",
    "REFUSED_SWITCH": "a switch that it needs cannot be thrown",
    "REFUSED_LINE": "the next controller cannot take the train",
}


def obstacle(site: Interlocking, wired: WiredRoute, relays: Relays) -> str:
    """Only things of the kind that the logic gives are named."""
    search = _Search(site, wired, relays)
    finders = {
        "REFUSED_BLOCKED": search.blocks,
        "REFUSED_LOCKED": search.locks,
        "REFUSED_OCCUPIED": search.trains,
        "REFUSED_SWITCH": search.switches,
    }
    named = (words for kind in _kinds(wired, relays) if kind in finders for words in finders[kind]())
    return next(named, "") or kind_of_obstacle(wired, relays)


def kind_of_obstacle(wired: WiredRoute, relays: Relays) -> str:
    return next((_KINDS[kind] for kind in _kinds(wired, relays)), "the logic did not take the request")


def _kinds(wired: WiredRoute, relays: Relays) -> list[str]:
    if wired.circuit is Circuit.ANSWERING:
        return [kind for kind in _KINDS if relays.up(wired.relay(kind))]
    ports = {"FREE": "REFUSED_LOCKED", "CLEAR": "REFUSED_OCCUPIED"}
    if relays.up(wired.relay("SET")):  # what holds it is the route itself, which may be renewed
        del ports["FREE"]
    return [kind for port, kind in ports.items() if relays.down(wired.relay(port))]


def is_detected(site: Interlocking, lie: Lie, relays: Relays) -> bool:
    switch = site.plan.switches[lie.switch]
    return relays.up(switch.lies_normal if lie.position == "normal" else switch.lies_reverse)


def unproved(zone: str, relays: Relays) -> bool:
    return relays.down(f"{zone}_PROVED") or relays.down(f"{zone}P")


def occupation(site: Interlocking, zone: str, relays: Relays) -> str:
    """Why a zone is not clear, if it is not."""
    form = site.plan.zones[zone]
    if relays.doubt(form.clear) == "not valid":
        return f"the detection of {zone} is not valid"
    if relays.up(form.disturbed):
        return f"the axle count of {zone} is disturbed"
    if any(map(relays.up, site.held(zone, form.clear))):
        return f"zone {zone} has lost a train"
    if relays.down(form.clear) or relays.down(f"{zone}_SEQUENCE.CLEAR"):
        return f"zone {zone} is occupied"
    return ""


def locked_switches(lies: Iterable[Lie], others: Sequence[Holding]) -> Iterator[str]:
    for lie in lies:
        for other in others:
            if holder := other.locking(lie.other):
                yield f"switch {lie.switch} is locked by {holder}"


def locked_zone(site: Interlocking, zone: str, relays: Relays) -> Iterator[str]:
    return (f"zone {zone} is locked by {each.name}" for each in holdings(site, relays) if zone in each.ways)


def zone_in_the_way(site: Interlocking, zone: str, relays: Relays) -> Iterator[str]:
    """Of something that needs it free and proved clear."""
    yield from locked_zone(site, zone, relays)
    yield from filter(None, [occupation(site, zone, relays)])
    if unproved(zone, relays):
        yield f"zone {zone} is not proved clear yet"


class _Search:
    def __init__(self, site: Interlocking, wired: WiredRoute, relays: Relays) -> None:
        self._site, self._wired, self._route, self._relays = site, wired, wired.route, relays

    def blocks(self) -> Iterator[str]:
        route, relays = self._route, self._relays
        if relays.up(self._wired.emergency):
            yield "its emergency release has not been ended"
        if relays.up(f"{route.entry}_BLOCK"):
            yield f"signal {route.entry} is blocked"
        yield from (f"zone {zone} is blocked" for zone in route.zones if relays.up(f"{zone}_BLOCK"))
        if relays.up("STALE"):
            yield "the retained values were stale, so locks may have been forgotten"

    def locks(self) -> Iterator[str]:
        wired, route = self._wired, self._route
        if self._relays.down("SETTLED"):
            yield "the controller has only just started"
        held = list(holdings(self._site, self._relays))
        others = [each for each in held if each.wired is not wired]
        yield from locked_switches(route.all_lies, others)
        for other in held:
            yield from self._locks_of(other)
        choices = [next(self._locks_on(each, others), "") for each in route.overlaps]
        if all(choices):
            yield from choices
        yield from self._other_holds()
        for other in others:
            if set(other.wired.part.of) & set(route.conflicts):
                yield f"it conflicts with {other.name}"

    def _locks_of(self, other: Holding) -> Iterator[str]:
        route = self._route
        for way in route.ways:
            if way.zone in other.ways:
                yield f"zone {way.zone} is locked by {other.name}"
            if other.overlap_ways.get(way.zone, way) is not way:
                yield f"zone {way.zone} is in the overlap of {other.name}"
            if way.zone in other.flank_zones:
                yield f"zone {way.zone} must stay clear for the flank of {other.name}"
        for zone in route.flank.zones:
            if zone in other.ways:
                yield f"zone {zone}, on its flank, is locked by {other.name}"
        if route.entry in other.flank_signals:
            yield f"signal {route.entry} is held at stop for the flank of {other.name}"
        if other.is_set and other.wired.route.entry in route.flank.signals:
            yield f"signal {other.wired.route.entry} must be at stop, and {other.name} is set from it"

    def _locks_on(self, overlap: Overlap, others: Sequence[Holding]) -> Iterator[str]:
        yield from locked_switches(overlap.lies, others)
        for way in overlap.ways:
            for other in others:
                if (other.overlap_ways | other.ways).get(way.zone, way) is not way:
                    yield f"zone {way.zone}, in its overlap, is locked by {other.name}"

    def _other_holds(self) -> Iterator[str]:
        """Those that no route has, as the rung itself names them."""
        relays = self._relays
        for contact in relays.moment.contacts(self._wired.relay("FREE")):
            if contact.endswith("_FRAME.NORMAL") and relays.down(contact):
                yield f"ground frame {contact.removesuffix('_FRAME.NORMAL')} is not locked"
            elif contact.endswith(("_INWARD", "_OUTWARD", "_INWARD.SET")) and relays.up(contact):
                yield f"the line {contact.rpartition('_')[0]} is given to a train in the other direction"
            elif contact.endswith("_OFFER.READY") and relays.down(contact):
                yield "the next controller does not answer, or has not done with the last train"
            elif contact.endswith("_SET") and relays.up(contact) and contact[:-4] in self._site.plan.signals:
                yield f"a route is set from {contact[:-4]}"

    def trains(self) -> Iterator[str]:
        route = self._route
        yield from self._occupied(route.clear, route.fouling)
        yield from (f"{words}, on its flank" for words in self._occupied(route.flank.zones))
        choices = [next(self._occupied(each.zones, each.fouling), "") for each in route.overlaps]
        if all(choices):
            yield from (f"{words}, in its overlap" for words in choices)
        berth = self._wired.part.shared_berth
        if route.kind == "call_on" and berth and not any(self._occupied(berth)):
            yield f"a call-on needs a train in {' or '.join(berth)}"
        if self._wired.circuit is Circuit.WAITING:
            zones = (
                *route.clear,
                *route.flank.zones,
                *(zone for each in route.overlaps for zone in each.zones),
            )
            yield from (
                f"zone {zone} is not proved clear yet" for zone in zones if unproved(zone, self._relays)
            )
        yield from (f"{words}, in its overlap" for words in choices if words)

    def _occupied(self, zones: Iterable[str], fouling: Iterable[Foul] = ()) -> Iterator[str]:
        site, relays = self._site, self._relays
        yield from filter(None, (occupation(site, zone, relays) for zone in zones))
        for foul in fouling:
            words = occupation(site, foul.zone, relays)
            if words and not any(is_detected(site, lie, relays) for lie in foul.unless):
                yield f"{words}, foul of {foul.at}"

    def switches(self) -> Iterator[str]:
        site, relays, route = self._site, self._relays, self._route
        for lie in (*route.all_lies, *(lie for each in route.overlaps for lie in each.lies)):
            switch, opposite = site.plan.switches[lie.switch], lie.other.position
            ends = (switch.name, *switch.partners)
            if relays.up(f"{switch.name}.FAULT"):
                yield f"switch {switch.name} has failed"
            elif any(relays.up(f"{end}_KEY_{side(lie.other)}") for end in ends):
                yield f"switch {switch.name} is keyed {opposite}"
            elif not is_detected(site, lie, relays):
                if switch.worked != "power":
                    yield f"switch {switch.name} is worked by hand, and does not lie {lie.position}"
                for words in self._occupied(site.plan.switches[end].zone for end in ends):
                    yield f"switch {switch.name} cannot move, since {words}"
