"""The corners of every track in the drawing, and the point at which any place on a track is drawn."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice, pairwise, starmap
from math import dist, inf
from typing import NamedTuple

from wayside_sim.diagram.geometry.columns import set_columns
from wayside_sim.diagram.geometry.lanes import Line, set_lanes
from wayside_sim.diagram.geometry.network import Edge, Network, Point
from wayside_sim.diagram.geometry.room import XY
from wayside_sim.diagram.geometry.shapes import Corner
from wayside_sim.plant.track import Track

LANE = 66
BEND = 56  # the width in which a track moves over by one lane
LEVEL = 20  # of level track after a bend, before anything stands on it
STEP = 36  # of level track before a line moves over to another row, for a signal or a switch
_TURN = 16
_END_ROOM = 50  # beyond the end of a line, for its name


class Spot(NamedTuple):
    """A point on a track, and the step of length 1 in which the track's distances grow there."""

    x: float
    y: float
    dx: float
    dy: float


class Tracks:
    """Lays out a network whose edges have their least widths. `lane` is how far apart two lines lie."""

    def __init__(self, network: Network, lane: float) -> None:
        set_columns(network)
        lines, owners = set_lanes(network)
        _clear_bends(network, lines, owners)
        self._lines = lines
        self.corners: dict[Edge, list[XY]] = {}
        lane_y = {edge: float(line.lane * LANE) for line in lines for edge in line.edges}
        for line in lines:
            posts = _posts(line, owners)
            for edge, corners in _slanted(line, posts) if posts else _level(line, owners, lane_y):
                self.corners[edge] = [(round(x, 1), round(y * lane / LANE, 1)) for x, y in corners]
        self.courses: dict[Track, list[Corner]] = {track: [] for track in network.graph.tracks.values()}
        for edge in sorted(network.edges, key=lambda edge: min(edge.from_m, edge.to_m)):
            course = self.courses[edge.track]
            course += sorted(_measured(edge, self.corners[edge]))[bool(course) :]

    def outline(self, track: Track, low_m: float, high_m: float) -> tuple[XY, ...]:
        """From the lower distance to the higher."""
        inner = ((x, y) for at_m, x, y in self.courses[track] if low_m < at_m < high_m)
        return self.spot(track, low_m)[:2], *inner, self.spot(track, high_m)[:2]

    def spot(self, track: Track, at_m: float, *, from_below: bool = False) -> Spot:
        """The track may bend there, so one says from which side to look."""
        course = self.courses[track]
        after = (bisect_left if from_below else bisect_right)(course, at_m, key=lambda corner: corner.at_m)
        after = min(max(after, 1), len(course) - 1)
        (low_m, x1, y1), (high_m, x2, y2) = course[after - 1 : after + 1]
        share = min(max((at_m - low_m) / (high_m - low_m), 0), 1)
        x, y = x1 + (x2 - x1) * share, y1 + (y2 - y1) * share
        return Spot(round(x, 1), round(y, 1), *_unit((x1, y1), (x2, y2)))

    def bridges(self) -> Iterator[Spot]:
        """Where two tracks cross that do not meet. The flatter is on top. A scissors is on the level."""
        parts = [
            (*pair, line)
            for line in self._lines
            for edge in line.edges
            for pair in pairwise(self.corners[edge])
        ]
        parts.sort(key=lambda part: part[0][0])
        for number, (start, end, line) in enumerate(parts):
            for first, last, other in islice(parts, number + 1, None):
                if first[0] >= end[0]:
                    break
                if other not in line.twins and (at := _crossing(start, end, first, last)):
                    yield Spot(*at, *max(_unit(start, end), _unit(first, last)))


def _crossing(start: XY, end: XY, first: XY, last: XY) -> XY | None:
    """Of two straight lines, unless they share an end."""
    (dx, dy), (ex, ey), (fx, fy) = (
        (b[0] - a[0], b[1] - a[1]) for a, b in ((start, end), (first, last), (start, first))
    )
    if not (turn := dx * ey - dy * ex) or {start, end} & {first, last}:
        return None
    share, other_share = (fx * ey - fy * ex) / turn, (fx * dy - fy * dx) / turn
    return (start[0] + dx * share, start[1] + dy * share) if 0 < share <= 1 and 0 < other_share <= 1 else None


