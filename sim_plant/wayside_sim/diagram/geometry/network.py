"""The tracks as a graph in which every edge runs from left to right, and no path comes back on itself."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, product
from math import inf
from typing import NamedTuple

from wayside_sim.plant.equipment.diamond import DiamondPlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import Direction, Heading, Stretch, Track, opposite, to_mm

Cut = str | tuple[Track, float]  # a node at which tracks join, or any other place
_SHEET: Cut = ""  # stands for the drawing, whose left is known
_MAX_TRIES = 40


@dataclass(eq=False)
class Point:
    """A cut, a marked place, a diamond, or a turn where the line comes back."""

    is_turn: bool = False
    is_diamond: bool = False
    is_marked: bool = False  # a symbol stands at it that needs level track
    is_road: bool = False
    is_step: bool = False  # the line moves over to another row
    left: list["Edge"] = field(default_factory=list)  # on each side, the straight track is the first
    right: list["Edge"] = field(default_factory=list)
    x: float = 0.0

    @property
    def is_plain(self) -> bool:
        return len(self.left) == len(self.right) == 1 and not self.is_road


@dataclass(eq=False)
class Edge:
    """Part of a track, with `from_m` at its left."""

    track: Track
    from_m: float
    to_m: float
    left: Point
    right: Point
    row: int | None = None
    min_width: float = 0.0

    @property
    def length_m(self) -> float:
        return abs(self.to_m - self.from_m)

    @property
    def sense(self) -> Direction:
        """The direction on its track that is drawn to the right."""
        return 1 if self.from_m < self.to_m else -1

    def bends_at(self, end: Point) -> bool:
        return end.right[0] is not self or end.is_step if end is self.left else end.left[0] is not self


class _Link(NamedTuple):
    """An edge before it is turned. Each end is a cut, and which side of the cut it is on."""

    track: Track
    low_m: float
    high_m: float
    ends: tuple[tuple[Cut, bool], tuple[Cut, bool]]


class _Sides:
    """Groups of cuts in which it is settled which side of each cut is its left."""

    def __init__(self) -> None:
        self._above: dict[Cut, tuple[Cut, bool]] = {}
        self._sizes: Counter[Cut] = Counter()

    def find(self, cut: Cut, side: bool) -> tuple[Cut, bool]:
        """The group, and that side as one of the group's two."""
        while cut in self._above:
            cut, mirrored = self._above[cut]
            side ^= mirrored
        return cut, side

    def join(self, *facing: tuple[Cut, bool]) -> None:
        """Makes one of two sides a left and the other a right, unless that is settled."""
        ends = (self.find(*end) for end in facing)
        (small, one), (large, other) = sorted(ends, key=lambda end: self._sizes[end[0]])
        if small != large:
            self._above[small] = large, one == other
            self._sizes[large] += self._sizes[small] + 1


