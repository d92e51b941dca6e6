"""A crossing's supply: the mains, and a battery that carries the warning devices without them."""

from dataclasses import dataclass
from typing import Any, ClassVar

from wayside.files.forms import key
from wayside.files.kinds import duration
from wayside_sim.plant.equipment.plan import Equipment, EquipmentPlan, NameOf, Wire, input_wire
from wayside_sim.plant.equipment.road import RoadPlan, WarningDevice
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import FaultMode
from wayside_sim.plant.track import NAME

LOW_SHARE = 4  # the battery reads low with a quarter of its reserve left


class PowerSupply(Equipment["PowerSupplyPlan"]):
    """The mains and a battery. The battery takes as long to charge as to run down."""

    FAULTS: ClassVar = {
        "mains_lost": FaultMode("The mains or the charger has failed, so the battery runs down."),
        "battery_failed": FaultMode("The battery gives nothing, so only the mains carry the load."),
    }
    FACTS = ("live", "low")

    def setup(self) -> None:
        self.live, self.low = True, False
        self._charge_us = self.plan.reserve_us
        self._rate = self._updated_us = 0

    def connect(self) -> None:
        self._loads: list[WarningDevice[Any]] = WarningDevice.at(self.plan.supplies, self.plant)

    def update(self, now_us: int) -> int:
        plan, mains, sound = self.plan, "mains_lost" not in self.faults, "battery_failed" not in self.faults
        charge_us = min(plan.reserve_us, max(0, self._charge_us + self._rate * (now_us - self._updated_us)))
        self._charge_us, self._updated_us, self._rate = charge_us, now_us, sound * (1 if mains else -1)
        low_us = plan.reserve_us // LOW_SHARE
        self.low = not sound or charge_us <= low_us
        self.live = mains or (sound and charge_us > 0)
        for load in self._loads:
            if load.powered != self.live:
                load.powered = self.live
                self.plant.wake(load)
        for contact, made in ((plan.mains, mains), (plan.battery, not self.low)):
            if contact:
                self.drive(contact, made)
        if self._rate > 0 and self.low:
            return now_us + low_us + 1 - charge_us
        if self._rate < 0 and self.live:
            return now_us + charge_us - (0 if self.low else low_us)
        return NEVER


@dataclass(frozen=True, kw_only=True)
class PowerSupplyPlan(EquipmentPlan):
    """A `power_supply` entry of a layout."""

    PART = PowerSupply
    PRECEDENCE = 41
    name: str = key(NAME, "Its name.", name="power_supply")
    supplies: str = key(NameOf(RoadPlan), "The road whose lights, bell and gates it feeds.")
    mains: Wire | None = key(input_wire, "The input that is on while the mains are.", default=None)
    battery: Wire | None = key(input_wire, "The input that is on unless the battery is low.", default=None)
    reserve_us: int = key(
        duration(1000), "How long a full battery lasts.", name="reserve", default=8 * 3_600_000_000
    )
