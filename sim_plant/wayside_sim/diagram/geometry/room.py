"""Finds room for each name, clear of the tracks, the symbols and the other names."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, pairwise, product
from math import ceil, dist
from typing import NamedTuple

XY = tuple[float, float]
LETTER_WIDTH, LINE_HEIGHT = 7.3, 14  # of a monospace font of 12 pixels
_CELL = 40
_NEAR = sorted(product(range(-64, 65, 8), range(-40, 41, 5)), key=lambda by: abs(by[0]) + 2 * abs(by[1]))


class Box(NamedTuple):
    """A rectangle, with y downward."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )

    @property
    def centre(self) -> XY:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def nearest(self, x: float, y: float) -> XY:
        """Its point that is nearest to that one."""
        return min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)


def holding(points: Iterable[XY], margin: float = 0) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)


def around(x: float, y: float, width: float, height: float) -> Box:
    return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def text_width(text: str) -> float:
    return LETTER_WIDTH * len(text) + 8


class Room:
    """What is taken of the drawing."""

    def __init__(self) -> None:
        self._taken: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)

    def take(self, box: Box) -> None:
        for cell in _cells(box):
            self._taken[cell].append(box)

    def take_line(self, points: Sequence[XY], width: float) -> None:
        for (x1, y1), (x2, y2) in pairwise(points):
            steps = 1 if y1 == y2 else ceil(dist((x1, y1), (x2, y2)) / 3)
            along = (
                (x1 + (x2 - x1) * step / steps, y1 + (y2 - y1) * step / steps) for step in range(steps + 1)
            )
            for pair in pairwise(along):
                self.take(holding(pair, width / 2))

    def place(
        self, width: float, height: float, centres: Sequence[XY], allowed: Callable[[Box], bool] = bool
    ) -> Box:
        """At the first of the centres that is free, or else as near to one of them as there is room."""
        boxes = (around(x + dx, y + dy, width, height) for dx, dy in _nudges() for x, y in centres)
        box = next(box for box in boxes if allowed(box) and self._is_free(box))
        self.take(box)
        return box

    def _is_free(self, box: Box) -> bool:
        return not any(box.overlaps(each) for cell in _cells(box) for each in self._taken.get(cell, ()))


def _nudges() -> Iterator[XY]:
    """Ever farther off, with no end, so that there is always room."""
    yield from _NEAR
    for ring in count(4):
        yield from product((0, -16 * ring, 16 * ring), (-13 * ring, 13 * ring, 0))


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    left, top, right, bottom = (int(each // _CELL) for each in box)
    return product(range(left, right + 1), range(top, bottom + 1))
