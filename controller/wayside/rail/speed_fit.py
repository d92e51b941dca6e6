"""Speed and acceleration from noisy distances: a weighted least-squares fit that forgets as samples age.

Only sums are kept, so a sample costs the same however many came before. They are a plain tuple, which a
block can hold as state; the empty tuple has seen nothing. Any unit of length will do.
"""

from dataclasses import dataclass
from math import exp, inf, sqrt

from wayside.plugin import Samples

_NOTHING = (0.0,) * 8


@dataclass(slots=True)
class MotionFit:
    """A train's distance, speed and acceleration at the last sample.

    The errors are standard errors, and err on the large side.
    """

    distance: float
    speed: float  # of the straight line, so it lags a change but never overshoots
    speed_error: float
    acceleration: float = 0.0
    acceleration_error: float = inf
    lag_s: float = 0.0  # how long ago the train had `speed`
    sag_s2: float = 0.0  # how far `distance` is out for each unit of acceleration

    def with_acceleration(self, acceleration: float) -> tuple[float, float]:
        """Distance and speed, given as much of the acceleration as the caller believes."""
        return self.distance + acceleration * self.sag_s2, self.speed + acceleration * self.lag_s


def added(sums: Samples, after_s: float, distance: float, error: float, memory_s: float) -> Samples:
    """The sums with one more sample, `after_s` later than the last. Time is counted from the newest."""
    s0, s1, s2, s3, s4, y0, y1, y2 = sums or _NOTHING
    h, kept, weight = -after_s, exp(-after_s / memory_s), 1 / (error * error)
    return (
        kept * s0 + weight,
        kept * (s1 + h * s0),
        kept * (s2 + h * (2.0 * s1 + h * s0)),
        kept * (s3 + h * (3.0 * s2 + h * (3.0 * s1 + h * s0))),
        kept * (s4 + h * (4.0 * s3 + h * (6.0 * s2 + h * (4.0 * s1 + h * s0)))),
        kept * y0 + weight * distance,
        kept * (y1 + h * y0),
        kept * (y2 + h * (2.0 * y1 + h * y0)),
    )


def fitted(sums: Samples) -> MotionFit:
    """With too few samples for a speed or an acceleration, it is 0 and its error is infinite."""
    s0, s1, s2, s3, s4, y0, y1, y2 = sums or _NOTHING
    spread = s0 * s2 - s1 * s1
    if spread <= 1e-9 * s0 * s2:
        return MotionFit(y0 / s0 if s0 else 0.0, 0.0, inf)
    speed = (s0 * y1 - s1 * y0) / spread
    distance, speed_error = (y0 - speed * s1) / s0, sqrt(s0 / spread)
    # t^2 - tilt t - level is what a parabola has that no straight line does.
    tilt = (s0 * s3 - s1 * s2) / spread
    level = (s2 - tilt * s1) / s0
    norm = s4 - tilt * s3 - level * s2
    if norm <= 1e-7 * s4:
        return MotionFit(distance, speed, speed_error)
    acceleration = 2 * (y2 - tilt * y1 - level * y0) / norm
    return MotionFit(distance, speed, speed_error, acceleration, 2 / sqrt(norm), -tilt / 2, -level / 2)
