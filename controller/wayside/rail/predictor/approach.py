"""Watches one approach, sample by sample: is it empty, is there a train, or does nothing explain it?"""

from dataclasses import dataclass
from math import sqrt
from operator import attrgetter

from wayside.plugin import Samples
from wayside.rail.predictor.ballast import LEAK_FLOOR, LEAK_RATE, SKEW, Ballast, calibrated, clipped
from wayside.rail.predictor.line import WORST_SHUNT_OHM, Shunt
from wayside.rail.predictor.movement import Movement, add_distance, movement

LISTENING, PROVING, EMPTY, OCCUPIED, BROKEN = range(5)
LISTEN_S, GAP_S = 3.0, 2.0
MIN_NOISE, USUAL_NOISE, MAX_NOISE = 0.0005, 0.0015, 0.01  # as shares of the empty reading
FASTEST_FT_S = 220.0


@dataclass(slots=True)
class Observation:
    """What one sample shows of the approach."""

    movement: Movement
    train: bool = False
    unexplained: bool = False
    jump: int = 0  # 1 if a shunt has come from nowhere, -1 if one has gone


@dataclass(slots=True)
class Approach:
    """The state machine of one approach. `packed` gives its fields as the block's state."""

    ballast: Ballast
    sums: Samples = ()  # of the speed fits
    last: complex = 0j
    change: complex = 0j  # from the sample before
    smooth: complex = 0j
    phase: float = LISTENING
    began_s: float = 0.0  # the phase; proving counts from the start of listening
    last_s: float = 0.0
    count: float = 0  # of samples in `noise`
    noise: float = USUAL_NOISE
    smoothing: float = 1.0  # the share of a sample's variance that is left in `smooth`
    distance_ft: float = 0.0
    error_ft: float = 0.0
    way: float = 0
    leaving: float = False
    sees_termination: float = True
    may_have_left_s: float = 0.0  # the last moment at which a train may have left
    fits_s: float = 0.0  # for how long the reading has been that of empty track
    calibration_failed: float = False  # at the last try

    @classmethod
    def unpacked(cls, ballast: Ballast, sums: Samples, packed: Samples) -> "Approach":
        a, b, c, d, e, f = packed[:6]
        return cls(ballast, sums, complex(a, b), complex(c, d), complex(e, f), *packed[6:])

    def packed(self) -> Samples:
        return _PACKED(self)

    def observe(self, reading: complex, now_s: float, island_clear: bool, proving_s: float) -> Observation:
        dt_s, change = now_s - self.last_s, reading - self.last
        unbroken = 0 < dt_s <= GAP_S
        if self.phase <= PROVING:
            observation = self._calibrate(reading, now_s, dt_s, unbroken and island_clear, proving_s)
        else:
            observation = self._watch(reading, now_s, dt_s if unbroken else 0.0, island_clear)
        if self.phase <= EMPTY and unbroken and self.change:
            self._estimate_noise(abs(change - self.change) / abs(reading or 1))
        self.last, self.change, self.last_s = reading, change if unbroken else 0j, now_s
        self.way = observation.movement.way
        self.leaving = self.way < 0 or (self.leaving and not (self.way or observation.movement.standing))
        return observation

    def _estimate_noise(self, second_difference: float) -> None:
        """Second differences leave out the weather. Their mean square is 12 times each part's variance."""
        self.count = min(self.count + 1, 300)
        variance = min(second_difference, 12.6 * self.noise) ** 2 / 10
        self.noise = max(MIN_NOISE, sqrt(self.noise**2 + (variance - self.noise**2) / (self.count + 3)))

    def _calibrate(
        self, reading: complex, now_s: float, dt_s: float, steady: bool, for_s: float
    ) -> Observation:
        ballast = self.ballast
        if steady and self.phase == PROVING:
            steady = self.noise < MAX_NOISE and not ballast.follow(
                reading, self.noise * abs(reading), now_s, dt_s, new=True
            )
            if steady and now_s - self.began_s >= for_s:
                self.phase, self.calibration_failed = EMPTY, False
        elif steady:
            self.smoothing /= 1 + self.smoothing
            self.smooth += max(self.smoothing, dt_s / (dt_s + 1)) * (reading - self.smooth)
            if now_s - self.began_s >= LISTEN_S:
                line = calibrated(ballast.nominal, self.smooth)
                steady, self.calibration_failed, self.phase = line is not None, line is None, PROVING
                ballast.adopt(line or ballast.nominal, now_s)
        if not steady:
            self.phase, self.began_s, self.smooth, self.smoothing = LISTENING, now_s, reading, 1.0
        return Observation(Movement(ballast.line.length_ft), unexplained=bool(self.calibration_failed))

    def _watch(self, reading: complex, now_s: float, dt_s: float, island_clear: bool) -> Observation:
        """After a gap in the samples, `dt_s` is 0."""
        ballast, noise_ohm = self.ballast, self.noise * abs(self.last)
        if self.phase != EMPTY:
            ballast.forecast(now_s, dt_s)
            step = abs(reading - self.smooth) > 7 * self.noise * abs(ballast.line.empty)
            return self._locate_train(reading, now_s, dt_s, island_clear, step, first=False)
        miss = ballast.follow(reading, noise_ohm, now_s, dt_s, new=False) if dt_s else 0j
        if dt_s and not miss:
            return Observation(Movement(ballast.line.length_ft))
        empty, by_leak, by_series = ballast.line.slopes()
        step = ballast.is_step(miss, noise_ohm, dt_s, abs(by_leak))
        # A shunt whose resistance shows in full, and at once, has nothing behind it.
        load = miss * ballast.line.series * ballast.line.sides / (2 * by_series * ballast.line.series - empty)
        self.sees_termination = not step or load.real < max(abs(load.imag), 0.02 * ballast.line.series.imag)
        ballast.roll_back(now_s, dt_s or GAP_S, noise_ohm)
        self.phase, self.may_have_left_s, self.fits_s = OCCUPIED, now_s, 0.0
        self.sums, self.distance_ft, self.error_ft = (), ballast.line.length_ft, 0.0
        return self._locate_train(reading, now_s, dt_s, island_clear, step, first=True)

    def _locate_train(
        self, reading: complex, now_s: float, dt_s: float, clear: bool, step: bool, first: bool
    ) -> Observation:
        """A reading that is not known to be empty track's. `first` says that the last one was."""
        line = self.ballast.line
        empty = line.empty
        noise_ohm = self.noise * abs(empty)
        self._update_average(reading, dt_s, restart=step or first)
        shunt = line.locate(reading, noise_ohm, bool(self.sees_termination))
        impossible = (
            bool(self._excess_ohm(shunt, 1.0)) or not -0.1 < shunt.distance_ft / line.length_ft < 1.25
        )
        if step and dt_s and (first or self.phase == BROKEN):
            beyond = shunt.distance_ft > 1.03 * line.length_ft + 8 * shunt.blur_ft
            self.phase = BROKEN if impossible or (first and beyond) else OCCUPIED
        jump = self._jump(shunt, dt_s, first)
        if jump or self.leaving or not dt_s:
            self.may_have_left_s = now_s
        self._update_fits(shunt, dt_s, restart=bool(jump) or impossible or not (dt_s and clear))
        if self._is_empty_again(empty, noise_ohm, now_s, dt_s):
            return Observation(Movement(line.length_ft), jump=min(jump, 0))
        if self.phase == OCCUPIED and self.way <= 0 and clear:
            self._allow_for_weather(reading, shunt, dt_s)
        if impossible or self.phase == BROKEN:
            return Observation(Movement(0.0), unexplained=True)
        return Observation(movement(self.sums, int(self.way)), train=True, jump=jump)

    def _update_average(self, reading: complex, dt_s: float, restart: bool) -> None:
        share = 1.0 if restart or not dt_s else max(self.smoothing / (1 + self.smoothing), dt_s / (dt_s + 1))
        self.smooth += share * (reading - self.smooth)
        self.smoothing = (1 - share) ** 2 * self.smoothing + share**2

    def _jump(self, shunt: Shunt, dt_s: float, first: bool) -> int:
        nearer_ft = self.distance_ft - shunt.distance_ft
        if abs(nearer_ft) < FASTEST_FT_S * dt_s:  # as nearly always
            return 0
        near_ft, far_ft = (shunt.error_ft, self.error_ft)[:: 1 if nearer_ft > 0 else -1]
        # At the termination the error has no bound, yet a train there is known to be far.
        max_ft = max(8 * near_ft, min(8 * far_ft, 0.2 * self.ballast.line.length_ft))
        max_ft += FASTEST_FT_S * (dt_s or 0.5)  # a dead short over the feed ends as a gap does
        if first:  # a train is some way in before it shows
            max_ft += 0.1 * self.distance_ft
        return 0 if abs(nearer_ft) < max_ft else 1 if nearer_ft > 0 else -1

    def _update_fits(self, shunt: Shunt, dt_s: float, restart: bool) -> None:
        # A sample's time is known only to a scan, and at speed that blurs its place.
        error_ft = shunt.error_ft + 0.02 * min(abs(self.distance_ft - shunt.distance_ft), 50.0)
        self.sums = add_distance(() if restart else self.sums, dt_s, shunt.distance_ft, error_ft)
        self.distance_ft, self.error_ft = shunt.distance_ft, shunt.error_ft

    def _excess_ohm(self, shunt: Shunt, latitude: float) -> float:
        """How far the shunt is from any that a train has, beyond what noise and calibration allow."""
        line = self.ballast.line
        slack_ohm = line.series.imag * (0.15 * line.length_ft * latitude + 6 * shunt.blur_ft)
        return shunt.ohms - clipped(shunt.ohms, -slack_ohm, WORST_SHUNT_OHM + slack_ohm)

    def _allow_for_weather(self, reading: complex, shunt: Shunt, dt_s: float) -> None:
        """Under a train, weather shows as a shunt that no train has. It is followed only that far."""
        if excess_ohm := self._excess_ohm(shunt, 0.2):
            line = self.ballast.line
            max_step = LEAK_RATE * (abs(line.leak) + LEAK_FLOOR) * dt_s
            wetter = line.with_constants(line.series, line.leak + max_step)
            effect_ohm = wetter.locate(reading, 1.0).ohms - shunt.ohms
            if effect_ohm:
                self.ballast.shift(max_step * clipped(-excess_ohm * dt_s / 2 / effect_ohm, -1.0, 1.0))

    def _is_empty_again(self, empty: complex, noise_ohm: float, now_s: float, dt_s: float) -> bool:
        """Whether the reading is that of empty track. Once it has been for a while, that is believed."""
        ballast, travel_ohm = self.ballast, abs(self.smooth - empty)
        allowed_ohm = noise_ohm * (0.5 + 3 * sqrt(self.smoothing))
        line, fits = ballast.line, travel_ohm < allowed_ohm
        # Far in, a train is far from anything that weather could make of the reading.
        near_feed = abs(self.smooth) < 0.3 * abs(empty)
        if not (fits or near_feed or self.phase == BROKEN):
            line, miss = ballast.nearest(self.smooth, now_s)
            # A train that has stood for a minute gets no benefit of the doubt, however long it stays.
            fits = abs(miss) < allowed_ohm + (SKEW * travel_ohm if now_s - self.may_have_left_s < 60 else 0)
        self.fits_s = self.fits_s + dt_s if fits else 0.0
        if self.fits_s >= 6:
            ballast.settle_on(line, self.smooth, now_s)
            self.phase = EMPTY
        return fits


_PACKED = attrgetter(
    *(f"{name}.{part}" for name in ("last", "change", "smooth") for part in ("real", "imag")),
    *list(Approach.__dataclass_fields__)[5:],
)
