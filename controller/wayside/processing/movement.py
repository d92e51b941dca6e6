"""What a run of distances says of a train: where it is, whether it moves, which way and how fast."""

from math import copysign
from typing import NamedTuple

from wayside.files.values import Samples
from wayside.processing.ballast import clipped
from wayside.processing.speed_fit import Fit, added, fitted

STEADY_S, QUICK_S = 2.5, 0.8  # a long memory gives the speed, and a short one sees a start
CREEP_FT_S, CREEP_PER_S = 0.5, 0.001  # anything slower, near and far, may be the weather
STANDING_FT_S = 5.0
SETTLED_S = 1.2  # no speed is given from a shorter run of samples
DOUBTS, TOLERATED = 0.8, 0.025  # so many errors may overstate a speed by this share of it, and no more


class Movement(NamedTuple):
    distance_ft: float
    speed_ft_s: float = 0.0  # toward the feed
    gain_ft_s2: float = 0.0  # toward the feed
    way: int = 0  # 1 inbound, -1 outbound
    standing: bool = False  # far out on wet track, a slow train can be neither this nor moving


def followed(sums: Samples, after_s: float, distance_ft: float, error_ft: float) -> Samples:
    steady = added(sums[:8], after_s, distance_ft, error_ft, STEADY_S)
    return steady + added(sums[8:], after_s, distance_ft, error_ft, QUICK_S)


def movement(sums: Samples, was: int) -> Movement:
    """Speed and gain are what the samples bear out: noise alone must never bring a warning forward."""
    steady, quick = fitted(sums[:8]), fitted(sums[8:])
    way = _way(quick, QUICK_S, was) or _way(steady, STEADY_S, was)
    if not way:
        return Movement(quick.distance, standing=abs(steady.speed) + 2 * steady.speed_error < STANDING_FT_S)
    if steady.lag_s < SETTLED_S / 2:
        return Movement(steady.distance, way=way)
    doubt = steady.acceleration_error * _tightening(steady, STEADY_S) + 0.03 + 0.001 * abs(steady.speed)
    needed = min(2.2 + 5 * doubt, 6.0)  # the coarser the measure, the more a false one would cost
    gain = steady.acceleration * clipped(abs(steady.acceleration) / doubt - needed, 0.0, 1.0)
    distance_ft, speed = steady.bent(gain)
    sure = -speed * way - max(0.0, DOUBTS * steady.speed_error - TOLERATED * abs(speed))
    return Movement(distance_ft, max(sure, 0.0) * way, -gain, way)


def _tightening(fit: Fit, memory_s: float) -> float:
    """A fit's errors are exact while it has forgotten nothing, and twice too large after a long run."""
    return 1 - 0.5 * clipped(fit.lag_s / memory_s - 0.5, 0.0, 1.5) / 1.5


def _way(fit: Fit, memory_s: float, was: int) -> int:
    way = -int(copysign(1, fit.speed))
    least = CREEP_FT_S + CREEP_PER_S * abs(fit.distance) + 5 * fit.speed_error * _tightening(fit, memory_s)
    return way if abs(fit.speed) > (least / 2 if way == was else least) else 0
