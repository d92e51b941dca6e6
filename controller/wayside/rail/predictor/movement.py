"""What a run of distances says of a train: where it is, whether it moves, which way and how fast."""

from dataclasses import dataclass

from wayside.plugin import Samples
from wayside.rail.predictor.ballast import clipped
from wayside.rail.speed_fit import MotionFit, added, fitted

# Three memories: one sees a start, one gives the speed, and one finds a slight gain in much noise.
QUICK_S, STEADY_S, LONG_S = 0.8, 2.5, 5.0
CREEP_FT_S, CREEP_PER_S = 0.5, 0.001  # anything slower, near and far, may be the weather
STANDING_FT_S = 5.0
SETTLED_S = 1.2  # no speed is given from a shorter run of samples
FAIR, POOR = 0.03, 0.12  # errors as shares of the speed, from which on it is marked down, and then steeply
MARKDOWN = 0.6


@dataclass(slots=True)
class Movement:
    """A train's distance, speed and direction, as far as the samples support them."""

    distance_ft: float
    speed_ft_s: float = 0.0  # toward the feed
    gain_ft_s2: float = 0.0  # toward the feed
    way: int = 0  # 1 inbound, -1 outbound
    standing: bool = False  # far out on wet track, a slow train can be neither this nor moving


def add_distance(sums: Samples, after_s: float, distance_ft: float, error_ft: float) -> Samples:
    return (
        added(sums[:8], after_s, distance_ft, error_ft, QUICK_S)
        + added(sums[8:16], after_s, distance_ft, error_ft, STEADY_S)
        + added(sums[16:], after_s, distance_ft, error_ft, LONG_S)
    )


def movement(sums: Samples, was: int) -> Movement:
    """Speed and gain are what the samples bear out: noise alone must not bring a warning forward."""
    quick, steady = fitted(sums[:8]), fitted(sums[8:16])
    way = _direction(quick, QUICK_S, was) or _direction(steady, STEADY_S, was)
    if not way:
        return Movement(quick.distance, standing=abs(steady.speed) + 2 * steady.speed_error < STANDING_FT_S)
    if steady.lag_s < SETTLED_S / 2:
        return Movement(steady.distance, way=way)
    gain, slight = _acceleration(steady, STEADY_S), _acceleration(fitted(sums[16:]), LONG_S)
    if abs(slight) > abs(gain) and abs(slight - steady.acceleration) < 2 * steady.acceleration_error:
        gain = slight
    distance_ft, speed = steady.with_acceleration(gain)
    speed, error = -speed * way, steady.speed_error
    speed -= MARKDOWN * max(0.0, error - FAIR * speed) + 3 * max(0.0, error - POOR * speed)
    return Movement(distance_ft, max(speed, 0.0) * way, -gain, way)


def _acceleration(fit: MotionFit, memory_s: float) -> float:
    """The model's own errors bend the distances, so some uncertainty is left however low the noise."""
    uncertainty = fit.acceleration_error * _error_scale(fit, memory_s) + 0.03 + 0.001 * abs(fit.speed)
    needed = min(2.2 + 5 * uncertainty, 6.0)  # the coarser the measure, the more a false one would cost
    return fit.acceleration * clipped(abs(fit.acceleration) / uncertainty - needed, 0.0, 1.0)


def _direction(fit: MotionFit, memory_s: float, was: int) -> int:
    way = -1 if fit.speed > 0 else 1
    threshold = (
        CREEP_FT_S + CREEP_PER_S * abs(fit.distance) + 5 * fit.speed_error * _error_scale(fit, memory_s)
    )
    return way if abs(fit.speed) > (threshold / 2 if way == was else threshold) else 0


def _error_scale(fit: MotionFit, memory_s: float) -> float:
    """A fit's errors are exact while it has forgotten nothing, and twice too large after a long run."""
    return 1 - 0.5 * clipped(fit.lag_s / memory_s - 0.5, 0.0, 1.5) / 1.5
