"""Puts each straight line in a lane, so that few tracks cross where the layout has no diamond."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from wayside_sim.diagram.geometry.network import Edge, Network, Point, runs_from

_GAP = 70  # between two lines in one lane, for the names at their ends
_MAX_TRIES, _WORK = 30, 3000  # a large plan gets fewer tries
_PASSES = 4
_AGAINST_A_HINT = 1000  # costs as much as this many crossings


@dataclass(eq=False)
class Line:
    """Edges that go straight on from one another. Its ends may bend over to other lines."""

    edges: list[Edge]
    ties: list[tuple["Line", float]] = field(default_factory=list)  # the lines that it joins, and at what x
    # For each diamond on it, the two halves of the other track, which belong on opposite sides of it.
    halves: list[tuple["Line", "Line"]] = field(default_factory=list)
    twins: set["Line"] = field(default_factory=set)  # links that may share its room, as in a scissors
    row: int | None = None  # as the layout hints
    lane: int = 0
    is_slanted: bool = False  # it runs straight across between two lines, and needs no lane

    @property
    def left(self) -> Point:
        return self.edges[0].left

    @property
    def right(self) -> Point:
        return self.edges[-1].right

    def meets(self, other: "Line") -> bool:
        return self.left.x < other.right.x + _GAP and other.left.x < self.right.x + _GAP

    def belongs_above(self, other: "Line") -> bool:
        return self.row is not None and other.row is not None and self.row < other.row


def set_lanes(network: Network) -> tuple[list[Line], dict[Point, Line]]:
    """The lines, and for each point but a turn the line in whose lane it is."""
    firsts = (edge for edge in network.edges if not edge.left.left or edge.bends_at(edge.left))
    lines = [
        Line(run, row=next((edge.row for edge in run if edge.row is not None), None))
        for run in runs_from(firsts, plain_only=False)
    ]
    of_edge = {edge: line for line in lines for edge in line.edges}
    owners = {}
    for point in network.points:
        own, *others = dict.fromkeys(of_edge[edge] for edge in (*point.left, *point.right))
        for other in others:
            own.ties.append((other, point.x))
            other.ties.append((own, point.x))
        if point.is_diamond and len(others) == 2:
            own.halves.append((others[0], others[1]))
        if not point.is_turn:
            owners[point] = own
    for points in network.roads.values():
        for own, other in pairwise(dict.fromkeys(owners[point] for point in points)):
            own.ties.append((other, points[0].x))
            other.ties.append((own, points[0].x))
    links = [line for line in lines if _is_bare(line)]
    for line in links:
        line.twins = {other for other in links if _side_by_side(line, other, owners)}
    order = _upright(_best_order(lines), network) if lines else []
    rank = {line: number for number, line in enumerate(order)}
    for line in order:
        line.is_slanted = _can_slant(line, order, rank, owners)
    _pack([line for line in order if not line.is_slanted])
    return lines, owners


def _best_order(lines: Sequence[Line]) -> list[Line]:
    """From the top to the bottom. The seed is fixed, so a layout is always drawn the same."""
    rng, best = random.Random(0), None
    near = {line: {other for other in lines if line.meets(other)} for line in lines}
    hinted = [line for line in lines if line.row is not None]
    for line in hinted:
        near[line].update(hinted)
    for attempt in range(max(1, min(_MAX_TRIES, _WORK // len(lines)))):
        order: list[Line] = []
        turns = _outward(lines, rng if attempt else None)
        for line in turns * _PASSES:
            _sift(line, order, near[line])
        rank = {line: number for number, line in enumerate(order)}
        cost = sum(_cost_around(line, near[line], rank) for line in order)
        if best is None or cost < best[0]:
            best = cost, order
        if not cost:
            break
    assert best
    return best[1]


def _upright(order: Sequence[Line], network: Network) -> list[Line]:
    """Where no hint says otherwise, the tracks that the layout lists first are nearer the top."""
    listed = {track: number for number, track in enumerate(network.graph.tracks.values())}
    first = {line: min(listed[edge.track] for edge in line.edges) for line in order}
    groups: list[list[Line]] = []
    for start in sorted(order, key=first.__getitem__):
        if not any(start in group for group in groups):
            joined = set(_outward([start], None))
            groups.append([line for line in order if line in joined])
    for group in groups:
        offsets = (2 * group.index(line) - len(group) + 1 for line in sorted(group, key=first.__getitem__))
        if len({line.row for line in group} - {None}) < 2 and next(filter(None, offsets), 0) > 0:
            group.reverse()
    found = [line for group in groups for line in group]
    # The hinted lines take the places that they have between them in the order of their rows.
    hinted = iter(sorted((line for line in found if line.row is not None), key=lambda line: line.row or 0))
    return [line if line.row is None else next(hinted) for line in found]


def _outward(lines: Sequence[Line], rng: random.Random | None) -> list[Line]:
    """Each line after one that it joins. The longest is first, unless they are shuffled."""
    starts = (
        rng.sample(lines, len(lines)) if rng else sorted(lines, key=lambda each: each.left.x - each.right.x)
    )
    found: dict[Line, None] = {}
    for start in starts:
        pending = [start]
        while pending:
            if (line := pending.pop(rng.randrange(len(pending)) if rng else 0)) not in found:
                found[line] = None
                pending += [other for other, _ in line.ties]
    return list(found)


def _crosses(line: Line, x: float, *tied: Line) -> bool:
    """Whether the line is in the way of a tie at that x."""
    return line.left.x - 1 < x < line.right.x + 1 and line.twins.isdisjoint(tied)


def _cost_around(line: Line, near: set[Line], rank: dict[Line, int]) -> int:
    """How many ties cross the line, and how many of its diamonds look like a touch."""
    own = rank[line]
    crossings = sum(
        rank[other] < own < rank[far] and _crosses(line, x, other, far)
        for other in near
        for far, x in other.ties
    )
    return crossings + sum((rank[one] < own) == (rank[other] < own) for one, other in line.halves)


def _sift(line: Line, order: list[Line], near: set[Line]) -> None:
    """Moves a line down past each of the others, and leaves it where it crosses least."""
    if line in order:
        order.remove(line)
    rank = {each: number for number, each in enumerate(order)}
    ties = [(rank[far], x, far) for far, x in line.ties if far in rank]
    cost, best = 0.0, (0.0, 0)
    for number, other in enumerate(order):
        if other in near:
            cost += _AGAINST_A_HINT * (line.belongs_above(other) - other.belongs_above(line))
            for far, x, tied in ties:
                # Of two places that cross as many, the one nearer to its neighbours is better.
                cost += (_crosses(other, x, line, tied) + 0.001) * ((far < number) - (far > number))
            for beyond, x in other.ties:
                if beyond in rank and _crosses(line, x, other, beyond):
                    cost += 1 if rank[beyond] > number else -1
            for pair in other.halves:
                if line in pair and (half := pair[pair[0] is line]) in rank:
                    cost += 1 if rank[half] > number else -1
            for pair in line.halves:
                if other in pair and (half := pair[pair[0] is other]) in rank:
                    cost += -1 if rank[half] > number else 1
        if cost < best[0] + 1e-9:
            best = cost, number + 1
    order.insert(best[1], line)


def _is_bare(line: Line) -> bool:
    inner = (edge.right for edge in line.edges[:-1])
    return line.row is None and all(point.is_plain and not point.is_marked for point in inner)


def _ends(link: Line, owners: dict[Point, Line]) -> set[Line]:
    return {owners.get(link.left, link), owners.get(link.right, link)}


def _side_by_side(one: Line, other: Line, owners: dict[Point, Line]) -> bool:
    """Whether two bare links can both slant between the same two lines: in step, or as a scissors."""
    ends = _ends(one, owners)
    if one is other or len(ends - {one, other}) < 2 or ends != _ends(other, owners):
        return False
    in_step = (other.left.x - one.left.x) * (other.right.x - one.right.x) > 0
    return in_step or owners[one.left] is not owners[other.left]


def _can_slant(line: Line, order: Sequence[Line], rank: dict[Line, int], owners: dict[Point, Line]) -> bool:
    """Whether it is a bare link between a line above and a line below, with nothing in its way."""
    ranks = [rank[end] for end in _ends(line, owners)]
    if not min(ranks) < rank[line] < max(ranks) or not _is_bare(line):
        return False
    between = (other for other in order[min(ranks) + 1 : max(ranks)] if other is not line)
    in_the_way = (other for other in between if other not in line.twins)
    return not any(other.left.x < line.right.x and line.left.x < other.right.x for other in in_the_way)


def _pack(order: Sequence[Line]) -> None:
    """Lines that meet keep their order, and each lies as near as it can to those that it joins."""
    joined = {
        line: [
            end
            for far, _ in line.ties
            for end in ([each for each, _ in far.ties] if far.is_slanted else [far])
            if end is not line
        ]
        for line in order
    }
    above: dict[Line, list[Line]] = {line: [] for line in order}
    below: dict[Line, list[Line]] = {line: [] for line in order}
    for upper, lower in combinations(order, 2):
        if upper.meets(lower) or upper in joined[lower] or upper.belongs_above(lower):
            above[lower].append(upper)
            below[upper].append(lower)
    for line in order:
        line.lane = max((each.lane + 1 for each in above[line]), default=0)
    for _ in range(_PASSES):
        for line in reversed(order):
            lanes = sorted(each.lane for each in joined[line]) or [line.lane]
            highest = max((each.lane + 1 for each in above[line]), default=0)
            line.lane = min([max(highest, lanes[len(lanes) // 2]), *(each.lane - 1 for each in below[line])])
    _level_rows(order, above)
    used = {lane: number for number, lane in enumerate(sorted({line.lane for line in order}))}
    for line in order:
        line.lane = used[line.lane]


def _level_rows(order: Sequence[Line], above: dict[Line, list[Line]]) -> None:
    """Lowers the lines of each hinted row into one lane, but for those that would lie over one another."""
    for row in sorted({line.row for line in order if line.row is not None}):
        own = [line for line in order if line.row == row]
        free = [line for line in own if not any(other.row == row for other in above[line])]
        lane = max(line.lane for line in free)
        for line in order:
            line.lane = max([lane if line in free else line.lane, *(each.lane + 1 for each in above[line])])
