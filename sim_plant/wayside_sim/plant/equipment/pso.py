"""Phase-shift overlays: track circuits that carry code A or code C, and none with a train on them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report
from wayside.files.forms import key
from wayside.files.kinds import ListOf, duration
from wayside_sim.plant.equipment.plan import Plan, Wire, wire
from wayside_sim.plant.equipment.relay import Relay
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.part import Fault, Part
from wayside_sim.plant.track import NAME, Stretch, stretch

if TYPE_CHECKING:
    from wayside_sim.plant.layout import Layout
    from wayside_sim.plant.railway import Plant

DROP_US = 100_000


class Pso(Part):
    FAULTS: ClassVar = {"no_code": Fault("The receiver hears nothing.")}
    WATCHES_TRAINS = True

    def __init__(self, plan: "PsoPlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.plan = plan
        self._decoders = [Relay(plan.decode_us, DROP_US, up=False) for _ in "AC"]

    def update(self, now_us: int) -> int:
        plan, plant = self.plan, self.plant
        trains, due_us = plant.trains_on(plan.covers)
        heard = "no_code" not in self.faults and not any(train.shunts for train in trains)
        if plan.send_c:
            sends_c = bool(plant.wires.get(plan.send_c.name))
        else:
            sends_c = plant.part(plan.switch, CentreFedSwitch).reversed
        for decoder, output, sent in zip(self._decoders, plan.drives(), (not sends_c, sends_c), strict=True):
            due_us = min(due_us, decoder.feed(heard and sent, now_us))
            plant.drive(output.name, decoder.up)
        return due_us


@dataclass(frozen=True, kw_only=True)
class PsoPlan(Plan):
    PART = Pso
    name: str = key(NAME, "Its name.", name="pso")
    covers: tuple[Stretch, ...] = key(ListOf(stretch, or_one=True), "The stretches that a train shunts.")
    send_c: Wire | None = key(wire, "The output that changes its code from A to C.", default=None)
    switch: str = key(NAME, "Or the centre_fed_switch that does, while reversed.", name="fed_by", default="")
    code_a: Wire = key(wire, "The input that is on while code A is heard.")
    code_c: Wire = key(wire, "The input that is on while code C is heard.")
    decode_us: int = key(duration(DROP_US), "Time to recognise a code.", name="decode", default=300_000)

    def drives(self) -> Iterable[Wire]:
        return self.code_a, self.code_c

    def obeys(self) -> Iterable[Wire]:
        return (self.send_c,) if self.send_c else ()

    def check(self, layout: "Layout", report: Report) -> None:
        super().check(layout, report)
        if bool(self.send_c) == bool(self.switch):
            report.add(file_codes.MISSING_KEY, self.place, "give either 'send_c' or 'fed_by'")
        elif self.switch:
            self.check_named("fed_by", self.switch, CentreFedSwitchPlan, layout, report)


class CentreFedSwitch(Part):
    """The transmitter at a hand-thrown switch. It tells how the switch lies; a train's `via` steers it."""

    FACTS = ("reversed",)

    def __init__(self, plan: "CentreFedSwitchPlan", plant: "Plant") -> None:
        super().__init__(plan.name, plant)
        self.reversed = self.thrown = False

    def update(self, now_us: int) -> int:
        self.reversed = self.thrown
        for pso in self.plant.parts(Pso):
            self.plant.wake(pso)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class CentreFedSwitchPlan(Plan):
    PART = CentreFedSwitch
    name: str = key(NAME, "Its name.", name="centre_fed_switch")
