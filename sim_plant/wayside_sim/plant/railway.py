"""The plant as a whole. It moves from event to event, so how often it is looked at changes nothing."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from heapq import heappop, heappush
from itertools import count
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

from wayside.files.values import Value
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.part import Part
from wayside_sim.plant.track import Direction, Stretch, Track
from wayside_sim.plant.train import Train

if TYPE_CHECKING:
    from wayside_sim.plant.layout import Layout

P = TypeVar("P", bound=Part)


class Plant:
    """Wires are named as the I/O map's points are, in lower case. One that nothing has driven reads 0."""

    def __init__(self, layout: "Layout", seed: int = 0) -> None:
        self.graph, self.random = layout.graph, Random(seed)
        self.now_us = self.due_us = 0
        self.wires: dict[str, Value] = {}
        self.driven: set[str] = set()  # the wires that have changed since the rack last took them
        self.trains: list[Train] = []  # those on the layout
        # By node and facing direction, the track that the switch there leads to.
        self.switches: dict[tuple[str, Direction], Callable[[], Track]] = {}
        self.observers: list[Callable[[int], None]] = []  # called once all has settled after each event
        self._named: dict[str, Part] = {}
        self._parts: list[Part] = []
        self._obeying: dict[str, list[Part]] = defaultdict(list)
        self._calls: list[tuple[int, int, Callable[[], None]]] = []
        self._call_order = count()
        self._undoing: dict[Hashable, Callable[[], None]] = {}
        for plan in layout.equipment:
            self.add(plan.build(self), (wire.name for wire in plan.obeys()))
        for part in self._parts:
            part.connect()
        self.advance(0)

    def add(self, part: Part, obeys: Iterable[str] = ()) -> None:
        self._named[part.name.casefold()] = part
        if isinstance(part, Train):
            self.trains.append(part)
            self._parts.insert(0, part)  # equipment must see where trains are now
        else:
            self._parts.append(part)
        for wire in obeys:
            self._obeying[wire].append(part)
        self.wake(part)

    def remove(self, train: Train) -> None:
        """Forgets a train that has gone."""
        del self._named[train.name.casefold()]
        self._parts.remove(train)

    def find(self, name: str) -> Part | None:
        return self._named.get(name.casefold())

    def part(self, name: str, kind: type[P]) -> P:
        part = self.find(name)
        assert isinstance(part, kind), "names are checked as files are read"
        return part

    def parts(self, kind: type[P]) -> list[P]:
        return [part for part in self._parts if isinstance(part, kind)]

    def advance(self, to_us: int) -> None:
        while self.due_us <= to_us:
            now_us = self.now_us = self.due_us
            while self._calls and self._calls[0][0] <= now_us:
                heappop(self._calls)[2]()
            for part in self._parts:
                if part.due_us <= now_us:
                    part.due_us = part.update(now_us)
            due_us = self._calls[0][0] if self._calls else NEVER
            for part in self._parts:
                if part.due_us < due_us:
                    due_us = part.due_us
            self.due_us = due_us
            if due_us > now_us:
                for observe in self.observers:
                    observe(now_us)
        self.now_us = to_us

    def wake(self, part: Part) -> None:
        part.due_us = self.due_us = self.now_us

    def wake_train_watchers(self) -> None:
        for part in self._parts:
            if part.WATCHES_TRAINS:
                self.wake(part)

    def call_at(self, at_us: int, call: Callable[[], None]) -> None:
        heappush(self._calls, (at_us, next(self._call_order), call))
        self.due_us = min(self.due_us, at_us)

    def drive(self, wire: str, value: Value) -> None:
        """Sets one of the controller's inputs."""
        if self.wires.get(wire) != value:
            self.wires[wire] = value
            self.driven.add(wire)

    def command(self, outputs: Mapping[str, Value]) -> None:
        """Takes outputs that change together."""
        for wire, value in outputs.items():
            if self.wires.get(wire) != value:
                self.wires[wire] = value
                for part in self._obeying.get(wire, ()):
                    self.wake(part)

    def fail(self, part: Part, fault: str, value: Any = None, lasts_us: int | None = None) -> None:
        part.faults[fault] = value
        self.wake(part)
        self.undo_after((part, fault), lasts_us, lambda: self.repair(part, fault))

    def undo_after(self, what: Hashable, lasts_us: int | None, undo: Callable[[], None]) -> None:
        """Ends something after a time, or never, unless it has been begun again since."""
        self._undoing[what] = undo
        if lasts_us is not None:
            self.call_at(self.now_us + lasts_us, lambda: undo() if self._undoing[what] is undo else None)

    def repair(self, part: Part, fault: str | None = None) -> None:
        """Ends one fault, or all."""
        part.faults = {name: value for name, value in part.faults.items() if fault not in (None, name)}
        self.wake(part)

    def way_on(self, train: Train, track: Track, direction: Direction) -> Track | None:
        """The track that a train runs on to: as a switch lies, or else as it is routed, or the first."""
        if leads_to := self.switches.get((track.node(direction), direction)):
            return leads_to()
        ways = self.graph.onward(track, direction)
        routed = (way for way in ways if way.name.casefold() in train.stock.via)
        return next(routed, ways[0] if ways else None)

    def trains_on(self, stretches: Iterable[Stretch]) -> tuple[list[Train], int]:
        """The trains on any of the stretches, and when that may next change."""
        found, due_us = [], NEVER
        for each in stretches:
            track = self.graph.track_of(each)
            for train in self.trains:
                on, changes_us = train.covers(track, each.low_m, each.high_m, self.now_us)
                due_us = min(due_us, changes_us)
                if on and train not in found:
                    found.append(train)
        return found, due_us
