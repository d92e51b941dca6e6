"""How each route stands, in words, and the timers that run for it."""

from collections.abc import Iterator

from wayside.rail.signaller.interlocking import Circuit, Interlocking, WiredRoute
from wayside.rail.signaller.obstacles import is_detected, obstacle, unproved
from wayside.rail.signaller.relays import Json, Relays, given


class RouteState:
    """Gives one route's row, or None while nothing of it stands."""

    def __init__(self, site: Interlocking, wired: WiredRoute) -> None:
        self._site, self._wired = site, wired
        self._refusal = ""  # as it was when the refusal was first seen

    def __call__(self, relays: Relays) -> Json | None:
        wired = self._wired
        is_refused = relays.up(wired.relay("REFUSED"))
        self._refusal = (self._refusal or obstacle(self._site, wired, relays)) if is_refused else ""
        if wired.circuit is Circuit.PLAIN:
            return (
                {"state": "asked", "says": "Asked for.", "live": True} if relays.up(wired.request) else None
            )
        state, says = self._standing(relays)
        if not state:
            return None
        return given(
            state=state,
            says=says,
            live=relays.up(wired.relay("WANTED")),
            emergency=relays.up(wired.emergency),
            refusal=self._refusal,
            timer=route_timer(wired, relays) or route_timer(wired, relays, at=wired.route.zones[-1]),
        )

    def _standing(self, relays: Relays) -> tuple[str, str]:
        wired, route = self._wired, self._wired.route

        def up(relay: str) -> bool:
            return relays.up(wired.relay(relay))

        locked = [zone for zone in route.zones if relays.up(wired.section(zone))]
        if relays.up(wired.emergency):
            if locked:
                return "releasing", "An emergency release is running."
            return "released", "Freed by emergency release. It cannot be set until that is ended."
        if up("PROCEED"):
            return (
                "clear",
                "Set and locked." if wired.part.receives else f"Set and locked. {route.entry} has cleared.",
            )
        if up("WANTED") and not up("SET"):
            return "waiting", f"Asked for, and it waits: {obstacle(self._site, wired, relays)}."
        if up("WANTED") and up("USED"):
            return "spent", "It stands, but its signal will stay at stop. Cancel it, and set it again."
        if up("WANTED"):
            cause = next(self._awaited(relays), "")
            words = "Set and locked." if up("LOCKED") else "Set."
            return "locked" if up(
                "LOCKED"
            ) else "set", f"{words} Its signal waits for {cause}." if cause else words
        if up("SET") and not relays.up(wired.request) and not wired.part.receives:
            return "held", "Cancelled, and locked while a train may still pass its signal."
        if locked:
            return "in use", f"In use. It locks {' '.join(locked)}."
        return ("refused", f"Refused: {self._refusal}.") if self._refusal else ("", "")

    def _awaited(self, relays: Relays) -> Iterator[str]:
        wired, route, plan = self._wired, self._wired.route, self._site.plan
        overlaps = [each for index, each in enumerate(route.overlaps) if relays.up(wired.overlap(index))]
        overlaps = overlaps or list(route.overlaps[:1])
        for lie in (*route.all_lies, *(lie for each in overlaps for lie in each.lies)):
            if not is_detected(self._site, lie, relays):
                yield f"switch {lie.switch} to lie {lie.position}"
        for zone in (*route.clear, *route.flank.zones, *(zone for each in overlaps for zone in each.zones)):
            if unproved(zone, relays):
                yield f"{zone} to be proved clear"
        for road in (*route.crossings, *(road for each in overlaps for road in each.crossings)):
            if relays.down(f"{road.road}_CLOSED"):
                yield f"crossing {road.road} to close"
        if wired.part.sends and relays.down(f"{wired.part.sends.name}_OFFER.LINE_CLEAR"):
            yield "the next controller to accept the train"
        if route.exit in plan.signals and route.kind == "main" and relays.down(plan.signals[route.exit].lit):
            yield f"the lamp of {route.exit}"
        if route.kind != "main" and relays.down(f"{route.entry}_WAITED"):
            yield "the train to stand at it"


def route_timer(wired: WiredRoute, relays: Relays, at: str = "") -> Json | None:
    """The timer that runs for a route at its signal, or `at` one of its zones."""
    timers = _zone_timers(wired, relays, at) if at else _signal_timers(wired, relays)
    return next(filter(None, timers), None)


def _signal_timers(wired: WiredRoute, relays: Relays) -> Iterator[Json | None]:
    entry = wired.route.entry
    yield relays.timer(wired.relay("RELEASED"), "emergency release")
    if not relays.up(wired.relay("SET")):
        return
    if relays.up(wired.relay("WANTED")):
        if wired.route.kind != "main":
            yield relays.timer(f"{entry}_WAITED", "call-on")
    else:
        yield relays.timer(f"{entry}_LOCK.TIMED_OUT", "time lock")
        yield relays.timer(wired.relay("GPC"), "time lock")


def _zone_timers(wired: WiredRoute, relays: Relays, zone: str) -> Iterator[Json | None]:
    route = wired.route
    if zone != route.zones[-1] or not relays.up(wired.section(zone)):
        return
    if any(relays.up(wired.overlap(index)) for index in range(len(route.overlaps))):
        yield relays.timer(f"{zone}_STOOD", "overlap release")
        yield relays.timer(f"{wired.name}_STOOD", "overlap release")
    yield relays.timer(f"{zone}_BERTHED", "berth release")
