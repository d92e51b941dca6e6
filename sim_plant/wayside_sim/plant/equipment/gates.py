"""Road gates. They are driven up and fall by their own weight, so with no power they are down."""

from dataclasses import dataclass
from typing import ClassVar, TypeVar

from wayside.files.forms import key
from wayside.files.kinds import duration
from wayside_sim.plant.equipment.plan import Wire, input_wire, output_wire
from wayside_sim.plant.equipment.road import WarningDevice, WarningDevicePlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME


@dataclass(frozen=True, kw_only=True)
class ArmsPlan(WarningDevicePlan):
    """The keys that entrance gates and exit gates share."""

    up: Wire | None = key(input_wire, "The input that is on while they are upright.", default=None)
    down: Wire | None = key(input_wire, "The input that is on while they are horizontal.", default=None)
    fall_us: int = key(duration(1000), "Time to fall.", name="fall_time", default=8_000_000)
    rise_us: int = key(duration(1000), "Time to rise.", name="rise_time", default=6_000_000)


P = TypeVar("P", bound=ArmsPlan)


class Arms(WarningDevice[P]):
    """Gate arms at a road, with their position contacts."""

    FAULTS: ClassVar = {
        "jammed": FaultMode("The arms stay where they are."),
        "up_contact_open": FaultMode("They never read as upright."),
        "down_contact_open": FaultMode("They never read as horizontal."),
        "up_contact_welded": FaultMode("Once they read as upright, they go on doing so."),
        "down_contact_welded": FaultMode("Once they read as horizontal, they go on doing so."),
    }
    FACTS = ("up", "down", "rising", "falling")
    RESTS_UP: ClassVar[bool] = False  # where they are with no power

    def setup(self) -> None:
        self.up, self.down, self.rising, self.falling = self.RESTS_UP, not self.RESTS_UP, False, False
        self.down_since_us = 0
        # Height is counted in whole steps, of which each microsecond of either motion makes a whole number.
        self._top = self.plan.rise_us * self.plan.fall_us
        self._height, self._updated_us = self._top * self.RESTS_UP, 0

    def is_lifted(self) -> bool:
        """Whether they make for upright."""
        raise NotImplementedError

    def raised(self, now_us: int) -> float:
        """From 0, horizontal, to 1, upright."""
        return self._height_at(now_us) / self._top

    def _height_at(self, now_us: int) -> int:
        rate = self.rising * self.plan.fall_us - self.falling * self.plan.rise_us
        return min(self._top, max(0, self._height + rate * (now_us - self._updated_us)))

    def update(self, now_us: int) -> int:
        plan = self.plan
        self._height, self._updated_us = self._height_at(now_us), now_us
        raised, free = self.is_lifted(), "jammed" not in self.faults
        self.rising = free and raised and self._height < self._top
        self.falling = free and not raised and self._height > 0
        if not self.down:
            self.down_since_us = now_us
        self.up = self._height == self._top and not self.falling
        self.down = self._height == 0 and not self.rising
        if plan.up:
            self._work_contact(plan.up, self.up, "up_contact_open", "up_contact_welded")
        if plan.down:
            self._work_contact(plan.down, self.down, "down_contact_open", "down_contact_welded")
        if self.rising:
            return now_us - (self._height - self._top) // plan.fall_us
        return now_us - -self._height // plan.rise_us if self.falling else NEVER

    def _work_contact(self, contact: Wire, pressed: bool, broken: str, welded: str) -> None:
        held = welded in self.faults and bool(self.read(contact))
        self.drive(contact, (pressed or held) and broken not in self.faults)


class Gates(Arms["GatesPlan"]):
    """The arms across the lanes by which traffic enters a crossing."""

    def is_lifted(self) -> bool:
        return self.powered and bool(self.read(self.plan.lift))


@dataclass(frozen=True, kw_only=True)
class GatesPlan(ArmsPlan):
    """A `gates` entry of a layout."""

    PART = Gates
    PRECEDENCE = 20
    name: str = key(NAME, "Their name.", name="gates")
    lift: Wire = key(output_wire, "The output that raises them and holds them up.", name="raise")
