"""The timers that run for a route."""

from collections.abc import Iterator

from wayside.rail.signaller.interlocking import WiredRoute
from wayside.rail.signaller.relays import Json, Relays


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
