"""Scan times, second by second. They are noted whether or not anyone is looking."""

from collections import deque

from wayside.control.snapshot import Cycle
from wayside.files.quantities import SECOND_US
from wayside.runtime.durations import Durations
from wayside.services.attempt import Attempt

KEPT_S = 300


class ScanTimes:
    """The scan times of the last few minutes."""

    def __init__(self, attempt: Attempt) -> None:
        # For each second: its number, its scans, their total and their longest time, and overruns.
        self._seconds: deque[list[int]] = deque(maxlen=KEPT_S)
        self._overruns = int(attempt.mirror.status["SYS.OVERRUNS"])
        self.durations = Durations()  # of all the scans that this panel has seen
        attempt.follow(self._follow)

    def _follow(self, cycle: Cycle) -> None:
        if not cycle.status["SYS.RUNNING"]:
            return
        second, took_us = cycle.link_us // SECOND_US, int(cycle.status["SYS.SCAN_TIME"])
        self.durations.add(took_us)
        if not self._seconds or self._seconds[-1][0] != second:
            self._seconds.append([second, 0, 0, 0, 0])
        _, scans, total_us, worst_us, overruns = self._seconds[-1]
        known, self._overruns = self._overruns, int(cycle.status["SYS.OVERRUNS"])
        overruns += self._overruns - known
        self._seconds[-1] = [second, scans + 1, total_us + took_us, max(worst_us, took_us), overruns]

    def recent(self, now_us: int) -> list[dict[str, int]]:
        return [
            {"age_s": age_s, "mean_us": total_us // scans, "worst_us": worst_us, "overruns": overruns}
            for second, scans, total_us, worst_us, overruns in self._seconds
            if (age_s := now_us // SECOND_US - second) < KEPT_S
        ]
