"""Judges of exit gates, which must close the road behind the last vehicle and never in front of one."""

from wayside_sim.judges.crossing import CrossingJudge
from wayside_sim.judges.lapses import LapseJudge
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.equipment.vehicle_loop import VehicleLoop

REACTION_US = 1_500_000  # for a controller to see what has changed, or for its module's watchdog to act


class _ExitJudge(LapseJudge[Road], CrossingJudge):
    ALLOWED_US = REACTION_US

    def applies(self) -> bool:
        return bool(self.exit_gates)


class EarlyExitTime(_ExitJudge):
    """Exit gates may fall only while the entrance gates are horizontal."""

    NAME = "early_exit_time"
    ABOUT = "exit gates falling, entrance open"

    def lapse(self) -> str:
        early = any(gates.falling for gates in self.exit_gates) and not all(each.down for each in self.gates)
        return f"the exit gates at {self.road.name} fell with the entrance gates not down" if early else ""


class TrappedTime(_ExitJudge):
    """With a vehicle between the gates, the exit gates must be upright or rising."""

    NAME = "trapped_time"
    ABOUT = "vehicle shut in"

    def start(self) -> None:
        self._loops = VehicleLoop.at(self.road.name, self.road.plant)

    def lapse(self) -> str:
        shut = not all(gates.up or gates.rising for gates in self.exit_gates)
        trapped = shut and any(loop.occupied for loop in self._loops)
        return f"the exit gates at {self.road.name} barred a vehicle's way" if trapped else ""
