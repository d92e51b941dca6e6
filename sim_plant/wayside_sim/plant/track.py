"""The track graph, and places on it.

Distances on a track grow from its `from` node to its `to` node, and that is its direction 1. A walk over the
graph is a series of headings: a track, and the direction in which it is run over.

In format 1 a train that leaves by a `to` node goes on along a track that starts there. In format 2 it does
not matter how a track is drawn: two ends at a node join, and the switches there tell how more than two do.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Literal, NamedTuple

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Place, Report, quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import Names, Parsed, accepts, measure, scalar
from wayside.files.tree import Node, Scalar
from wayside_sim.plant import codes

Direction = Literal[1, -1]
BOTH_WAYS: tuple[Direction, Direction] = (1, -1)
FARTHEST_M = 1e6
DISTANCE = measure("m", -FARTHEST_M, FARTHEST_M)
LENGTH = measure("m", 0.1, FARTHEST_M)
_TRACK_FIRST = re.compile(r"(?:(\w+)\s+(?=[-+.0-9]))?(.*)", re.DOTALL)


def _parse_name(text: str) -> str:
    if not re.fullmatch(r"\w{1,64}", text.strip(), re.ASCII):
        raise ValueError(f"{quoted(text)} is not a name: use letters, digits and underscores")
    return text.strip()


NAME = Parsed(_parse_name)


def spread_within(reach_m: float) -> list[str]:
    """Distances each way from a place, at which a sweep puts a fault: near it, and well out."""
    return [f"{side * share * reach_m:.0f}m" for share in (0.05, 0.5) for side in BOTH_WAYS]


def to_mm(metres: float) -> float:
    """Rounded, so that a place that is reached by two sums is one place."""
    return round(metres, 3) + 0.0


def opposite(direction: Direction) -> Direction:
    return -1 if direction == 1 else 1


@dataclass(frozen=True, kw_only=True)
class TrackPlan(Form):
    """One entry of a layout's `tracks`."""

    low_node: str = key(NAME, "The node at which the track starts.", name="from")
    high_node: str = key(NAME, "The node at which it ends.", name="to")
    length_m: float = key(LENGTH, "Its length.", name="length")
    start_m: float = key(DISTANCE, "The distance marked at its start.", name="start", default=0.0)
    speed_m_s: float | None = key(measure("m/s", 0.1, 200), "Its speed limit.", name="speed", default=None)


@dataclass(frozen=True, eq=False)
class Track:
    """A length of track between two nodes. Node names are in lower case."""

    name: str
    low_node: str
    high_node: str
    low_m: float
    high_m: float
    speed_m_s: float | None = None  # its own limit

    def node(self, direction: Direction) -> str:
        return self.high_node if direction == 1 else self.low_node

    def end_m(self, direction: Direction) -> float:
        return self.high_m if direction == 1 else self.low_m

    @property
    def length_m(self) -> float:
        return self.high_m - self.low_m


class Heading(NamedTuple):
    """One step of a walk: a track, and the direction in which it is run over."""

    track: Track
    direction: Direction

    @property
    def back(self) -> "Heading":
        return Heading(self.track, opposite(self.direction))

    @property
    def node(self) -> str:
        """The node that it leads to."""
        return self.track.node(self.direction)

    @property
    def entry_m(self) -> float:
        return self.track.end_m(opposite(self.direction))

    @property
    def exit_m(self) -> float:
        return self.track.end_m(self.direction)


class Fork(NamedTuple):
    """What a switch says of its node: the two tracks that are its legs. All are in lower case."""

    node: str
    normal: str
    reverse: str


class DeadEnd(NamedTuple):
    """What a buffer says of its node, which is in lower case."""

    node: str


class ShapesTrack:
    """A base of the equipment that the graph must know of."""

    def shape(self) -> Fork | DeadEnd:
        raise NotImplementedError


