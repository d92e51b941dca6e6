"""How often each lamp lights, over each period in which the two alternate.

Both lamps lit together is how a dead controller warns, and is no such period. A lamp that is out keeps
its turn, so the other keeps its rate.
"""

from wayside_sim.judges.judge import Judge
from wayside_sim.plant.equipment.lights import Lights

MIN_PER_MIN, MAX_PER_MIN = 35, 65
MIN_CHANGES = 4  # a shorter period says little
STUCK_US = 5_000_000


class FlashRate(Judge[Lights]):
    """Each lamp must flash 35 to 65 times a minute."""

    SUBJECT = Lights
    NAME = "flash_rate"
    ABOUT = "flashes of each lamp"
    UNIT = "a minute"

    def start(self) -> None:
        self._left: bool | None = None  # which lamp is lit, during a period
        self._changes = self._first_us = self._last_us = 0

    def subject_name(self) -> str:
        return self.subject.plan.guards

    @staticmethod
    def badness(value: float) -> float:
        return abs(value - (MIN_PER_MIN + MAX_PER_MIN) / 2)

    def observe(self, now_us: int) -> None:
        lights = self.subject
        left, right = lights.fed if lights.on else (False, False)
        if left == right:
            if left or not lights.on:
                self.finish(now_us)
        elif self._left is None:
            self._left, self._changes, self._last_us = left, 0, now_us
        elif self._left != left:
            self._check_moving(now_us)
            # The first flash of a period may be cut short, so timing starts at its end.
            self._first_us = self._first_us if self._changes else now_us
            self._left, self._changes, self._last_us = left, self._changes + 1, now_us

    def finish(self, now_us: int) -> None:
        if self._left is None:
            return
        self._check_moving(now_us)
        if self._changes >= MIN_CHANGES and self._last_us > self._first_us:
            rate = (self._changes - 1) * 30e6 / (self._last_us - self._first_us)
            wrong = f"each lamp flashed {rate:.1f} times a minute, not {MIN_PER_MIN} to {MAX_PER_MIN}"
            self.record(rate, now_us, "" if MIN_PER_MIN <= rate <= MAX_PER_MIN else wrong)
        self._left = None

    def _check_moving(self, now_us: int) -> None:
        if (lit_us := now_us - self._last_us) > STUCK_US:
            self.record(30e6 / lit_us, now_us, f"one lamp stayed lit alone for {lit_us / 1e6:.2f} s")
