"""A site's coupler: two current sources behind a read and a check relay, and a resistor across the rails."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import Choice, integer, measure, real
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, LayoutView, NameOf
from wayside_sim.plant.equipment.track_bed import TrackBed, TrackBedPlan
from wayside_sim.plant.rails import OPEN_OHM, Rails, TrackPath
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import BOTH_WAYS, DISTANCE, LENGTH, NAME, Direction, Stretch, spot, spread_within

ZENER_V = 0.5
SETTING_OHM = {"read": 0.5, "check": 2.0}
TEST_SHUNT_OHM = 0.01
TERMINATION_OHM = 0.01
_RELAY = Choice(SETTING_OHM)
_DRIFTS = ("-0.3", "0.05", "0.3")


def _places(plan: "CouplerPlan") -> list[str]:
    return spread_within(plan.reach_m)


class Coupler(Equipment["CouplerPlan"]):
    """A coupler, and the resistance of the rails as it sees them."""

    FAULTS: ClassVar = {
        "dead": FaultMode("Neither source gives any current."),
        "stuck_down": FaultMode("That relay, read or check, stays open; or its source is open.", _RELAY),
        "stuck_up": FaultMode("That relay, read or check, stays closed.", _RELAY),
        "check_drift": FaultMode("The check current is out by that share.", real(-1, 10), _DRIFTS),
        "drift": FaultMode("Both currents are out by that share, so the ratio holds.", real(-1, 10), _DRIFTS),
        "open_lead": FaultMode("A lead to the rails is open, which leaves the input resistor."),
        "broken_rail": FaultMode(
            "A rail is open that far from the coupler; negative is the low side.", DISTANCE, _places
        ),
        "shunt": FaultMode(
            "A test shunt, or a short, lies across the rails that far from the coupler.", DISTANCE, _places
        ),
    }
    FIGURES = ("interval", "longest_interval")  # seconds from one visit to the next

    def setup(self) -> None:
        self.interval = self.longest_interval = 0.0
        self.visits = 0
        self._visited_us = 0
        self._route = TrackPath(self.plant.graph, self.plan.site, self.plan.reach_m)
        self._empty: tuple[Rails | None, float] = None, 0.0

    def connect(self) -> None:
        self._bed, graph = self.plant.part(self.plan.bed, TrackBed), self.plant.graph
        self._neighbours = [
            (each, each.plan.site.low_m - self.plan.site.low_m)
            for each in self.plant.parts(Coupler)
            if graph.track_of(each.plan.site) is graph.track_of(self.plan.site)
        ]

    def visit(self, now_us: int) -> None:
        if self.visits:
            self.interval = (now_us - self._visited_us) / 1e6
            self.longest_interval = max(self.longest_interval, self.interval)
        self.visits, self._visited_us = self.visits + 1, now_us

    def volts(self, energised: tuple[str, ...], now_us: int) -> float:
        """With those of its relays energised."""
        faults, amperes = self.faults, 0.0
        check_drift: float = faults.get("check_drift", 0.0)
        for relay, setting_ohm in SETTING_OHM.items():
            closed = relay in energised or faults.get("stuck_up") == relay
            if closed and faults.get("stuck_down") != relay and "dead" not in faults:
                amperes += ZENER_V / setting_ohm * (1 + check_drift * (relay == "check"))
        amperes *= 1 + float(faults.get("drift", 0))
        return amperes and amperes / (1 / self.plan.input_ohm + self._track_siemens(now_us))

    def _track_siemens(self, now_us: int) -> float:
        if "open_lead" in self.faults:
            return 0.0
        # The coupler knows no phase, so the rails are taken as a resistance of the same size.
        series_ohm_m, leak_s_m = self._bed.rails(self.plan.hertz, now_us)
        rails, spans, breaks_m = Rails(abs(series_ohm_m), leak_s_m), [], []
        for train in self.plant.trains:
            if train.shunts and (span := self._route.under(train, now_us)):
                spans.append((*span, train.stock.shunt_ohm))
        for each, offset_m in self._neighbours:
            if "shunt" in each.faults:
                spans.append((at_m := offset_m + each.faults["shunt"], at_m, TEST_SHUNT_OHM))
            if "broken_rail" in each.faults:
                breaks_m.append(offset_m + each.faults["broken_rail"])
        return sum(1 / max(self._side_ohm(rails, side, spans, breaks_m), 1e-9) for side in BOTH_WAYS)

    def _side_ohm(
        self, rails: Rails, side: Direction, spans: list[tuple[float, float, float]], breaks_m: list[float]
    ) -> float:
        reach_m, shunts = self.plan.reach_m, []
        for low_m, high_m, shunt_ohm in spans:
            near_m, far_m = sorted((low_m * side, high_m * side))
            if far_m >= 0 and near_m < reach_m:
                shunts.append((max(near_m, 0.0), shunt_ohm * (2 if near_m <= 0 else 1)))
        ends = [(at_m * side, OPEN_OHM) for at_m in breaks_m if 0 <= at_m * side < reach_m]
        if shunts or ends:
            return abs(rails.impedance(*min(ends, default=(reach_m, TERMINATION_OHM)), shunts))
        if self._empty[0] != rails:
            self._empty = rails, abs(rails.impedance(reach_m, TERMINATION_OHM))
        return self._empty[1]


@dataclass(frozen=True, kw_only=True)
class CouplerPlan(EquipmentPlan):
    """A `coupler` entry of a layout."""

    PART = Coupler
    PRECEDENCE = 11
    name: str = key(NAME, "Its name.", name="coupler")
    number: int = key(integer(1, 255), "The number by which the converter selects it.")
    site: Stretch = key(spot, "Where it is joined to the rails.", name="at")
    bed: str = key(NameOf(TrackBedPlan), "The track_bed that it lies on.", name="on")
    reach_m: float = key(LENGTH, "How far it senses each way.", name="reach", default=1000.0)
    hertz: float = key(measure("Hz", 10, 5000), "That of its sources.", name="frequency", default=156.0)
    input_ohm: float = key(measure("ohm", 0.1, 1000), "Its input resistor.", name="resistor", default=5.0)

    def check(self, layout: LayoutView, report: Report) -> None:
        first = next(p for p in layout.equipment if isinstance(p, CouplerPlan) and p.number == self.number)
        if first is not self:
            report.add(file_codes.VALUE, self.at("number"), f"{first.name} is already number {self.number}")
