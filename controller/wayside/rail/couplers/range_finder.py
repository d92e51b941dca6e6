"""RANGE_FINDER: from a coupler's resistance and its calibration table to a train's distance and speed."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple, cast

from wayside.blocks.curve import Curve
from wayside.plugin import TABLE, Microseconds, PythonBlock, Samples, Settings, Table
from wayside.rail.couplers.shunt_table import CouplerCalibration, calibration_of
from wayside.rail.speed_fit import MotionFit, added, fitted

NOISE = 0.0005  # as a share of the reading
SEEN_BELOW = 0.992  # of the empty reading: above it, noise and weather outweigh a train
WEATHER_STEP = 0.003  # a greater change between two samples is a better estimate, not new weather
MEMORY_S = 3.0
JUMP_M = 30.0
MIN_SPEED_M_S, MIN_GAIN_M_S2 = 0.3, 0.1


class _Inputs(NamedTuple):
    NEW: bool
    OHMS: float
    WEATHER: float = 1.0
    SIDE: int = 0  # 1 or -1, as the table's distances are signed; 0 takes the nearer of the two
    AGE: Microseconds = Microseconds(0)


class _Outputs(NamedTuple):
    EMPTY: float = 0.0  # ohms; 0 if the table has no rows for the coupler
    DISTANCE: float = 0.0
    TIMED: bool = False
    SPEED: float = 0.0  # toward the coupler
    ACCELERATION: float = 0.0  # of a closing train that gains speed
    APPEARED: bool = False
    VANISHED: bool = False


class _State(NamedTuple):
    low_sums: Samples = ()
    high_sums: Samples = ()
    ohms: float = -1.0  # the last sample, and the weather and the moment in which it was taken
    weather: float = 1.0
    at_us: int = 0
    distance: float = 0.0  # the outputs that last until the next sample
    timed: bool = False
    speed: float = 0.0
    acceleration: float = 0.0


class _RangeFinder:
    def __init__(
        self, calibration: CouplerCalibration, reach_m: float, island_m: float, top_m_s: float
    ) -> None:
        self._empty_ohm, self._curves = calibration.empty_ohm, (calibration.low, calibration.high)
        self._reach_m, self._island_m, self._top_m_s = reach_m, island_m, top_m_s

    def step(self, inputs: _Inputs, state: _State, now_us: int) -> tuple[_Outputs, _State]:
        if not inputs.NEW:
            return _Outputs(self._empty_ohm, *state[5:]), state
        inputs = inputs._replace(OHMS=max(inputs.OHMS, 1e-9), WEATHER=max(inputs.WEATHER, 0.01))
        at_us = max(now_us - inputs.AGE, state.at_us)
        after_s = (at_us - state.at_us) / 1e6
        low, high = (
            self._follow(curve, sums, inputs, state, after_s)
            for curve, sums in zip(self._curves, state[:2], strict=True)
        )
        distance_m, jump, sums = low if inputs.SIDE < 0 else high if inputs.SIDE else min(low, high)
        motion = self._motion(fitted(sums), distance_m)
        state = _State(low[2], high[2], inputs.OHMS, inputs.WEATHER, at_us, distance_m, *motion)
        return _Outputs(self._empty_ohm, distance_m, *motion, jump < 0, jump > 0), state

    def _follow(
        self, curve: Curve, sums: Samples, inputs: _Inputs, last: _State, after_s: float
    ) -> tuple[float, int, Samples]:
        """The distance if the train is on that side, the sign of any jump, and the sums of the fit."""
        distance_m, slope = self._locate(curve, inputs.OHMS, inputs.WEATHER)
        error_m = 0.5 + NOISE * inputs.OHMS * slope + abs(last.speed) * inputs.AGE / 4e6
        jump = 0
        if last.ohms >= 0:
            before_m = self._locate(curve, last.ohms, inputs.WEATHER)[0]
            if (
                abs(distance_m - before_m)
                > self._top_m_s * (after_s + inputs.AGE / 1e6) + JUMP_M + 6 * error_m
            ):
                jump, sums = 1 if distance_m > before_m else -1, ()
            if sums and abs(inputs.WEATHER / last.weather - 1) > WEATHER_STEP:
                sums = _shifted(sums, before_m - self._locate(curve, last.ohms, last.weather)[0])
        share = inputs.OHMS / (inputs.WEATHER * self._empty_ohm)
        if distance_m < self._island_m or share > SEEN_BELOW:
            return distance_m, jump, ()
        return distance_m, jump, added(sums, after_s, distance_m, error_m, MEMORY_S)

    def _locate(self, curve: Curve, ohms: float, weather: float) -> tuple[float, float]:
        """Weather adds a leak along the rails. A shunt hides the part beyond it, on its own side only."""
        leak_s, distance_m, slope = (1 / weather - 1) / self._empty_ohm, self._reach_m, 0.0
        for _ in range(6):
            seen_s = leak_s * (1 + distance_m / self._reach_m) / 2
            last_m, (distance_m, slope) = distance_m, curve.at(1 / max(1 / ohms - seen_s, 1e-9))
            if abs(distance_m - last_m) < 0.01:
                break
        return distance_m, slope

    def _motion(self, fit: MotionFit, distance_m: float) -> tuple[bool, float, float]:
        """What noise could explain reads as 0."""
        if fit.speed_error > max(1.5, 0.05 * abs(fit.speed)):
            return False, 0.0, 0.0
        # Far out, what is left of the weather bends the curve as a change of speed would.
        threshold = (
            max(MIN_GAIN_M_S2, 3 * fit.acceleration_error) if distance_m < 0.6 * self._reach_m else inf
        )
        bend = fit.acceleration if abs(fit.acceleration) > threshold else 0.0
        speed_m_s = -fit.with_acceleration(bend)[1]
        overshot = speed_m_s * fit.speed > 0  # as the parabola does just after a stop
        if overshot or abs(speed_m_s) < max(MIN_SPEED_M_S, 2 * fit.speed_error):
            return True, 0.0, 0.0
        return True, speed_m_s, max(-bend, 0.0) if speed_m_s > 0 else 0.0


def _shifted(sums: Samples, by_m: float) -> Samples:
    """As if every distance so far had been that much more."""
    return (*sums[:5], *(total + by_m * weight for total, weight in zip(sums[5:], sums, strict=False)))


def _build(settings: Settings) -> Callable[[_Inputs, _State, int], tuple[_Outputs, _State]]:
    coupler, reach_m, island_m, top_m_s = (
        cast(float, settings[name]) for name in ("COUPLER", "REACH", "ISLAND", "TOP_SPEED")
    )
    if not (0 <= island_m < reach_m and top_m_s > 0):
        raise ValueError("ISLAND must be shorter than REACH, and TOP_SPEED above 0")
    calibration = calibration_of(cast(Table, settings["TABLE"]), int(coupler), reach_m)
    if calibration is None:
        return lambda inputs, state, now_us: (_Outputs(), state)
    return _RangeFinder(calibration, reach_m, island_m, top_m_s).step


BLOCK = PythonBlock(
    version=1,
    inputs=_Inputs,
    outputs=_Outputs,
    state=_State,
    parameters={"TABLE": TABLE, "COUPLER": "1", "REACH": "1000m", "ISLAND": "60m", "TOP_SPEED": "50m/s"},
    build=_build,
)
