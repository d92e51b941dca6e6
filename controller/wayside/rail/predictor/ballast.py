"""What empty track reads: the first calibration, and following the weather afterwards.

Weather changes the leak alone, so it moves the reading along one curve in the complex plane. A train moves
it across that curve. That, and not how fast it moves, is what tells the two apart.
"""

from dataclasses import dataclass
from math import exp, sqrt

from wayside.plugin import Samples
from wayside.rail.predictor.line import RailLine

DRIEST, WETTEST = 0.005e-3, 0.6e-3  # siemens a foot: 200 and 1.7 ohm of ballast
RESISTANCE = 0.15  # of the rails, as a share of their reactance, before anything is known
RESISTANCE_SPREAD, REACTANCE_SPREAD = 0.035, 0.008
LEAK_RATE, LEAK_FLOOR = 0.03, 0.05e-3  # the leak changes by at most RATE x (leak + FLOOR) in a second
SKEW = 0.2  # how far the true curve may run across the calibrated one, for each step along it
DRIFT = 5e-6  # a second: the rails warm and cool
SMOOTH_S, HISTORY_EVERY_S, HISTORY_LENGTH = 3.0, 4.0, 6
FORECAST_S = 60.0
STEP = 5.0  # times the noise


def clipped(value: float, minimum: float, maximum: float) -> float:
    return minimum if value < minimum else maximum if value > maximum else value


def calibrated(nominal: RailLine, reading: complex) -> RailLine | None:
    """The likeliest empty track that reads so, or None if none can."""
    line, reactance = nominal, nominal.series.imag
    for _ in range(10):
        empty, by_leak, by_series = line.slopes()
        miss = reading - empty + by_series * (line.series - nominal.series)
        change = _across(miss, by_leak, by_series)
        if (minimum := (0.08 - RESISTANCE) * reactance) > change.real:  # so the inductance must be out
            lever = by_series / by_leak
            change = complex(minimum, ((miss / by_leak).imag - minimum * lever.imag) / lever.real)
        leak = line.leak + ((miss - by_series * change) / by_leak).real
        leak = clipped(leak, max(DRIEST, line.leak / 4), min(WETTEST, line.leak * 3))
        line = line.with_constants(_bounded(nominal.series + change, reactance), leak)
    for _ in range(3):
        empty, _, by_series = line.slopes()
        line = line.with_constants(
            _bounded(line.series + (reading - empty) / by_series, reactance), line.leak
        )
    return line if abs(line.empty - reading) < 1e-4 * abs(reading) else None


def _bounded(series: complex, reactance: float) -> complex:
    """Rails as they can be. The resistance takes in the termination's."""
    return reactance * complex(
        clipped(series.real / reactance, 0.05, 0.35), clipped(series.imag / reactance, 0.94, 1.06)
    )


def _across(miss: complex, by_leak: complex, by_series: complex) -> complex:
    """The likeliest change in the rails that takes up the part of a miss that no weather can."""
    lever = by_series / by_leak
    resistance, reactance = lever.imag * RESISTANCE_SPREAD**2, lever.real * REACTANCE_SPREAD**2
    share = (miss / by_leak).imag / (resistance * lever.imag + reactance * lever.real)
    return complex(resistance, reactance) * share


