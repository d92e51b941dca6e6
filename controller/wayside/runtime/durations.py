"""How often something took how long. It is cheap enough for the scan process to keep."""

from bisect import bisect_left
from dataclasses import dataclass, field

BOUNDS_US = tuple(step * 10**power for power in range(2, 7) for step in (1, 2, 5))


@dataclass(slots=True)
class Durations:
    """A histogram. Each count is of those up to its bound, and the last of those beyond all."""

    counts: list[int] = field(default_factory=lambda: [0] * (len(BOUNDS_US) + 1))
    total_us: int = 0

    def add(self, took_us: int) -> None:
        self.counts[bisect_left(BOUNDS_US, took_us)] += 1
        self.total_us += took_us
