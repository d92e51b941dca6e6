"""APPROACH_ESTIMATOR: from the complex impedance at a predictor's feed to a train's distance and speed."""

from collections.abc import Callable
from math import isfinite, pi
from typing import Any, NamedTuple, cast

from wayside.plugin import PythonBlock, Samples, Settings
from wayside.rail.predictor.approach import EMPTY, OCCUPIED, Approach, Observation
from wayside.rail.predictor.ballast import RESISTANCE, Ballast, clipped
from wayside.rail.predictor.line import RailLine

CLOSEST_S = 0.045  # samples that come faster are checked, and otherwise passed over
STORE_EVERY_S = 300
HALF_FROZEN_SHARE = 0.03  # of the reading
LONG_AGO_S = -1e6


class _Inputs(NamedTuple):
    Z_RE: float
    Z_IM: float
    ISLAND_CLEAR: bool = True
    VALID: bool = True
    RECALIBRATE: bool = False


class _Outputs(NamedTuple):
    FRESH: bool = False
    READY: bool = False
    UNEXPLAINED: bool = False
    EZ: float = 0.0
    TRAIN: bool = False
    DISTANCE: float = 0.0
    SPEED: float = 0.0
    ACCELERATION: float = 0.0
    MOTION: bool = False
    INBOUND: bool = False
    STANDING: bool = False
    APPEARED: bool = False
    VANISHED: bool = False
    BALLAST: float = 0.0


class _State(NamedTuple):
    calibration: Samples = ()  # the settings that it is for, then resistance, reactance, leak and noise
    settings: Samples = ()  # that all below is for
    pairs: Samples = ()  # the last, and the last in which both parts were new
    shown: Samples = ()  # the outputs after FRESH
    ballast: Samples = ()
    approach: Samples = ()
    sums: Samples = ()
    notes: Samples = ()


class _Estimator:
    def __init__(self, settings: Settings) -> None:
        hertz, length_ft, both, millihenries, proving_us = (
            float(cast(float, settings[name])) for name in BLOCK.parameters
        )
        if not (10 <= hertz <= 5000 and 100 <= length_ft <= 30_000 and 0.1 <= millihenries <= 2):
            raise ValueError("FREQUENCY is 10 to 5000 Hz, APPROACH 100 to 30,000 ft and INDUCTANCE 0.1 to 2")
        reactance = 2 * pi * hertz * millihenries * 1e-6
        self._nominal = RailLine(complex(RESISTANCE, 1) * reactance, 0.1e-3, length_ft, 2 if both else 1)
        self._settings, self._proving_s = (hertz, length_ft, both, millihenries), proving_us / 1e6
        self._max_ohm = 3 * reactance * length_ft

    def step(self, inputs: _Inputs, state: _State, now_us: int) -> tuple[_Outputs, _State]:
        if inputs.RECALIBRATE:
            return _Outputs(), _State()
        if state.settings != self._settings:
            state = self._started(state.calibration)
        pair, now_s = (inputs.Z_RE, inputs.Z_IM), now_us / 1e6
        if pair == state.pairs[:2] or not inputs.VALID:
            return _shown(False, state), state
        last_moved = state.pairs[2:]
        if not (
            last_moved and inputs.ISLAND_CLEAR and (pair[0] == last_moved[0] or pair[1] == last_moved[1])
        ):
            last_moved = pair
        if self._is_impossible(inputs.Z_RE, inputs.Z_IM, inputs.ISLAND_CLEAR) or _is_half_frozen(
            pair, last_moved
        ):
            return _rejected(pair + last_moved, state)
        try:
            return self._sampled(pair + last_moved, inputs.ISLAND_CLEAR, state, now_s)
        except (ArithmeticError, ValueError):  # a reading that breaks the model must not stop the scan
            return _rejected(pair + last_moved, state)

    def _sampled(
        self, pairs: Samples, island_clear: bool, state: _State, now_s: float
    ) -> tuple[_Outputs, _State]:
        ballast = Ballast.unpacked(self._nominal, state.ballast, state.notes)
        approach = Approach.unpacked(ballast, state.sums, state.approach)
        if 0 <= now_s - approach.last_s < CLOSEST_S:
            return _shown(True, state), state._replace(pairs=pairs)
        store_due = approach.phase != EMPTY or now_s // STORE_EVERY_S != approach.last_s // STORE_EVERY_S
        reading, calibration = complex(pairs[0], pairs[1]), state.calibration
        outputs = _outputs(approach, approach.observe(reading, now_s, island_clear, self._proving_s))
        if store_due and approach.phase == EMPTY:
            calibration = (*self._settings, *ballast.packed()[:3], approach.noise)
        packed = ballast.packed(), approach.packed(), approach.sums, ballast.history
        if not isfinite(sum(outputs) + sum(map(sum, packed))):
            return _rejected(pairs, state)
        return outputs, _State(calibration, state.settings, pairs, outputs[1:], *packed)

    def _started(self, calibration: Samples) -> _State:
        """With a stored calibration it goes on as after a long gap, in which any weather may have come."""
        ballast = Ballast(self._nominal, self._nominal)
        approach = Approach(ballast, last_s=LONG_AGO_S, distance_ft=self._nominal.length_ft)
        if self._can_use(calibration):
            resistance, reactance, leak, approach.noise = calibration[4:]
            ballast.adopt(self._nominal.with_constants(complex(resistance, reactance), leak), LONG_AGO_S)
            approach.phase, approach.count = OCCUPIED, 100
        else:
            calibration = ()
        return _State(
            calibration, self._settings, (), (), ballast.packed(), approach.packed(), (), ballast.history
        )

    def _can_use(self, calibration: Samples) -> bool:
        if len(calibration) != 8 or calibration[:4] != self._settings:
            return False
        resistance, reactance, leak, noise = calibration[4:]
        rails_off = abs(complex(resistance, reactance) / self._nominal.series - 1)
        return rails_off < 0.25 and abs(leak) < 1 and 0 < noise < 0.1

    def _is_impossible(self, resistance: float, reactance: float, island_clear: bool) -> bool:
        """A train over the feed may read as nothing at all, give or take the noise."""
        minimum = 0.0 if island_clear else -0.003 * self._max_ohm
        within = minimum <= resistance < self._max_ohm and -0.003 <= reactance / self._max_ohm < 1
        return not within or (island_clear and abs(complex(resistance, reactance)) < 1e-6)


