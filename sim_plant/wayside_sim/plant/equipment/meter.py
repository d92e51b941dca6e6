"""A current clamp or a voltmeter on a contact loop, with the digitiser behind it."""

from dataclasses import dataclass
from typing import ClassVar, cast

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import Choice, Parsed
from wayside.files.values import Value
from wayside_sim.plant.equipment.contact_loop import ContactLoop, ContactLoopPlan, LoopBurst
from wayside_sim.plant.equipment.plan import (
    OWN_NAME,
    Counts,
    Equipment,
    EquipmentPlan,
    LayoutView,
    NameOf,
    Wire,
    input_wire,
)
from wayside_sim.plant.induction.circuits import MEASURES, Reals
from wayside_sim.plant.induction.signals import FULL_SCALE
from wayside_sim.plant.induction.units import parse_electrical
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME

_STUCK_HIGH_COUNTS = 1000


class Meter(Equipment["MeterPlan"]):
    """A meter that digitises each burst of its contact loop."""

    FAULTS: ClassVar = {
        "stuck_low": FaultMode("Its input is open, so it has only its own noise."),
        "stuck_high": FaultMode("It hears the generator, whatever the contacts do."),
        "frozen": FaultMode("It keeps its last burst, and its counter stands."),
        "silent": FaultMode("Every sample is 0."),
        "clipped": FaultMode("An offset drives it against the end of its range."),
    }

    def connect(self) -> None:
        self.plant.part(self.plan.loop, ContactLoop).meters.append(self)

    def hear(self, received: LoopBurst, counts: Reals) -> None:
        if "stuck_high" in self.faults:
            counts += received.sent * _STUCK_HIGH_COUNTS
        elif "stuck_low" not in self.faults:
            counts += received.measured[self.plan.measures] * (FULL_SCALE / self.plan.full_scale[0])
            counts += received.picked_up
        if "clipped" in self.faults:
            counts += FULL_SCALE
        if "silent" in self.faults:
            counts.fill(0)

    def hand_over(self, samples: Counts) -> None:
        if "frozen" not in self.faults:
            self.plant.drive(self.plan.signal.name, cast(Value, samples))


def _parse_full_scale(text: str) -> tuple[float, str]:
    amount, unit = parse_electrical(text, "VA")
    if amount < 1e-12:
        raise ValueError("a meter's range must be above 0")
    return amount, unit


@dataclass(frozen=True, kw_only=True)
class MeterPlan(EquipmentPlan):
    """A `meter` entry of a layout."""

    PART = Meter
    PRECEDENCE = 22
    name: str = key(NAME, "Its name.", name="meter")
    loop: str = key(NameOf(ContactLoopPlan), "The contact loop.", name="on")
    measures: str = key(
        Choice(("I1", "I2", "V1", "V2")), "A loop's current, or the voltage across a contact."
    )
    full_scale: tuple[float, str] = key(Parsed(_parse_full_scale), "What gives 32768 counts: 3.2V, 10mA.")
    signal: Wire = key(input_wire, "Its input, if that has another name.", name="drives", default=OWN_NAME)

    def carries(self, layout: LayoutView) -> str | None:
        loop = layout.plans.get(self.loop.casefold())
        return f"a burst of {loop.samples} int16 samples" if isinstance(loop, ContactLoopPlan) else None

    def check(self, layout: LayoutView, report: Report) -> None:
        loop = layout.plans.get(self.loop.casefold())
        if isinstance(loop, ContactLoopPlan) and self.measures not in MEASURES[loop.circuit]:
            message = (
                f"circuit {loop.circuit} has no {self.measures}, only {', '.join(MEASURES[loop.circuit])}"
            )
            report.add(file_codes.VALUE, self.at("measures"), message)
        if self.full_scale[1] != (unit := "V" if self.measures.startswith("V") else "A"):
            report.add(file_codes.VALUE, self.at("full_scale"), f"{self.measures} is measured in {unit}")
