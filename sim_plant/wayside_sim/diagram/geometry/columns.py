"""Gives each point its x. Every edge gets the width that it needs, and the long tracks take up the slack."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from math import inf
from typing import NamedTuple

from wayside_sim.diagram.geometry.network import Edge, Network, Point, runs_from

_PASSES = 6
_NEAR_EDGE = 200


class _Spring(NamedTuple):
    """Plain line between two points that are not plain."""

    left: Point
    right: Point
    min_width: float
    pull: float

    @property
    def slack(self) -> float:
        return self.right.x - self.left.x - self.min_width


def set_columns(network: Network) -> None:
    runs = list(runs_from((edge for edge in network.edges if not edge.left.is_plain), plain_only=True))
    column = _lined_up(network, runs)
    at: defaultdict[Point, list[_Spring]] = defaultdict(list)
    for run in runs:
        pull = 1 / (1 + sum(edge.length_m for edge in run))
        ends = column[run[0].left], column[run[-1].right]
        spring = _Spring(*ends, sum(edge.min_width for edge in run), pull)
        for end in ends:
            at[end].append(spring)
    order = _left_to_right(runs, column)
    for point in order:
        point.x = max(
            (each.left.x + each.min_width for each in at[point] if each.right is point), default=0.0
        )
    for _ in range(_PASSES):
        if not sum(_shift(point, way, at) for way in (1, -1) for point in order[::-way]):
            break
    for point, leader in column.items():
        point.x = leader.x
    _trim_ends(point for point in column if not point.is_road)
    for run in runs:
        x, metres = run[0].left.x, sum(edge.length_m for edge in run)
        slack = run[-1].right.x - x - sum(edge.min_width for edge in run)
        for edge in run[:-1]:
            edge.right.x = x = x + edge.min_width + slack * edge.length_m / metres


def _left_to_right(runs: Sequence[list[Edge]], column: Mapping[Point, Point]) -> list[Point]:
    sorter: TopologicalSorter[Point] = TopologicalSorter()
    for run in runs:
        sorter.add(column[run[-1].right], column[run[0].left])
    return list(sorter.static_order())


def _lined_up(network: Network, runs: Sequence[list[Edge]]) -> dict[Point, Point]:
    """For each point, the one whose x it takes: a road is straight, unless the tracks do not allow it."""
    column = {end: end for run in runs for end in (run[0].left, run[-1].right)}
    for first, *others in network.roads.values():
        for other in others:
            tried = {point: column[first] if own is column[other] else own for point, own in column.items()}
            with suppress(CycleError):
                _left_to_right(runs, tried)
                column = tried
    return column


def _trim_ends(points: Iterable[Point]) -> None:
    """Lines that end near the edge of the drawing run right up to it."""
    every = list(points)
    left, right = min((each.x for each in every), default=0), max((each.x for each in every), default=0)
    for point in every:
        if len(point.left) + len(point.right) == 1:
            edge = right if point.left else left
            point.x = edge if abs(edge - point.x) < _NEAR_EDGE else point.x


def _shift(first: Point, way: int, at: dict[Point, list[_Spring]]) -> bool:
    """Moves a point, with all that it pushes, if that shortens more than it stretches."""
    moved, pending = {first: None}, [first]
    while pending:
        point = pending.pop()
        for spring in at[point]:
            behind, ahead = (spring.left, spring.right)[::way]
            if behind is point and spring.slack < 0.01 and ahead not in moved:
                moved[ahead] = None
                pending.append(ahead)
    gain, room = 0.0, inf
    for spring in (each for point in moved for each in at[point]):
        behind, ahead = (spring.left, spring.right)[::way]
        if ahead not in moved:
            gain, room = gain + spring.pull, min(room, spring.slack)
        elif behind not in moved:
            gain -= spring.pull
    if gain < 1e-9:
        return False
    for point in moved:
        point.x += way * room
    return True
