"""Makes a counterexample easy to read. Each edit is kept only if the engine still breaks the claim."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from wayside.files.quantities import SECOND_US
from wayside.files.values import Type, Value
from wayside.prover.replay import Claim, Rig
from wayside.trace.stimulus import Moment

Item = TypeVar("Item")
Cells = dict[tuple[int, int], tuple[Value, bool]]  # by row and column: a value and its validity
_ROUND_US = (SECOND_US, SECOND_US // 10, SECOND_US // 100, SECOND_US // 1000)


class Tidier:
    def __init__(self, rig: Rig, claim: Claim, deadline: float) -> None:
        self.rig, self.claim, self.deadline = rig, claim, deadline

    @property
    def rows(self) -> range:
        return range(len(self.claim.moments))

    def drop_scans(self) -> None:
        size = len(self.rows) // 2
        while size:
            for start in reversed(range(0, len(self.rows) - 1, size)):
                moments = self.claim.moments
                self._try(moments[:-1][:start] + moments[:-1][start + size :] + moments[-1:])
            size = size // 2 if size != 3 else 2  # a pulse is two scans

    def tidy(self) -> None:
        columns = range(len(self.rig.sources))
        self._as_many(self.rows, self._without_restarts)
        self._as_many(columns, lambda some: self._with(self._columns(some, self._rested)))
        for edit in (self._made_valid, self._as_before):
            cells = [(row, column) for column in self._stirred() for row in self.rows]
            self._as_many(cells, partial(self._with_each, edit))
        for column in self._stirred():
            self._round_numbers(column)
        self.drop_scans()
        for row in [*self.rows[1:], *self.rows[1:]]:  # a round gap may leave room to round an earlier one
            any(self._try(self._with_gap(row, gap_us)) for gap_us in self._round_gaps(row))

    def inputs_that_matter(self) -> list[int]:
        """The columns that are not at rest, and enough of the others for the remainder to be upset."""
        stirred, idle = self._stirred(), list[int]()
        pending = [[column for column in range(len(self.rig.sources)) if column not in stirred]]
        while pending and time.monotonic() < self.deadline:
            some = pending.pop()
            if self.rig.breaks([self.claim], self._with(self._columns(idle + some, self._upset))):
                idle += some
            elif len(some) > 1:
                pending += [some[: len(some) // 2], some[len(some) // 2 :]]
        untried = {column for some in pending for column in some}
        return sorted(set(range(len(self.rig.sources))) - set(idle) - untried)

    def _try(self, moments: list[Moment]) -> bool:
        if moments == self.claim.moments:
            return True
        if time.monotonic() > self.deadline or not (found := self.rig.breaks([self.claim], moments)):
            return False
        moments = moments[: found[self.claim]]
        origin_us = moments[0].now_us
        if origin_us or moments[0].restart:
            moved = [each._replace(now_us=each.now_us - origin_us) for each in moments]
            return self._try([moved[0]._replace(restart=False), *moved[1:]])
        self.claim.violate(moments)
        return True

    def _as_many(self, items: Sequence[Item], edited: Callable[[Sequence[Item]], list[Moment]]) -> None:
        """Edits all the items, or else as many of each half as it can."""
        if items and time.monotonic() < self.deadline and not self._try(edited(items)) and len(items) > 1:
            self._as_many(items[: len(items) // 2], edited)
            self._as_many(items[len(items) // 2 :], edited)

    def _without_restarts(self, rows: Sequence[int]) -> list[Moment]:
        return [
            each._replace(restart=False) if row in rows else each
            for row, each in enumerate(self.claim.moments)
        ]

    def _with(self, cells: Cells) -> list[Moment]:
        rows = [(list(each.values), list(each.valid)) for each in self.claim.moments]
        for (row, column), cell in cells.items():
            if row < len(rows):
                rows[row][0][column], rows[row][1][column] = cell
        return [
            moment._replace(values=tuple(values), valid=tuple(valid))
            for moment, (values, valid) in zip(self.claim.moments, rows, strict=True)
        ]

    def _columns(self, columns: Sequence[int], cell: Callable[[int], tuple[Value, bool]]) -> Cells:
        return {(row, column): cell(column) for column in columns for row in self.rows}

    def _rested(self, column: int) -> tuple[Value, bool]:
        return self.rig.resting[column], True

    def _upset(self, column: int) -> tuple[Value, bool]:
        value, type = self.rig.resting[column], self.rig.sources[column].type
        if type is Type.BOOL or type is Type.ARRAY:
            return (not value if type is Type.BOOL else value), True
        return max(self.rig.constants[type]) // 2 * 2 + 2 if value <= 0 else value * 0, True

    def _stirred(self) -> list[int]:
        return [
            column
            for column, resting in enumerate(self.rig.resting)
            if any(each.values[column] != resting or not each.valid[column] for each in self.claim.moments)
        ]

    def _with_each(
        self, edit: Callable[[Cells, int, int], None], places: Sequence[tuple[int, int]]
    ) -> list[Moment]:
        cells: Cells = {}
        for row, column in places:
            if row in self.rows:
                edit(cells, row, column)
        return self._with(cells)

    def _made_valid(self, cells: Cells, row: int, column: int) -> None:
        cells[row, column] = (self.claim.moments[row].values[column], True)

    def _as_before(self, cells: Cells, row: int, column: int) -> None:
        before = self.claim.moments[row - 1 if row else min(1, self.rows[-1])]
        cell = cells.get((row - 1, column), (before.values[column], before.valid[column]))
        if cell[1] or not self.claim.moments[row].valid[column]:
            cells[row, column] = cell

    def _round_numbers(self, column: int) -> None:
        type = self.rig.sources[column].type
        if type is Type.BOOL or type is Type.ARRAY:
            return
        for value in dict.fromkeys(each.values[column] for each in self.claim.moments):
            places = [
                (row, each) for row, each in enumerate(self.claim.moments) if each.values[column] == value
            ]
            digits = range(7) if type is Type.REAL else range(-6, 0)
            for rounded in dict.fromkeys(round(value, each) for each in digits):
                if self._try(
                    self._with({(row, column): (rounded, each.valid[column]) for row, each in places})
                ):
                    break

    def _round_gaps(self, row: int) -> Iterator[int]:
        """The neatest first."""
        if row in self.rows:
            gap_us = self.claim.moments[row].now_us - self.claim.moments[row - 1].now_us
            yield SECOND_US
            yield from (delay_us for delay_us in self.rig.delays_us[:20] if delay_us % SECOND_US == 0)
            for unit_us in _ROUND_US:
                yield from (
                    unit_us,
                    gap_us // unit_us * unit_us or unit_us,
                    -(-gap_us // unit_us) * unit_us or unit_us,
                )
            yield 0

    def _with_gap(self, row: int, gap_us: int) -> list[Moment]:
        moments = self.claim.moments
        shift_us = gap_us - (moments[row].now_us - moments[row - 1].now_us)
        return [*moments[:row], *(each._replace(now_us=each.now_us + shift_us) for each in moments[row:])]
