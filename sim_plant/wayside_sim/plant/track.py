"""The track graph, and places on it.

Every track is drawn the same way round, from its `from` node to its `to` node, and distances grow that way.
A train that leaves by a `to` node goes on along a track that starts there. So a turnout is one track that
ends at a node and two that start there, and no move from one leg to the other is possible.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Literal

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


def opposite(direction: Direction) -> Direction:
    return -1 if direction == 1 else 1


@dataclass(frozen=True, kw_only=True)
class TrackPlan(Form):
    """One entry of a layout's `tracks`."""

    low_node: str = key(NAME, "The node at which the track starts.", name="from")
    high_node: str = key(NAME, "The node at which it ends.", name="to")
    length_m: float = key(LENGTH, "Its length.", name="length")
    start_m: float = key(DISTANCE, "The distance marked at its start.", name="start", default=0.0)


@dataclass(frozen=True, eq=False)
class Track:
    """A length of track between two nodes. Node names are in lower case."""

    name: str
    low_node: str
    high_node: str
    low_m: float
    high_m: float

    def node(self, direction: Direction) -> str:
        return self.high_node if direction == 1 else self.low_node

    def end_m(self, direction: Direction) -> float:
        return self.high_m if direction == 1 else self.low_m


@dataclass(frozen=True)
class Stretch:
    """Part of one track, as written. A single place is a stretch of no length."""

    track: str  # empty where the layout has only one
    low_m: float
    high_m: float
    place: Place = field(compare=False)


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

    def __init__(self, plans: Names[TrackPlan]) -> None:
        self._declared = plans
        self.tracks = {
            name.casefold(): Track(
                name,
                plan.low_node.casefold(),
                plan.high_node.casefold(),
                plan.start_m,
                plan.start_m + plan.length_m,
            )
            for name, plan in plans.items()
        }
        self._leaving: dict[tuple[str, Direction], list[Track]] = defaultdict(list)
        for track in self.tracks.values():
            for direction in BOTH_WAYS:
                self._leaving[track.node(opposite(direction)), direction].append(track)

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

    def onward(self, track: Track, direction: Direction) -> list[Track]:
        """The tracks that a train can run on to. None at the edge of the layout."""
        return self._leaving.get((track.node(direction), direction), [])

    def ahead(self, track: Track, at_m: float, direction: Direction) -> dict[Track, float]:
        """For each track beyond this one, how far it is by the shortest way to where a train enters it."""
        found: dict[Track, float] = {}
        frontier = [((track.end_m(direction) - at_m) * direction, track.name, track)]
        while frontier:
            distance_m, _, behind = heappop(frontier)
            for each in self.onward(behind, direction):
                if each not in found:
                    found[each] = distance_m
                    heappush(frontier, (distance_m + each.high_m - each.low_m, each.name, each))
        return found

    def distance_m(self, track: Track, at_m: float, direction: Direction, to: Stretch) -> float | None:
        """How far ahead a place lies, if it does."""
        goal = self.track_of(to)
        if goal is track and (to.low_m - at_m) * direction >= 0:
            return (to.low_m - at_m) * direction
        entry_m = self.ahead(track, at_m, direction).get(goal)
        return None if entry_m is None else entry_m + abs(to.low_m - goal.end_m(opposite(direction)))

    def directions_to(self, track: Track, node: str) -> list[Direction]:
        """The ways in which a node can be reached. On a loop there are two, and the nearer end decides."""
        node = node.casefold()
        return [way for way in BOTH_WAYS if track.node(way) == node] or [
            way for way in BOTH_WAYS if any(each.node(way) == node for each in self.ahead(track, 0, way))
        ]

    def is_unclear(self, where: Stretch, node: str) -> bool:
        """Whether the node lies both ways from the place, or neither. False if the place is itself wrong."""
        return self.has(where) and len(self.directions_to(self.track_of(where), node)) != 1

    def entrances(self) -> list[tuple[Stretch, Direction]]:
        """The open ends of the layout, each with the way that leads in."""
        return [
            (Stretch(track.name, track.end_m(way), track.end_m(way), Place("")), opposite(way))
            for track in self.tracks.values()
            for way in BOTH_WAYS
            if not self.onward(track, way)
        ]

    @property
    def nodes(self) -> set[str]:
        return {track.node(way) for track in self.tracks.values() for way in BOTH_WAYS}
