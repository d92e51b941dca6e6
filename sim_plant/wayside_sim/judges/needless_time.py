"""Time for which the road was closed with no train on it, and none due within the minimum warning time."""

from wayside_sim.judges.crossing import CrossingJudge


class NeedlessTime(CrossingJudge):
    """One closure may waste no more than the road's `needless_time`."""

    NAME = "needless_time"
    ABOUT = "road closed needlessly"
    SAFETY = False

    def start(self) -> None:
        self._closed = False
        self._wasted_us = 0  # in this closure
        self._empty_since_us: int | None = None

    def observe(self, now_us: int) -> None:
        self._see(self.lit() or not self.upright(), now_us)

    def finish(self, now_us: int) -> None:
        self._see(False, now_us)
        self.record_zero_if_none(now_us)

    def _see(self, closed: bool, now_us: int) -> None:
        occupied = self.road.occupied
        if closed and not occupied:
            if self._empty_since_us is None:
                self._empty_since_us = now_us
        elif self._empty_since_us is not None:
            needed_us = self.road.plan.warning_us if closed else 0
            self._wasted_us += max(0, now_us - self._empty_since_us - needed_us)
            self._empty_since_us = None
        if self._closed and not closed:
            self._record_closure(now_us)
        self._closed = closed

    def _record_closure(self, now_us: int) -> None:
        maximum_us, seconds, violation = self.road.plan.needless_us, self._wasted_us / 1e6, ""
        if maximum_us is not None and self._wasted_us > maximum_us:
            violation = (
                f"{self.road.name} was closed needlessly for {seconds:.2f} s; "
                f"the most allowed is {maximum_us / 1e6:g} s"
            )
        self.record(seconds, now_us, violation)
        self._wasted_us = 0