@dataclass(slots=True)
class Ballast:
    """The calibration in force, and enough of its history to undo what it learned from an arriving train."""

    nominal: RailLine
    line: RailLine
    residual: complex = 0j  # smoothed: along the weather's curve, and across it
    leak_rate: float = 0.0  # the change of the leak in a second
    smooth_leak: float = 0.0
    known_s: float = 0.0  # when the track was last known to be empty
    history: Samples = ()  # time, leak, resistance and reactance, the oldest first

    @classmethod
    def unpacked(cls, nominal: RailLine, packed: Samples, history: Samples) -> "Ballast":
        resistance, reactance, leak, along, across, leak_rate, smooth_leak, known_s = packed
        line = nominal.with_constants(complex(resistance, reactance), leak)
        return cls(nominal, line, complex(along, across), leak_rate, smooth_leak, known_s, history)

    def packed(self) -> Samples:
        """All but the history, which seldom changes."""
        series, residual = self.line.series, self.residual
        rails = series.real, series.imag, self.line.leak, residual.real, residual.imag
        return (*rails, self.leak_rate, self.smooth_leak, self.known_s)

    def adopt(self, line: RailLine, now_s: float) -> None:
        self.line, self.smooth_leak, self.known_s = line, line.leak, now_s
        self.residual, self.leak_rate = 0j, 0.0
        self.history = (now_s, line.leak, line.series.real, line.series.imag) * HISTORY_LENGTH

    def follow(self, reading: complex, noise_ohm: float, now_s: float, dt_s: float, new: bool) -> complex:
        """Learns from a reading of empty track, and gives 0. Of any other, it gives the miss."""
        line = self.line
        empty, by_leak, by_series = line.slopes()
        scale, maximum = abs(by_leak), LEAK_RATE * (abs(line.leak) + LEAK_FLOOR)
        miss, share = (reading - empty) / by_leak, dt_s / (dt_s + 0.5)
        excess = complex(miss.real - clipped(miss.real, -1.5 * maximum, 1.5 * maximum), miss.imag)
        self.residual += share * (excess * scale - self.residual)
        allowed_ohm = 5 * noise_ohm * sqrt(share / (2 - share)) + abs(self.leak_rate) * scale
        if abs(self.residual) > allowed_ohm or self.is_step(reading - empty, noise_ohm, dt_s, scale):
            return reading - empty
        step = clipped(miss.real * dt_s / (dt_s + 0.3), -maximum * dt_s, maximum * dt_s)
        slow = dt_s / (dt_s + SMOOTH_S)
        self.leak_rate += slow * (step / dt_s - self.leak_rate)
        leeway = (DRIFT * abs(empty) + SKEW * abs(self.leak_rate) * scale + 0.1 * noise_ohm * new) * dt_s
        sideways = clipped(self.residual.imag * slow, -leeway, leeway) * 1j * by_leak / scale
        self.line = self._moved(line, step, sideways, by_leak, by_series)
        self.smooth_leak += slow * (self.line.leak - self.smooth_leak)
        if now_s - self.history[-4] >= HISTORY_EVERY_S:
            self.history = (*self.history[4:], now_s, self.smooth_leak, line.series.real, line.series.imag)
        return 0j

    def is_step(self, miss: complex, noise_ohm: float, dt_s: float, scale: float) -> bool:
        """Weather makes no steps, whichever way they go."""
        return abs(miss) > STEP * noise_ohm + 2 * abs(self.leak_rate) * scale * (dt_s + 0.3)

    def roll_back(self, now_s: float, dt_s: float, noise_ohm: float) -> None:
        """Goes back 8 to 12 s, to before the train can have shown, and on from there as the weather went."""
        earlier_s, earlier_leak = self.history[:2]
        then_s, leak, resistance, reactance = self.history[12:16]
        line = self.line.with_constants(complex(resistance, reactance), leak)
        change, uncertainty = leak - earlier_leak, noise_ohm * sqrt(dt_s / SMOOTH_S) / abs(line.slopes()[1])
        is_trend = then_s > earlier_s and abs(change) > 3 * uncertainty
        self.leak_rate = change / (then_s - earlier_s) if is_trend else 0.0
        self.known_s, self.smooth_leak, self.line = then_s, leak, line
        self.shift(self.leak_rate * min(now_s - then_s + SMOOTH_S, FORECAST_S))

    def forecast(self, now_s: float, dt_s: float) -> None:
        if self.leak_rate and now_s - self.known_s < FORECAST_S:
            self.shift(self.leak_rate * dt_s)

    def shift(self, step: float) -> None:
        self.line = self.line.with_constants(self.line.series, self._possible(self.line.leak + step))

    def nearest(self, reading: complex, now_s: float) -> tuple[RailLine, complex]:
        """The empty track that the weather since can have made and that reads most alike, and the miss."""
        line, known = self.line, self.smooth_leak
        reach = (abs(known) + LEAK_FLOOR) * (exp(min(LEAK_RATE * (now_s - self.known_s), 5.0)) - 1)
        minimum, maximum = self._possible(known - reach), self._possible(known + reach)
        for _ in range(4):
            empty, by_leak, _ = line.slopes()
            miss = reading - empty
            leak = clipped(line.leak + (miss / by_leak).real, minimum, maximum)
            if abs((leak - line.leak) * by_leak) < 0.02 * abs(miss):
                break
            line = line.with_constants(line.series, leak)
        return line, miss

    def settle_on(self, line: RailLine, reading: complex, now_s: float) -> None:
        """Takes a reading for empty track again, with the rails taking up what the weather cannot."""
        empty, by_leak, by_series = line.slopes()
        miss = (reading - empty) / by_leak
        self.adopt(self._moved(line, miss.real, miss.imag * 1j * by_leak, by_leak, by_series), now_s)

    def _moved(
        self, line: RailLine, step: float, sideways: complex, by_leak: complex, by_series: complex
    ) -> RailLine:
        change = _across(sideways, by_leak, by_series)
        leak = self._possible(line.leak + step - (change * by_series / by_leak).real)
        return line.with_constants(_bounded(line.series + change, self.nominal.series.imag), leak)

    def _possible(self, leak: float) -> float:
        """On a short approach leak and rail resistance read alike, so one may stand in for the other."""
        slack = 0.3 / (self.nominal.series.imag * self.nominal.length_ft**2)
        return clipped(leak, -slack, WETTEST + slack)
