"""A predictor's approach as a lossy transmission line, in closed form, and its inverse."""

from cmath import atanh, sqrt, tanh
from dataclasses import dataclass
from math import pi

WORST_SHUNT_OHM = 0.07  # the 0.06 ohm that must be detected, and a little for noise
UNCERTAINTY_OHM = 0.03  # near the end a shunt is measured badly, and reads too low


@dataclass(slots=True)
class Shunt:
    """The one shunt that would give a reading. If no train could be it, the reading is unexplained."""

    distance_ft: float
    ohms: float
    error_ft: float  # of the distance
    blur_ft: float  # the same, were the shunt perfect


class RailLine:
    """An approach as a transmission line, in feet. It never changes; other weather makes another."""

    __slots__ = ("_gamma", "_ratio", "empty", "leak", "length_ft", "series", "sides")

    def __init__(self, series: complex, leak: float, length_ft: float, sides: int) -> None:
        self.series = series  # ohms a foot, both rails
        self.leak = leak  # siemens a foot, through the ballast
        self.length_ft = length_ft  # to the termination, which is taken for a short
        self.sides = sides  # 2 where the feed sees two equal approaches in parallel
        self._gamma = gamma = sqrt(series * (1e-10 if -1e-10 <= leak <= 1e-10 else leak))
        self._ratio = ratio = tanh(gamma * length_ft)
        self.empty = series * ratio / (gamma * sides)  # the reading with no train

    def with_constants(self, series: complex, leak: float) -> "RailLine":
        return RailLine(series, leak, self.length_ft, self.sides)

    def slopes(self) -> tuple[complex, complex, complex]:
        """The empty reading, and how it changes with `leak` and with `series`."""
        series, gamma, empty = self.series, self._gamma, self.empty
        end = series * self.length_ft * (1 - self._ratio * self._ratio) / self.sides
        return empty, (end - empty) * series / (2 * gamma * gamma), (end + empty) / (2 * series)

    def locate(self, reading: complex, noise_ohm: float, sees_termination: bool = True) -> Shunt:
        """`sees_termination` says that current gets past the train, as it does past a poor shunt."""
        series, gamma, empty = self.series, self._gamma, self.empty
        gain = 2 * empty / (2 * empty - reading or 1e-12) if self.sides == 2 else 1
        ratio = reading * gain * gamma / series
        slope = 1 - ratio * ratio
        turn = atanh(ratio) if slope else complex(20)
        if turn.imag < -pi / 4 and self.leak > 0:  # past a quarter wave
            turn += pi * 1j
        # A perfect short at this complex distance would read the same. A real shunt adds resistance alone.
        reach = turn / gamma
        distance_ft = (series * reach).imag / series.imag
        ohms = (series * (reach - distance_ft)).real
        blur_ft = noise_ohm * abs(gain) ** 2 / max(abs(series * slope), 1e-12)
        if not sees_termination or ohms <= 0:
            return Shunt(distance_ft, ohms, blur_ft, blur_ft)
        hidden_ft, widening = self._hidden(self.length_ft - reach, self.length_ft - distance_ft, gamma)
        return Shunt(distance_ft - hidden_ft, ohms, blur_ft * widening, blur_ft)

    def _hidden(self, shortening: complex, seems_ft: float, gamma: complex) -> tuple[float, float]:
        """How much farther in the train is than it seems, and by what factor that widens the error.

        With the rails behind it in parallel, a shunt R that is m from the end shortens the line by
        m^2 / (m + R / series). The imaginary part of that equation gives m, and the real part R.
        """
        series, reactance = self.series, self.series.imag
        inverse = series / (shortening or 1e-9)
        max_ft = max(seems_ft, 0.0) + WORST_SHUNT_OHM / reactance / 2
        in_ft = reactance / max(inverse.imag, reactance / max_ft)
        ohms = (series * in_ft * (in_ft / (shortening or 1e-9) - 1)).real
        ohms = WORST_SHUNT_OHM if ohms > WORST_SHUNT_OHM else ohms if ohms > 0.0 else 0.0
        behind = series * tanh(gamma * in_ft) / gamma
        widening = abs(1 + (ohms + UNCERTAINTY_OHM) / (series * in_ft)) ** 2
        return (ohms * behind / (ohms + behind)).imag / reactance, widening