def _is_half_frozen(pair: Samples, last_moved: Samples) -> bool:
    """One part has stayed the same to the last bit while the other has moved far."""
    moved_ohm = abs(pair[0] - last_moved[0]) + abs(pair[1] - last_moved[1])
    return moved_ohm > HALF_FROZEN_SHARE * (abs(last_moved[0]) + abs(last_moved[1]))


def _rejected(pairs: Samples, state: _State) -> tuple[_Outputs, _State]:
    """Nothing is learned from it."""
    outputs = _Outputs(True, _shown(True, state).READY, UNEXPLAINED=True)
    return outputs, state._replace(pairs=pairs, shown=outputs[1:])


def _shown(fresh: bool, state: _State) -> _Outputs:
    return _Outputs(fresh, *cast(Any, state.shown))


def _outputs(approach: Approach, observation: Observation) -> _Outputs:
    if approach.phase < EMPTY:
        return _Outputs(True, UNEXPLAINED=observation.unexplained)
    line, seen = approach.ballast.line, observation.movement
    # By position, which is much faster than by name.
    return _Outputs(
        True,  # FRESH
        True,  # READY
        observation.unexplained,
        100 * abs(approach.last / line.empty),  # EZ
        observation.train,
        clipped(seen.distance_ft, 0.0, line.length_ft),
        seen.speed_ft_s,
        seen.gain_ft_s2,
        seen.way != 0,  # MOTION
        seen.way > 0,  # INBOUND
        seen.standing,
        observation.jump > 0,  # APPEARED
        observation.jump < 0,  # VANISHED
        1e-3 / max(line.leak, 1e-6),  # BALLAST
    )


def _build(settings: Settings) -> Callable[[_Inputs, _State, int], tuple[_Outputs, _State]]:
    return _Estimator(settings).step


BLOCK = PythonBlock(
    version=2,
    inputs=_Inputs,
    outputs=_Outputs,
    state=_State,
    parameters={
        "FREQUENCY": "156Hz",
        "APPROACH": "3500ft",
        "BIDIRECTIONAL": "true",
        "INDUCTANCE": "0.5",
        "CALIBRATION": "20s",
    },
    build=_build,
    retainable=frozenset({"calibration"}),
)