class Network:
    """The graph. `marks` has, by track, the distances at which something is drawn, to the millimetre.

    `alike` says of some diamonds whether the distances of their two tracks grow the same way in the drawing.
    """

    def __init__(
        self,
        layout: Layout,
        marks: Mapping[Track, set[float]],
        diamonds: Sequence[DiamondPlan] = (),
        alike: Mapping[str, bool] | None = None,
    ) -> None:
        self.graph, self._rows = layout.graph, layout.diagram.rows
        self.edges: list[Edge] = []
        self.diamonds: dict[str, Point] = {}
        self.roads: dict[str, list[Point]] = {}  # where each crosses the tracks
        self._at: defaultdict[Cut, Point] = defaultdict(Point)
        self._cuts = {
            track: {to_mm(track.low_m), to_mm(track.high_m), *marks.get(track, ())}
            for track in self.graph.tracks.values()
        }
        sides = _Sides()
        for node in layout.diagram.left:
            track, way = self.graph.leaving[node.text.casefold()][0]
            sides.join(self._end(track, Heading(track, way).entry_m, way), (_SHEET, False))
        for diamond in diamonds:
            one, other = map(self._cut_anew, diamond.covers)
            self._at[one] = self._at[other] = self.diamonds[diamond.name] = Point(is_diamond=True)
            if alike and diamond.name in alike:
                sides.join((one, False), (other, alike[diamond.name]))
        self._turn_links(sides)
        self.points = list(dict.fromkeys(end for edge in self.edges for end in (edge.left, edge.right)))
        self._put_straight_first()
        self._find_steps()

    def point_at(self, track: Track, at_m: float) -> Point:
        """Of a marked place, or of the end of a track."""
        return self._at[self._end(track, at_m, -1 if to_mm(at_m) == to_mm(track.high_m) else 1)[0]]

    def _cut_anew(self, ground: Stretch) -> Cut:
        """Near the middle of the ground, where nothing else is drawn."""
        track, middle_m = self.graph.track_of(ground), (ground.low_m + ground.high_m) / 2
        cuts = sorted(self._cuts[track])
        low_m, high_m = next((pair for pair in pairwise(cuts) if middle_m < pair[1]), cuts[-2:])
        at_m = to_mm(middle_m) if low_m < to_mm(middle_m) < high_m else (low_m + high_m) / 2
        self._cuts[track].add(at_m)
        return track, at_m

    def _end(self, track: Track, at_m: float, onward: Direction) -> tuple[Cut, bool]:
        """The cut from which the track runs on that way, and on which side of the cut it does so."""
        step = Heading(track, onward)
        if to_mm(step.entry_m) != to_mm(at_m):
            return (track, at_m), onward == 1
        if not self.graph.beyond(*step.back):
            return (track, to_mm(at_m)), onward == 1
        node = step.back.node
        return node, step in self.graph.beyond(*self.graph.leaving[node][0].back)

    def _turn_links(self, sides: _Sides) -> None:
        """Most of the line runs as it is written, unless the layout says which end is left."""
        links = [
            _Link(track, low_m, high_m, (self._end(track, low_m, 1), self._end(track, high_m, -1)))
            for track, cuts in self._cuts.items()
            for low_m, high_m in pairwise(sorted(cuts))
        ]
        # The longest come last, so that it is they that turn back where a loop needs one to.
        links.sort(key=lambda link: link.high_m - link.low_m)
        for link in links:
            sides.join(*link.ends)
        rightward: defaultdict[tuple[Cut, bool], float] = defaultdict(float)
        rightward[sides.find(_SHEET, True)] = inf
        for link in links:
            rightward[sides.find(*link.ends[0])] += round(link.high_m - link.low_m) + 1
        for link in links:
            found = (sides.find(*end) for end in link.ends)
            low, high = (
                (rightward[at, side], side) > (rightward[at, not side], not side) for at, side in found
            )
            self._add(link, low_leads_right=low, high_leads_right=high)

    def _add(self, link: _Link, *, low_leads_right: bool, high_leads_right: bool) -> None:
        track, low_m, high_m, cuts = link
        low, high = (self._at[cut] for cut, _ in cuts)
        stops, ways = [low, high], [low_leads_right]
        if low_leads_right == high_leads_right:  # a reversing loop
            stops, ways = [low, Point(is_turn=True), high], [low_leads_right, not low_leads_right]
        elif _leads_to(*((high, low) if low_leads_right else (low, high))):  # an oval
            stops = [low, Point(is_turn=True), Point(is_turn=True), high]
            ways = [low_leads_right, not low_leads_right, low_leads_right]
        # What turns back lies in two rows, so the rest of its track takes the hint.
        row = self._rows.find(track.name) if len(ways) == 1 or len(self._cuts[track]) == 2 else None
        marks_m = [low_m + (high_m - low_m) * part / len(ways) for part in range(len(ways))] + [high_m]
        for ends, ends_m, is_rightward in zip(pairwise(stops), pairwise(marks_m), ways, strict=True):
            order = 1 if is_rightward else -1
            (left, right), (from_m, to_m) = ends[::order], ends_m[::order]
            edge = Edge(track, from_m, to_m, left, right, row)
            self.edges.append(edge)
            left.right.append(edge)
            right.left.append(edge)

    def _put_straight_first(self) -> None:
        """The straight track keeps its row, or else is a switch's normal leg, or one track of a diamond."""
        forks = (self.graph.legs(fork) for forks in self.graph.forks.values() for fork in forks)
        reverse = {legs[1] for legs in forks if legs}
        listed = {track: number for number, track in enumerate(self._cuts)}

        def rank(edge: Edge, away: Direction, opposed: Sequence[Edge]) -> tuple[bool, bool, int, float]:
            keeps_row = edge.row is not None and any(each.row == edge.row for each in opposed)
            at_m, step = edge.from_m if away == edge.sense else edge.to_m, Heading(edge.track, 1)
            step = step if away == 1 else step.back
            is_reverse = step in reverse and to_mm(step.entry_m) == at_m
            return not keeps_row, is_reverse, listed[edge.track], at_m

        for point in self.points:
            left, right = point.left, point.right
            point.left = sorted(left, key=lambda edge: rank(edge, opposite(edge.sense), right))
            point.right = sorted(right, key=lambda edge: rank(edge, edge.sense, left))

    def _find_steps(self) -> None:
        firsts = [edge for edge in self.edges if not edge.left.left or edge.bends_at(edge.left)]
        for run in list(runs_from(firsts, plain_only=False)):
            for before, edge in pairwise(edge for edge in run if edge.row is not None):
                edge.left.is_step = edge.row != before.row


def plainest_network(layout: Layout, marks: Mapping[Track, set[float]]) -> Network:
    """The layout does not say which way round two lines cross, so this takes what needs the fewest turns."""

    def turns(network: Network) -> int:
        return sum(point.is_turn for point in network.points)

    diamonds = [each for each in layout.equipment if isinstance(each, DiamondPlan)]
    alike: dict[str, bool] = {}
    best = Network(layout, marks, diamonds)
    for diamond, is_alike in islice(product(diamonds, (True, False)), _MAX_TRIES):
        tried = alike | {diamond.name: is_alike}
        if turns(best) and turns(other := Network(layout, marks, diamonds, tried)) < turns(best):
            best, alike = other, tried
    return best


def _leads_to(start: Point, goal: Point) -> bool:
    seen, pending = {start}, [start]
    while pending and goal not in seen:
        fresh = {edge.right for edge in pending.pop().right} - seen
        seen |= fresh
        pending += fresh
    return goal in seen


def runs_from(edges: Iterable[Edge], *, plain_only: bool) -> Iterator[list[Edge]]:
    """Each edge with those that go straight on from it: over plain points only, or over switches too."""

    def goes_on(edge: Edge) -> bool:
        end = edge.right
        return end.is_plain if plain_only else bool(end.right) and not (edge.bends_at(end) or end.is_step)

    for edge in edges:
        run = [edge]
        while goes_on(run[-1]):
            run.append(run[-1].right.right[0])
        yield run
