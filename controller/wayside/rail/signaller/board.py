"""All that the panel shows, kept up to date once for every browser."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial

from wayside.plugin import SECOND_US, Moment, Value
from wayside.rail.signaller.interlocking import Circuit, Interlocking
from wayside.rail.signaller.marks import Marker, marker_of
from wayside.rail.signaller.relays import Json, Relays
from wayside.rail.signaller.route_states import RouteState

Key = tuple[str, str]  # "things", "routes" or "timers", and a name
_SITE_TIMERS = {
    "SETTLED": "No route is set so soon after a start",
    "STALE": "No route is set after a stale start",
}
_SHORTEST_LISTED_US = 5 * SECOND_US


class Board:
    """Each entry has the version in which it last changed, so a browser is sent only what it lacks."""

    def __init__(
        self, site: Interlocking, crossing_relays: Mapping[str, str], *, sees_every_scan: bool = True
    ) -> None:
        """`crossing_relays` is by road, in lower case."""
        self.site, self.version = site, 0
        self._markers: dict[Key, Marker] = {
            ("things", form.name): marker_of(form, site, crossing_relays.get(form.name.casefold(), ""))
            for form in site.layout.equipment
        }
        self._markers |= {
            ("routes", name): RouteState(site, each, sees_every_scan) for name, each in site.routes.items()
        }
        self._markers |= {("timers", name): marker for name, marker in _timers(site).items()}
        self._entries: dict[Key, tuple[int, Json | None]] = {}  # the last to change is last
        self._readers: dict[str, set[Key]] = defaultdict(set)  # by relay, in lower case
        self._last: Moment | None = None

    @property
    def is_live(self) -> bool:
        return self._last is not None

    @property
    def relays_read(self) -> Iterable[str]:
        return self._readers.keys()

    def update(self, moment: Moment | None, changes: Iterable[tuple[int, Value]] | None = None) -> None:
        """`changes` are those since the last update. Without them all is worked out afresh."""
        if moment and moment.logic is not self.site.logic.logic:
            moment = None
        last, self._last = self._last, moment
        version = self.version + 1
        if (last is None) != (moment is None):
            self.version = version
        if moment is None:
            return
        names = moment.changed(last, changes) if last and changes is not None else None
        due = (
            self._markers.keys()
            if names is None
            else {k for name in names for k in self._readers.get(name, ())}
        )
        for key in due:
            relays = Relays(moment)
            entry = self._markers[key](relays)
            for name in relays.seen:
                self._readers[name.casefold()].add(key)
            if entry != self._entries.get(key, (0, None))[1]:
                self._entries.pop(key, None)
                self._entries[key], self.version = (version, entry), version

    def route(self, name: str) -> Json:
        return self._entries.get(("routes", name), (0, None))[1] or {}

    def since(self, version: int) -> Json:
        """What has changed after that version. An entry that has gone is None."""
        found: dict[str, Json] = {"things": {}, "routes": {}, "timers": {}}
        for (section, name), (changed, entry) in reversed(self._entries.items()):
            if changed <= version:
                break
            if entry is not None or version:
                found[section][name] = entry
        return found


def _timers(site: Interlocking) -> dict[str, Marker]:
    """Logic with no route blocks has no names that the panel knows, so all its longer timers are listed."""
    if any(each.circuit is not Circuit.PLAIN for each in site.routes.values()):
        return {name: partial(_timer, name, words) for name, words in _SITE_TIMERS.items()}
    return {name: partial(_timer, name, name) for name in site.logic.timed_names() if "RULES." not in name}


def _timer(name: str, words: str, relays: Relays) -> Json | None:
    timer = relays.timer(name, words)
    return timer if timer and timer["of_s"] * SECOND_US >= _SHORTEST_LISTED_US else None
