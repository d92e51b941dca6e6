"""How each route stands, in words."""

from collections.abc import Iterator

from wayside.rail.signaller.interlocking import Circuit, Interlocking, WiredRoute
from wayside.rail.signaller.obstacles import is_detected, kind_of_obstacle, obstacle, unproved
from wayside.rail.signaller.relays import Json, Relays, given
from wayside.rail.signaller.route_timers import route_timer
from wayside.rail.signaller.track_marks import signal_lamp
from wayside_sim.plant.equipment.signal import SignalPlan


class RouteState:
    """Gives one route's row, or None while nothing of it stands."""

    def __init__(self, site: Interlocking, wired: WiredRoute, sees_every_scan: bool) -> None:
        self._site, self._wired, self._sees_every_scan = site, wired, sees_every_scan
        self._refusal = ""

    def __call__(self, relays: Relays) -> Json | None:
        wired = self._wired
        self._refusal = self._why_refused(relays) if relays.up(wired.relay("REFUSED")) else ""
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

    def _why_refused(self, relays: Relays) -> str:
        """Only the scan that refuses shows the thing in the way. By a later one it may be another."""
        if self._sees_every_scan and relays.up(self._wired.relay("ASKS")):
            return obstacle(self._site, self._wired, relays)
        return (self._sees_every_scan and self._refusal) or kind_of_obstacle(self._wired, relays)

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
            return "clear", "Set and locked." + ("" if wired.part.receives else f" {self._shown(relays)}.")
        if up("WANTED") and not up("SET"):
            return "waiting", f"Asked for, and it waits: {obstacle(self._site, wired, relays)}."
        if up("WANTED") and up("USED"):
            return "spent", "It stands, but its signal will stay at stop. Cancel it, and set it again."
        if up("WANTED"):
            state, words = ("locked", "Set and locked.") if up("LOCKED") else ("set", "Set.")
            cause = next(self._awaited(relays), "")
            return state, f"{words} Its signal waits for {cause}." if cause else words
        if up("SET") and not relays.up(wired.request) and not wired.part.receives:
            return "held", "Cancelled, and locked while a train may still pass its signal."
        if locked:
            return "in use", f"In use. It locks {' '.join(locked)}."
        return ("refused", f"Refused: {self._refusal}.") if self._refusal else ("", "")

    def _shown(self, relays: Relays) -> str:
        """The logic's leave to proceed need not reach the lamp."""
        entry = self._wired.route.entry
        form = self._site.plan.signals[entry].form
        assert isinstance(form, SignalPlan)
        state = signal_lamp(self._site, form, relays).get("state", "")
        if not state:
            return f"What {entry} shows is not known"
        return {"stop": f"{entry} is at stop", "dark": f"{entry} is dark"}.get(state, f"{entry} has cleared")

    def _awaited(self, relays: Relays) -> Iterator[str]:
        wired, route, plan = self._wired, self._wired.route, self._site.plan
        overlaps = [each for index, each in enumerate(route.overlaps) if relays.up(wired.overlap(index))]
        overlaps = overlaps or list(route.overlaps[:1])
        for lie in (*route.all_lies, *(lie for each in overlaps for lie in each.lies)):
            if relays.up(f"{lie.switch}.FAULT"):
                yield f"switch {lie.switch}, which has failed"
            elif not is_detected(self._site, lie, relays):
                yield f"switch {lie.switch} to lie {lie.position}"
        for zone in (*route.clear, *route.flank.zones, *(zone for each in overlaps for zone in each.zones)):
            if unproved(zone, relays):
                yield f"{zone} to be proved clear"
        for road in (*route.crossings, *(road for each in overlaps for road in each.crossings)):
            if relays.down(f"{road.road}_CLOSED"):
                yield f"crossing {road.road} to close"
        if relays.up(wired.relay("DOUBT")) or relays.up(f"{route.entry}_DOUBT"):
            yield "the zones to be declared empty, since a train is lost in rear of it"
        if wired.part.sends and relays.down(f"{wired.part.sends.name}_OFFER.LINE_CLEAR"):
            yield "the next controller to accept the train"
        if route.exit in plan.signals and route.kind == "main" and relays.down(plan.signals[route.exit].lit):
            yield f"the lamp of {route.exit}"
        if route.kind != "main" and relays.down(f"{route.entry}_WAITED"):
            yield "the train to stand at it"
