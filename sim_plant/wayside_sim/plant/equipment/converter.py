"""The interface that works the couplers' relays, and the one converter that they all share."""

from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import key
from wayside.files.kinds import duration, integer, real
from wayside_sim.plant.equipment.coupler import Coupler
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, Wire, input_wire, output_wire
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME

TOP_COUNT = 0xFFFF
COUNT_V = 80e-6
_RELAYS = ((), ("read",), ("check",), ("read", "check"))  # by the two low bits of a selection


class Converter(Equipment["ConverterPlan"]):
    """Selects one coupler's relay at a time, and samples its voltage.

    A selection is 4 x the coupler's number, + 1 for read, + 2 for check; and 0 with neither relay on.

    Once one has stood for the settling time it is sampled. Sample, selection and count then change together.
    """

    FAULTS: ClassVar = {
        "stuck": FaultMode("Every sample is mid-scale."),
        "frozen": FaultMode("It converts no more."),
        "bit_low": FaultMode("That bit of each sample, 0 to 15, is 0.", integer(0, 15)),
        "bit_high": FaultMode("That bit of each sample, 0 to 15, is 1.", integer(0, 15)),
        "line_low": FaultMode("That line of the selection, 0 to 9, is 0.", integer(0, 9)),
        "line_high": FaultMode("That line of the selection, 0 to 9, is 1.", integer(0, 9)),
        "report_low": FaultMode("That bit of the selection as it is reported, 0 to 9, is 0.", integer(0, 9)),
        "report_high": FaultMode("That bit of the selection as it is reported, 0 to 9, is 1.", integer(0, 9)),
        "count_low": FaultMode("That bit of the count, 0 to 15, is 0.", integer(0, 15)),
        "count_high": FaultMode("That bit of the count, 0 to 15, is 1.", integer(0, 15)),
    }
    FACTS = ("clashed",)  # a relay has been energised before the last was released
    ONLY_MEASURES = True

    def setup(self) -> None:
        self.clashed = False
        self._selection = self._count = 0
        self._settles_us = NEVER

    def connect(self) -> None:
        self._couplers = {each.plan.number: each for each in self.plant.parts(Coupler)}

    def update(self, now_us: int) -> int:
        plan, wires = self.plan, self.plant.wires
        relays = bool(wires.get(plan.read_relay.name)) + 2 * bool(wires.get(plan.check_relay.name))
        selection = self._stuck("line", 4 * int(wires.get(plan.address.name, 0)) + relays)
        selection *= selection % 4 > 0
        if selection != self._selection:
            self.clashed |= relays == 3 or bool(selection and self._selection)
            self._selection, self._settles_us = selection, now_us + plan.settling_us
        if "frozen" in self.faults:
            return NEVER
        if self._settles_us <= now_us:
            self._settles_us, self._count = NEVER, (self._count + 1) & TOP_COUNT
            self.plant.drive(plan.sample.name, self._sample(now_us) * COUNT_V)
            self.plant.drive(plan.selection.name, self._stuck("report", selection))
            self.plant.drive(plan.count.name, self._stuck("count", self._count))
        return self._settles_us

    def _sample(self, now_us: int) -> int:
        number, relays = divmod(self._selection, 4)
        volts = 0.0
        for each in self._couplers.values():
            if each.plan.number == number or each.faults:
                volts += each.volts(_RELAYS[relays] if each.plan.number == number else (), now_us)
        if relays == 1 and number in self._couplers:
            self._couplers[number].visit(now_us)
        counts = round(volts * self.plant.random.gauss(1, self.plan.noise) / COUNT_V) if volts else 0
        return (
            TOP_COUNT // 2 if "stuck" in self.faults else self._stuck("bit", min(max(counts, 0), TOP_COUNT))
        )

    def _stuck(self, what: str, word: int) -> int:
        if not self.faults:
            return word
        low, high = self.faults.get(f"{what}_low"), self.faults.get(f"{what}_high")
        return word & ~(0 if low is None else 1 << low) | (0 if high is None else 1 << high)


@dataclass(frozen=True, kw_only=True)
class ConverterPlan(EquipmentPlan):
    """A `converter` entry of a layout."""

    PART = Converter
    PRECEDENCE = 12
    name: str = key(NAME, "Its name.", name="converter")
    address: Wire = key(output_wire, "The output that holds a coupler's number.")
    read_relay: Wire = key(output_wire, "The output that works that coupler's read relay.", name="read")
    check_relay: Wire = key(output_wire, "The output that works its check relay.", name="check")
    sample: Wire = key(input_wire, "The input that takes the sample, in volts. One count is 80 microvolts.")
    selection: Wire = key(input_wire, "The input that says what was selected for it.")
    count: Wire = key(input_wire, "The input that counts the samples.")
    settling_us: int = key(duration(1), "From a selection to its sample.", name="settling", default=4000)
    noise: float = key(real(0, 0.2), "The deviation of a sample, as a share of it.", default=0.0003)
