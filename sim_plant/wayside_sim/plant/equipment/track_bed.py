"""Rails and ballast, which every feed that lies on them shares, and so the weather too."""

from dataclasses import dataclass
from math import pi

from wayside.files.forms import key
from wayside.files.kinds import measure, real
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan
from wayside_sim.plant.rails import Rails
from wayside_sim.plant.track import NAME

BALLAST = measure("ohm", 0.1, 10_000)
THOUSAND_FEET_M = 304.8


class TrackBed(Equipment["TrackBedPlan"]):
    """The electrical constants of the track, as the weather changes them."""

    def setup(self) -> None:
        self._from_ohm = self._to_ohm = self.plan.ballast_ohm
        self._from_us = self._to_us = 0
        self._settled: dict[float, Rails] = {}  # by frequency, once the last change is over

    def change(self, to_ohm: float, over_us: int) -> None:
        """Ballast changes by the same factor in each second."""
        now_us = self.plant.now_us
        self._from_ohm, self._to_ohm = self.ballast_ohm(now_us), to_ohm
        self._from_us, self._to_us = now_us, now_us + over_us
        self._settled.clear()

    def ballast_ohm(self, now_us: int) -> float:
        if now_us >= self._to_us:
            return self._to_ohm
        done = (now_us - self._from_us) / (self._to_us - self._from_us)
        return float(self._from_ohm * (self._to_ohm / self._from_ohm) ** done)

    def rails(self, hertz: float, now_us: int) -> Rails:
        if now_us < self._to_us:
            return self._rails(hertz, now_us)
        if hertz not in self._settled:
            self._settled[hertz] = self._rails(hertz, now_us)
        return self._settled[hertz]

    def _rails(self, hertz: float, now_us: int) -> Rails:
        reactance_ohm_m = 2 * pi * hertz * self.plan.millihenries / 1000 / THOUSAND_FEET_M
        leak_s_m = 1 / (self.ballast_ohm(now_us) * THOUSAND_FEET_M)
        return Rails(reactance_ohm_m * complex(self.plan.resistance, 1), leak_s_m)


@dataclass(frozen=True, kw_only=True)
class TrackBedPlan(EquipmentPlan):
    """A `track_bed` entry of a layout."""

    PART = TrackBed
    PRECEDENCE = 4
    name: str = key(NAME, "Its name.", name="track_bed")
    ballast_ohm: float = key(BALLAST, "Between the rails, over 1000 ft.", name="ballast", default=4.0)
    millihenries: float = key(
        real(0.05, 5), "Of the rails, in mH for 1000 ft.", name="inductance", default=0.5
    )
    resistance: float = key(real(0.01, 1), "Of the rails, as a share of their reactance.", default=0.15)
