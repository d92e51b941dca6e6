"""How often each lamp lights, over each spell in which the two alternate.

Both lamps lit together is how a dead controller warns, and is no such spell.
"""

from collections.abc import Iterable
from typing import Self

from wayside_sim.judges.judge import Findings, Judge
from wayside_sim.plant.equipment.lights import Lights
from wayside_sim.plant.railway import Plant

MIN_PER_MIN, MAX_PER_MIN = 35, 65
FEWEST_CHANGES = 4  # a shorter spell says little
STUCK_US = 5_000_000


class FlashRate(Judge):
    NAME = "flash_rate"
    ABOUT = "flashes of each lamp"
    UNIT = "a minute"

    def __init__(self, lights: Lights, findings: Findings) -> None:
        super().__init__(lights.plan.guards, findings)
        self._lights = lights
        self._left: bool | None = None  # which lamp is lit, during a spell
        self._changes = self._first_us = self._last_us = 0

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        return [cls(lights, findings) for lights in plant.parts(Lights)]

    @staticmethod
    def badness(value: float) -> float:
        return abs(value - (MIN_PER_MIN + MAX_PER_MIN) / 2)

    def observe(self, now_us: int) -> None:
        lights = self._lights
        if lights.left == lights.right:
            if lights.left or not lights.on:
                self.finish(now_us)
        elif self._left is None:
            self._left, self._changes, self._last_us = lights.left, 0, now_us
        elif self._left != lights.left:
            self._check_moving(now_us)
            # The first flash of a spell may be cut short, so timing starts at its end.
            self._first_us = self._first_us if self._changes else now_us
            self._left, self._changes, self._last_us = lights.left, self._changes + 1, now_us

    def finish(self, now_us: int) -> None:
        if self._left is None:
            return
        self._check_moving(now_us)
        if self._changes >= FEWEST_CHANGES and self._last_us > self._first_us:
            rate = (self._changes - 1) * 30e6 / (self._last_us - self._first_us)
            wrong = f"each lamp flashed {rate:.1f} times a minute, not {MIN_PER_MIN} to {MAX_PER_MIN}"
            self.record(rate, now_us, "" if MIN_PER_MIN <= rate <= MAX_PER_MIN else wrong)
        self._left = None

    def _check_moving(self, now_us: int) -> None:
        if (lit_us := now_us - self._last_us) > STUCK_US:
            self.record(30e6 / lit_us, now_us, f"one lamp stayed lit alone for {lit_us / 1e6:.2f} s")
