"""Motion at a steady acceleration, in closed form, so that the moment of each event is known beforehand."""

from math import ceil, inf, sqrt
from typing import NamedTuple

from wayside_sim.plant.track import Direction

NEVER = 2**62


class MotionPhase(NamedTuple):
    """A period of steady acceleration in one direction. Speeds are never negative."""

    direction: Direction
    speed_m_s: float  # at its start
    gain_m_s2: float = 0.0
    seconds: float = inf


def after(now_us: int, seconds: float) -> int:
    """The first whole microsecond by which that time has passed. Always later than now, so time moves on."""
    return NEVER if seconds > 1e11 else now_us + max(1, ceil(seconds * 1e6))


def first_root(a: float, b: float, c: float) -> float:
    """The smallest t >= 0 at which a t^2 + b t + c is 0, or infinity."""
    if a == 0:
        return -c / b if b and -c / b >= 0 else inf
    square = b * b - 4 * a * c
    if square < 0:
        return inf
    # This form keeps its precision when one root is far smaller than the other.
    q = -(b + sqrt(square)) / 2 if b >= 0 else -(b - sqrt(square)) / 2
    return min((root for root in (q / a, c / q if q else 0.0) if root >= 0), default=inf)


def change_speed(direction: Direction, from_m_s: float, to_m_s: float, rate_m_s2: float) -> MotionPhase:
    gain_m_s2 = rate_m_s2 if to_m_s > from_m_s else -rate_m_s2
    return MotionPhase(direction, from_m_s, gain_m_s2, abs(to_m_s - from_m_s) / rate_m_s2)


def stop_after(
    distance_m: float, direction: Direction, from_m_s: float, top_m_s: float, gain: float, brake: float
) -> list[MotionPhase]:
    """Makes for the top speed, and brakes at the last moment. The distance must be enough to stop in."""
    reachable_m_s = sqrt((2 * distance_m * gain + from_m_s**2) * brake / (gain + brake))
    peak_m_s = min(top_m_s, reachable_m_s)
    first = change_speed(direction, from_m_s, peak_m_s, gain if peak_m_s > from_m_s else brake)
    last = change_speed(direction, peak_m_s, 0.0, brake)
    steady_m = distance_m - (from_m_s + peak_m_s) / 2 * first.seconds - peak_m_s / 2 * last.seconds
    steady = MotionPhase(direction, peak_m_s, 0.0, max(0.0, steady_m / peak_m_s) if peak_m_s else 0.0)
    return [first, steady, last, MotionPhase(direction, 0.0)]
