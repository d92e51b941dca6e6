"""What every method of solving is given, and what it may give back."""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

Answer = bool | Fraction


class Undecided(Exception):
    """The solver ran out of time, or gave up."""


class Budget(NamedTuple):
    """Counted in processor time unless told otherwise, so that a busy machine wastes no try."""

    end: float
    clock: Callable[[], float] = time.process_time

    @property
    def left_s(self) -> float:
        return self.end - self.clock()

    def share(self, fraction: float) -> "Budget":
        return self._replace(end=self.end - (1 - fraction) * self.left_s)


class Row(NamedTuple):
    given: dict[int, Answer]  # by the slice's term
    restart: bool  # before this scan


Run = tuple[Row, ...]
