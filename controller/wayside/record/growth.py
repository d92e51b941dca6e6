"""How fast a record that is being written grows, and so how many days its size holds."""

from collections import deque
from typing import NamedTuple

from wayside.files.quantities import HOUR_US, SECOND_US
from wayside.record.segment import Batch, Segment

DAY_US = 24 * HOUR_US
LEAST_MEASURED_US = 60 * SECOND_US
_STEP_BYTES = 4096  # the file grows by whole pages, so up to this much has not yet shown


class Growth(NamedTuple):
    """A record as of one write."""

    begin_us: int | None  # UTC; None if its oldest part is damaged
    end_us: int
    measured_us: int  # the recorded time over which the rate was measured
    bytes_per_day: float | None  # None until that is long enough

    def days_that_fit(self, size_bytes: int) -> float | None:
        return size_bytes / self.bytes_per_day if self.bytes_per_day else None


class GrowthMeter:
    """Measures over the last day that was recorded, by the logic's time."""

    def __init__(self) -> None:
        self._hours = deque([[0, 0]], maxlen=25)  # the time and the bytes of each; the last is under way
        self._segment: Segment | None = None
        self._end_us = 0

    def add(self, batch: Batch, grown_bytes: int) -> None:
        if self._hours[-1][0] >= HOUR_US:
            self._hours.append([0, 0])
        self._hours[-1][0] += self.skip(batch)
        self._hours[-1][1] += grown_bytes

    def skip(self, batch: Batch) -> int:
        """Gives the time that it covers."""
        covered_us = 0
        for page in batch.pages:
            if page.segment is not self._segment:
                self._segment, self._end_us = page.segment, page.segment.checkpoint.now_us
            covered_us, self._end_us = covered_us + page.end_us - self._end_us, page.end_us
        return covered_us

    def growth(self, begin_us: int | None, end_us: int) -> Growth:
        measured_us, grown_bytes = map(sum, zip(*self._hours, strict=True))
        if measured_us < LEAST_MEASURED_US:
            return Growth(begin_us, end_us, measured_us, None)
        return Growth(
            begin_us, end_us, measured_us, (max(0, grown_bytes) + _STEP_BYTES) * DAY_US / measured_us
        )