@dataclass(frozen=True)
class Stretch:
    """Part of one track, as written. A single place is a stretch of no length."""

    track: str  # empty where the layout has only one
    low_m: float
    high_m: float
    place: Place = field(compare=False)

    @classmethod
    def at(cls, track: Track, at_m: float) -> "Stretch":
        """A place that no file names."""
        return cls(track.name, at_m, at_m, Place(""))


def _read_place(node: Node, report: Report, marks: int, example: str) -> Stretch:
    written = scalar(node, report)
    match = _TRACK_FIRST.fullmatch(written.text.strip())
    assert match
    parts = re.split(r"\s+to\s+", match[2], flags=re.IGNORECASE)
    if len(parts) != marks:
        message = f"{quoted(written.text)} is not written like '{example}'"
        raise report.refuse(file_codes.VALUE, node.place, message)
    metres = [DISTANCE(Scalar(node.place, part), report) for part in parts]
    return Stretch(match[1] or "", min(metres), max(metres), node.place)


@accepts(scalar)
def spot(node: Node, report: Report) -> Stretch:
    return _read_place(node, report, 1, "main 120m")


@accepts(scalar)
def stretch(node: Node, report: Report) -> Stretch:
    return _read_place(node, report, 2, "main -15m to 900m")


class Graph:
    """A layout's tracks, and which leads on to which."""

    def __init__(
        self, plans: Names[TrackPlan], shapes: Iterable[Fork | DeadEnd] = (), format: int = 1
    ) -> None:
        self._declared, self.format = plans, format
        self.tracks = {
            name.casefold(): Track(
                name,
                plan.low_node.casefold(),
                plan.high_node.casefold(),
                plan.start_m,
                plan.start_m + plan.length_m,
                plan.speed_m_s,
            )
            for name, plan in plans.items()
        }
        self.leaving: dict[
            str, list[Heading]
        ] = {}  # for each node, the track ends there, headed away from it
        for track in self.tracks.values():
            for direction in BOTH_WAYS:
                self.leaving.setdefault(track.node(opposite(direction)), []).append(Heading(track, direction))
        self.forks: dict[str, list[Fork]] = {}
        self.dead_ends: set[str] = set()  # the nodes that have a buffer
        for shape in shapes:
            if isinstance(shape, Fork):
                self.forks.setdefault(shape.node, []).append(shape)
            else:
                self.dead_ends.add(shape.node)
        self._beyond: dict[tuple[Track, Direction], list[Heading]] = {}
        for node, ends in self.leaving.items():
            one_side = self._one_side(node)
            sides = [end for end in ends if end in one_side], [end for end in ends if end not in one_side]
            for end in ends:
                self._beyond[end.back] = sides[end in one_side]

    def _one_side(self, node: str) -> set[Heading]:
        """Each end at a node is on one of its two sides, and a train passes from either to the other."""
        ends = self.leaving[node]
        if self.format == 1:
            return {end for end in ends if end.direction == 1}
        legs = (self.legs(fork) for fork in self.forks.get(node, ()))
        return set(next(filter(None, legs), ends[:1]))

    def legs(self, fork: Fork) -> tuple[Heading, Heading] | None:
        """The normal and the reverse leg, headed away from the node. None if they are not two ends there.

        A reversing loop of one track is both legs: its `from` end is the normal one.
        """
        ends = self.leaving.get(fork.node, [])
        normal = [end for end in ends if end.track.name.casefold() == fork.normal]
        reverse = [end for end in ends if end.track.name.casefold() == fork.reverse]
        pairs = [(one, other) for one in normal for other in reverse if one != other]
        if self.format == 1:
            return next((pair for pair in pairs if pair[0].direction == pair[1].direction), None)
        return pairs[0] if pairs and (len(pairs) == 1 or normal == reverse) else None

    def track_of(self, where: Stretch) -> Track:
        return self.tracks[where.track.casefold()] if where.track else next(iter(self.tracks.values()))

    def check(self, where: Stretch, report: Report) -> None:
        if not where.track and len(self._declared.places) != 1:
            report.add(codes.NO_TRACK, where.place, "the place does not say which track it is on")
        elif where.track and not self._declared.spelled(where.track):
            advice = report.suggest(where.track, self._declared)
            report.add(codes.NO_TRACK, where.place, f"there is no track {where.track}", advice)
        elif self.has(where):
            track = self.track_of(where)
            if where.low_m < track.low_m - 1e-6 or where.high_m > track.high_m + 1e-6:
                message = f"{track.name} runs only from {track.low_m:g} m to {track.high_m:g} m"
                report.add(codes.OFF_TRACK, where.place, message)

    def has(self, where: Stretch) -> bool:
        return where.track.casefold() in self.tracks if where.track else len(self.tracks) == 1

    def beyond(self, track: Track, direction: Direction) -> list[Heading]:
        """The steps that a train can take next. None at an open end or a buffer."""
        return self._beyond[track, direction]

    def reached(self, track: Track, at_m: float, direction: Direction) -> dict[Heading, float]:
        """For each step beyond this track, how far it is by the shortest way to where a train begins it."""
        found: dict[Heading, float] = {}
        frontier = [((track.end_m(direction) - at_m) * direction, track.name, direction, track)]
        while frontier:
            distance_m, _, way, behind = heappop(frontier)
            for step in self._beyond[behind, way]:
                if step not in found:
                    found[step], on = distance_m, step.track
                    heappush(frontier, (distance_m + on.high_m - on.low_m, on.name, step.direction, on))
        return found

    def ahead(self, track: Track, at_m: float, direction: Direction) -> dict[Track, float]:
        """The same for each track, whichever way it is first entered."""
        found: dict[Track, float] = {}
        for step, distance_m in self.reached(track, at_m, direction).items():
            found.setdefault(step.track, distance_m)
        return found

    def distance_m(
        self, track: Track, at_m: float, direction: Direction, to: Stretch, arriving: Direction | None = None
    ) -> float | None:
        """How far ahead a place lies by the shortest way, if it does. `arriving` is on the place's track."""
        goal = self.track_of(to)
        if goal is track and arriving in (None, direction) and (to.low_m - at_m) * direction >= 0:
            return (to.low_m - at_m) * direction
        found = [
            entry_m + abs(to.low_m - step.entry_m)
            for step, entry_m in self.reached(track, at_m, direction).items()
            if step.track is goal and arriving in (None, step.direction)
        ]
        return min(found) if found else None

    def directions_to(self, track: Track, node: str) -> list[Direction]:
        """The ways in which a node can be reached. On a loop there are two, and the nearer end decides.

        A way that gets there only by coming back over this track, round a reversing loop, does not count.
        """
        node = node.casefold()
        return [way for way in BOTH_WAYS if track.node(way) == node] or [
            way for way in BOTH_WAYS if self._leads_to(Heading(track, way), node)
        ]

    def _leads_to(self, first: Heading, node: str) -> bool:
        seen, waiting = {first, first.back}, [first]
        while waiting and waiting[-1].node != node:
            fresh = [step for step in self._beyond[waiting.pop()] if step not in seen]
            seen.update(fresh)
            waiting += fresh
        return bool(waiting)

    def is_unclear(self, where: Stretch, node: str) -> bool:
        """Whether the node lies both ways from the place, or neither. False if the place is itself wrong."""
        return self.has(where) and len(self.directions_to(self.track_of(where), node)) != 1

    def entrances(self) -> list[tuple[Stretch, Direction]]:
        """The open ends of the layout, each with the way that leads in. An end with a buffer is not open."""
        return [
            (Stretch.at(track, track.end_m(way)), opposite(way))
            for track in self.tracks.values()
            for way in BOTH_WAYS
            if not self._beyond[track, way] and track.node(way) not in self.dead_ends
        ]

    @property
    def nodes(self) -> set[str]:
        return set(self.leaving)
