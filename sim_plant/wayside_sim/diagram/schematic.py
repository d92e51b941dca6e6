"""Places on the tracks as points in the diagram. It is not to scale: long plain stretches are shortened."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from wayside_sim.diagram.lanes import lay_out
from wayside_sim.plant.equipment.plan import Plan
from wayside_sim.plant.equipment.switch import SwitchPlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import Stretch, Track

Point = tuple[float, float]
LEAST_WIDTH = 1200
LANE = 56
_BEND = 64  # the width in which a track moves over by one lane
_SHORTENING = 0.45  # a stretch is drawn as long as this power of its length


def stretches_of(plan: Plan) -> Iterator[Stretch]:
    for value in vars(plan).values():
        yield from (
            each for each in (value if isinstance(value, tuple) else (value,)) if isinstance(each, Stretch)
        )


class Schematic:
    def __init__(self, layout: Layout, lane: int = LANE) -> None:
        graph, reverse_legs = layout.graph, defaultdict(set)
        for plan in layout.equipment:
            if isinstance(plan, SwitchPlan):
                reverse_legs[plan.node.casefold()].add(plan.reverse.casefold())
        self.laid, self._lane = lay_out(graph, reverse_legs), lane
        marks = {(track, at_m) for track in self.laid for at_m in (track.low_m, track.high_m)}
        for each in (stretch for plan in layout.equipment for stretch in stretches_of(plan)):
            marks |= {(graph.track_of(each), each.low_m), (graph.track_of(each), each.high_m)}
        self._marks_m = sorted({round(self._along_m(*mark), 1) for mark in marks})
        widths = [self._weight(low_m, high_m) for low_m, high_m in pairwise(self._marks_m)]
        self.width = max(LEAST_WIDTH, 30 * len(widths))
        self._marks_x = [x * self.width / (sum(widths) or 1) for x in accumulate(widths, initial=0)]
        self._corners = {track: self._shape(track) for track in self.laid}
        self.height = max((y for corners in self._corners.values() for _, y in corners), default=0)

    def x(self, track: Track, at_m: float) -> float:
        return float(np.interp(self._along_m(track, at_m), self._marks_m, self._marks_x))

    def point(self, track: Track, at_m: float) -> Point:
        return self.point_at(track, self.x(track, at_m))

    def point_at(self, track: Track, x: float) -> Point:
        xs, ys = zip(*self._corners[track], strict=True)
        return round(x, 1), round(float(np.interp(x, xs, ys)), 1)

    def path(self, track: Track, low_m: float, high_m: float) -> list[Point]:
        low, high = self.point(track, low_m), self.point(track, high_m)
        return [low, *(each for each in self._corners[track] if low[0] < each[0] < high[0]), high]

    def _weight(self, low_m: float, high_m: float) -> float:
        """There is most to show where a track changes lanes, and least beyond the last equipment."""
        middle_m = (low_m + high_m) / 2
        busy = any(
            len(set(lanes)) > 1 and low < middle_m < high for low, high, lanes, _ in self.laid.values()
        )
        outermost = low_m == self._marks_m[0] or high_m == self._marks_m[-1]
        return float((high_m - low_m) ** _SHORTENING) * (2 if busy else 0.6 if outermost else 1)

    def _along_m(self, track: Track, at_m: float) -> float:
        """A track that is shorter than its neighbour is stretched in the middle, so that its ends line up."""
        laid, third_m = self.laid[track], (track.high_m - track.low_m) / 3
        own, drawn = ((on.low_m, on.low_m + third_m, on.high_m - third_m, on.high_m) for on in (track, laid))
        return float(np.interp(at_m, own, drawn))

    def _shape(self, track: Track) -> Sequence[Point]:
        low, own, high = self.laid[track].lanes
        left, right = self.x(track, track.low_m), self.x(track, track.high_m)
        corners = [(left, low), (right, high)]
        if own is not None:
            first, last = (min(_BEND * abs(own - end), (right - left) / 3) for end in (low, high))
            corners[1:1] = [(left + first, own), (right - last, own)]
        return [(round(x, 1), lane * self._lane) for x, lane in dict.fromkeys(corners)]
