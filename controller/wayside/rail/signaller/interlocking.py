"""Finds a layout's routes and equipment in a ladder, be it designed or written by hand."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from wayside.plugin import Moment
from wayside.rail.design.parts import Part
from wayside.rail.plan.model import Plan
from wayside.rail.routes.table import Route
from wayside.rail.signaller.railway import Railway
from wayside_sim.plant.equipment.relay_driver import RelayDriverPlan
from wayside_sim.plant.equipment.signal import SignalPlan

_MAX_REPEATERS = 3  # between a terminal and the input of the block that watches it


class Circuit(Enum):
    """How a route's logic takes its request."""

    ANSWERING = auto()  # wayside:signalled_route grants or refuses it at once
    WAITING = auto()  # wayside:route keeps it until the route is free
    PLAIN = auto()  # there is only the request, as at a turnout's gate


@dataclass(frozen=True, eq=False)
class WiredRoute:
    """A route of the layout, with the names that it has in the ladder."""

    name: str
    title: str
    part: Part
    circuit: Circuit
    request: str  # "" for one that the next controller asks for

    @property
    def route(self) -> Route:
        return self.part.route

    @property
    def spoken(self) -> str:
        """Within a sentence."""
        return f"the route from {self.title}" if self.part.receives else f"route {self.title}"

    def relay(self, name: str) -> str:
        return f"{self.name}.{name}"

    def section(self, zone: str) -> str:
        return self.name + self.part.section(zone).removeprefix(self.part.name)

    def overlap(self, index: int) -> str:
        return self.name + self.part.overlap(index).removeprefix(self.part.name)

    @property
    def emergency(self) -> str:
        return f"{self.name}_EMERGENCY"


class Interlocking:
    """One ladder's names for a layout. Of `logic` it reads no value, so it may be made in a thread."""

    def __init__(self, railway: Railway, logic: Moment) -> None:
        assert railway.layout
        self.railway, self.layout, self.logic = railway, railway.layout, logic
        self.routes: dict[str, WiredRoute] = {}
        self.starting: dict[str, list[WiredRoute]] = defaultdict(list)  # by signal
        self.over: dict[str, list[WiredRoute]] = defaultdict(list)  # by zone
        self.overlapping: dict[str, list[tuple[WiredRoute, int]]] = defaultdict(list)
        self.missing: list[Part] = []
        for part in railway.parts:
            if found := self._find(part):
                self._add(found)
            else:
                self.missing.append(part)
        self._watchers = {port: self._blocks_reading(port) for port in ("ZONE", "SWN")}

    @property
    def plan(self) -> Plan:
        assert self.railway.plan, "only a track plan has routes"
        return self.railway.plan

    def held(self, zone: str, terminal: str) -> list[str]:
        """The relays that hold a zone occupied for a train that it has lost."""
        return self._watching(f"{zone}_SEQUENCE", "ZONE", terminal, "HELD")

    def faults(self, switch: str, terminal: str) -> list[str]:
        return self._watching(switch, "SWN", terminal, "FAULT")

    def terminal(self, wire: str) -> str:
        """The controller's signal for what equipment obeys. A relay driver may stand between them."""
        driver = self._drivers.get(wire.casefold())
        return (driver.contact or driver.source).spelled if driver else wire

    def blocks_clearing(self, signal: str) -> list[str]:
        """The route blocks whose PROCEED clears a signal."""
        form = self.plan.signals[signal]
        contacts = (name for output in (form.go, form.call) for name in self.logic.contacts(output))
        return [name.rpartition(".")[0] for name in contacts if name.upper().endswith(".PROCEED")]

    def _find(self, part: Part) -> WiredRoute | None:
        """A block is a route's only if it locks the very same zones, whatever its name."""
        logic, route = self.logic, part.route
        others = [] if part.receives else self.blocks_clearing(route.entry)
        for name in dict.fromkeys([part.name, *others]):
            if name not in self.routes and self._locks(name, route.zones):
                circuit = Circuit.ANSWERING if logic.has(f"{name}.ANSWERED") else Circuit.WAITING
                fed_by = logic.contacts(f"{name}.REQUEST")
                request = "" if part.receives else fed_by[0] if len(fed_by) == 1 else f"{name}_REQ"
                return WiredRoute(name, self._title(part), part, circuit, request)
        if part.receives or others:
            return None
        request = next(filter(logic.has, self._plain_requests(route)), "")
        return WiredRoute(part.name, self._title(part), part, Circuit.PLAIN, request) if request else None

    def _locks(self, block: str, zones: tuple[str, ...]) -> bool:
        has = self.logic.has
        if not all(has(f"{block}.{relay}") for relay in ("SET", "PROCEED", "WANTED", "USED")):
            return False
        return all(has(f"{block}_{zone}") for zone in zones) and not any(
            has(f"{block}_{zone}") for zone in self.plan.zones if zone not in zones
        )

    def _plain_requests(self, route: Route) -> Iterator[str]:
        yield route.request
        form = self.plan.signals[route.entry].form
        assert isinstance(form, SignalPlan)
        tracks = {piece.track.casefold() for way in route.ways for piece in way.pieces}
        for requests in (form.standing, form.one_train):
            yield from (name for track, name in requests.items() if track.casefold() in tracks)

    def _title(self, part: Part) -> str:
        route = part.route
        if part.receives:
            return f"the next controller to {route.exit}"
        asides = {"call_on": ["call-on"], "shunt": ["shunt"]}.get(route.kind, [])
        if not route.preferred:
            asides.append(route.name)
        return f"{route.entry} to {route.exit}" + (f" ({', '.join(asides)})" if asides else "")

    def _add(self, wired: WiredRoute) -> None:
        self.routes[wired.name] = wired
        self.starting[wired.route.entry].append(wired)
        if wired.circuit is not Circuit.PLAIN:
            for zone in wired.route.zones:
                self.over[zone].append(wired)
            for index, overlap in enumerate(wired.route.overlaps):
                for zone in overlap.zones:
                    self.overlapping[zone].append((wired, index))

    def _watching(self, usual: str, port: str, terminal: str, relay: str) -> list[str]:
        if self.logic.has(f"{usual}.{relay}"):
            return [f"{usual}.{relay}"]
        names = (f"{block}.{relay}" for block in self._watchers[port].get(terminal.casefold(), ()))
        return list(filter(self.logic.has, names))

    def _blocks_reading(self, port: str) -> dict[str, list[str]]:
        """By terminal, in lower case, the blocks that have it at this input."""
        found = defaultdict(list)
        for name in self.logic.names():
            if name.endswith(f".{port}"):
                sources = [name]
                for _ in range(_MAX_REPEATERS):
                    sources = [each for source in sources for each in self.logic.contacts(source) or [source]]
                for source in dict.fromkeys(sources):
                    found[source.casefold()].append(name.rpartition(".")[0])
        return found

    @cached_property
    def _drivers(self) -> dict[str, RelayDriverPlan]:
        return {each.target.name: each for each in self.layout.equipment if isinstance(each, RelayDriverPlan)}