def _measured(edge: Edge, corners: Sequence[XY]) -> Iterator[Corner]:
    """Its metres are spread evenly over what is drawn of it."""
    *drawn, whole = accumulate(starmap(dist, pairwise(corners)), initial=0.0)
    for so_far, corner, following in zip(drawn, corners, corners[1:], strict=False):
        if corner != following:
            yield Corner(edge.from_m + (edge.to_m - edge.from_m) * so_far / whole, *corner)
    yield Corner(edge.to_m, *corners[-1])


def _bend_width(lanes: float) -> float:
    return float(BEND * lanes**0.5)


def _clear_bends(network: Network, lines: Sequence[Line], owners: Mapping[Point, Line]) -> None:
    """Widens the whole plan where a bend over several lanes would brush the end of a line between."""
    level = [line for line in lines if not line.is_slanted]
    for line in level:
        for end, inward in ((line.left, 1), (line.right, -1)):
            top, bottom = sorted((line.lane, owners.get(end, line).lane))
            between = (other for other in level if top < other.lane < bottom)
            gaps = (((other.left if inward > 0 else other.right).x - end.x) * inward for other in between)
            lacking = (
                _bend_width(bottom - top) + _END_ROOM - min((gap for gap in gaps if gap > 0), default=inf)
            )
            if lacking > 0:
                for point in [each for each in network.points if (each.x - end.x) * inward > 0]:
                    point.x += inward * lacking


def _unit(start: XY, end: XY) -> XY:
    length = dist(start, end) or 1.0
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def _posts(line: Line, owners: Mapping[Point, Line]) -> list[XY]:
    """What a slanted line runs through: its ends, and the diamond of a scissors. Nothing for a level line."""
    inner = [edge.right for edge in line.edges[:-1] if edge.right.is_marked or not edge.right.is_plain]
    posts = [(each.x, float(owners.get(each, line).lane * LANE)) for each in (line.left, *inner, line.right)]
    ys = [y for _, y in posts]
    is_crossing = len(inner) == 1 and inner[0].is_diamond and ys[0] - ys[1] == ys[1] - ys[2] in (LANE, -LANE)
    return posts if line.is_slanted or is_crossing else []


def _slanted(line: Line, posts: Sequence[XY]) -> Iterator[tuple[Edge, list[XY]]]:
    for edge in line.edges:
        (x1, y1), (x2, y2) = next(pair for pair in pairwise(posts) if edge.left.x < pair[1][0])
        yield edge, [(end.x, y1 + (y2 - y1) * (end.x - x1) / (x2 - x1)) for end in (edge.left, edge.right)]


def _level(
    line: Line, owners: Mapping[Point, Line], lane_y: Mapping[Edge, float]
) -> Iterator[tuple[Edge, list[XY]]]:
    y = float(line.lane * LANE)
    for edge in line.edges:
        bends = sum(owners.get(end, line) is not line for end in (edge.left, edge.right))
        room = (edge.right.x - edge.left.x - LEVEL - STEP * edge.left.is_step) / (bends or 1)
        left, right = (
            _turn(end, y, way, lane_y) if end.is_turn else _bend(end, y, way, owners[end].lane * LANE, room)
            for end, way in ((edge.left, 1), (edge.right, -1))
        )
        if edge.left.is_step and edge.left.right[0] is edge:
            left = [left[0], *((x + STEP, y) for x, y in left)]
        yield edge, [*left, *right[::-1]]


def _bend(end: Point, y: float, inward: int, end_y: float, room: float) -> Sequence[XY]:
    if end_y == y:
        return [(end.x, y)]
    return [(end.x, end_y), (end.x + inward * min(room, _bend_width(abs(end_y - y) / LANE)), y)]


def _turn(end: Point, y: float, inward: int, lane_y: Mapping[Edge, float]) -> Sequence[XY]:
    middle_y = sum(lane_y[edge] for edge in (*end.left, *end.right)) / 2
    return [(end.x, middle_y), (end.x, y + (_TURN if middle_y > y else -_TURN)), (end.x + inward * _TURN, y)]
