"""A crossing's own control: a relay that only pulses hold up, and the warning that starts when it drops."""

from dataclasses import dataclass

from wayside.files.forms import key
from wayside.files.kinds import duration
from wayside_sim.plant.equipment.decoder import DecoderRelay, DecoderRelayPlan, PulseHold
from wayside_sim.plant.equipment.gates import Gates, GatesPlan
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, NameOf, Wire, local_wire
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.track import NAME

FLASH_US = 600_000
LOOK_US = 100_000  # at the gates, while they rise


class SafetyRelay(Equipment["SafetyRelayPlan"]):
    """A crossing's safety relay, with its flasher and gate delay.

    The common relay alone charges a capacitor, and the crossing's alone empties it as a pulse.
    """

    FACTS = ("up",)
    FIGURES = ("drops",)

    def setup(self) -> None:
        self.up, self.drops = False, 0
        self.pulses = PulseHold(self, self.plan.drop_away_us)
        self._charged = self._raised = False
        self._lit_us: int | None = 0

    def connect(self) -> None:
        self._common = self.plant.part(self.plan.common, DecoderRelay)
        self._own = self.plant.part(self.plan.own, DecoderRelay)
        self._gates = self.plant.part(self.plan.gates, Gates)
        self._common.decoder.followers.append(self._follow)

    def _follow(self, now_us: int) -> None:
        if self._common.up != self._own.up:
            if self._own.up and self._charged:
                self.pulses.add(now_us)
            self._charged = self._common.up

    def update(self, now_us: int) -> int:
        plan, was_up = self.plan, self.up
        self.up = self.pulses.hold(now_us)
        self.drops += was_up and not self.up
        due_us = self.pulses.ends_us if self.up else NEVER
        if self.up and was_up and self._lit_us is None:
            return due_us
        left = False
        if self.up and self._gates.up:
            self._lit_us, self._raised = None, True
        else:
            self._lit_us = now_us if self._lit_us is None else self._lit_us
            flashes, falls_us = (now_us - self._lit_us) // FLASH_US, self._lit_us + plan.gate_delay_us
            left, self._raised = flashes % 2 == 0, self.up or (self._raised and now_us < falls_us)
            due_us = min(due_us, self._lit_us + (flashes + 1) * FLASH_US)
            if self._raised:
                due_us = min(due_us, now_us + LOOK_US if self.up else falls_us)
        self.plant.command(
            {
                plan.left_off.name: not left,
                plan.right_off.name: left or self._lit_us is None,
                plan.bell_off.name: self.up,
                plan.lift.name: self._raised,
            }
        )
        return due_us


@dataclass(frozen=True, kw_only=True)
class SafetyRelayPlan(EquipmentPlan):
    """A `safety_relay` entry of a layout."""

    PART = SafetyRelay
    PRECEDENCE = 15
    name: str = key(NAME, "Its name.", name="safety_relay")
    common: str = key(NameOf(DecoderRelayPlan), "The decoder_relay that gives the common half of each pulse.")
    own: str = key(NameOf(DecoderRelayPlan), "The decoder_relay that gives this crossing's half.")
    gates: str = key(NameOf(GatesPlan), "The gates. The lights work until they are upright.")
    left_off: Wire = key(local_wire, "Its wire to the left lamp.")
    right_off: Wire = key(local_wire, "Its wire to the right lamp.")
    bell_off: Wire = key(local_wire, "Its wire to the bell.")
    lift: Wire = key(local_wire, "Its wire to the gates.", name="raise")
    drop_away_us: int = key(duration(1000), "How long a pulse holds it.", name="drop_away", default=300_000)
    gate_delay_us: int = key(duration(), "From lights to gates.", name="gate_delay", default=4_000_000)
