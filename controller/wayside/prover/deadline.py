"""Time limits, and how they are shared out."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

GRACE_S = 2  # allowed past the time limit, to present what was found


class Undecided(Exception):
    """The solver ran out of time, or gave up."""


class Deadline(NamedTuple):
    """The moment at which to stop, by the wall clock or in processor time."""

    end: float
    clock: Callable[[], float]

    @classmethod
    def after(cls, seconds: float, clock: Callable[[], float] = time.monotonic) -> "Deadline":
        return cls(clock() + seconds, clock)

    @property
    def left_s(self) -> float:
        return self.end - self.clock()

    @property
    def passed(self) -> bool:
        return self.left_s <= 0

    def share(self, fraction: float, max_s: float = math.inf, min_s: float = -math.inf) -> "Deadline":
        """The deadline for a step that may use this fraction of the time left."""
        return self.after(max(min_s, min(fraction * self.left_s, max_s)), self.clock)
