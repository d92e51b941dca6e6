"""Sizes the ring sustain of a motion-detector crossing. Units are SI.

The detector sees a train whose speed is above K times its distance. A train may slow below that and then
speed up again; the ring sustain keeps the warning on meanwhile, whatever K is.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class RingSustainSizing:
    """The ring sustain that a crossing needs, and the figures behind it."""

    sustain_s: float
    critical_k_per_s: float  # the least sensitive detector that still gives the warning time from speed V
    zone_m: float  # trains must keep to V within this distance of the road
    unsustained_warning_s: float  # the shortest warning with no ring sustain


def size(speed: float, acceleration: float, braking: float, warning_s: float) -> RingSustainSizing:
    """For trains that keep to at least `speed`, and gain or lose speed no faster than the two rates."""
    k = 2 * speed / (warning_s * (2 * speed + acceleration * warning_s))
    sustain_s = braking / (2 * k**2 * speed) - speed / (2 * braking)
    zone_m = braking / (2 * k**2) + speed**2 / (2 * braking)
    # (V / A)(sqrt(1 + 2A/D) - 1), in a form that also holds with no acceleration.
    unsustained_s = 2 * speed / (braking * (1 + math.sqrt(1 + 2 * acceleration / braking)))
    return RingSustainSizing(max(0.0, sustain_s), k, zone_m, unsustained_s)
