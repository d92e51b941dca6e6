"""The interface through which a scenario's steps act on the controllers and the plant."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from wayside.control.controller import WATCHDOG_FAULT
from wayside.files.values import Value
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside_sim.plant.rack import Rack
from wayside_sim.plant.railway import Plant


class StepFailed(Exception):
    """The scenario did not go as it says. The rest of its steps are not played."""


class RunningController(Protocol):
    """One of a run's controllers, dead or alive."""

    has_stalled: bool  # a step has stalled it since it was started

    @property
    def is_alive(self) -> bool: ...

    def signal(self, slot: int) -> Value:
        """As the last scan left it. While it is dead all is 0."""

    def request(self, point: Binding[ScadaPoint], value: Value) -> None:
        """Writes a SCADA point, as a master would."""

    def set_setpoints(self, values: dict[str, Value]) -> None:
        """Changes setpoints, as a person would."""

    def force(self, written: dict[str, str], lasts_us: int) -> None:
        """Values as they are typed."""

    def lift(self, names: list[str]) -> None:
        """Ends these forces."""

    def acknowledge(self, alarms: list[str]) -> None:
        """These, or with none all."""

    def set_clock(self, ahead_us: int) -> None:
        """Its machine's clock shows UTC as the plant's time plus this, through restarts too."""

    def kill(self) -> None:
        """As a power cut does: nothing more is written to the field."""

    def start(self) -> None:
        """A cold start, with the retained values."""

    def stall(self, stalled: bool) -> None:
        """Stops its scans and writes where they are, or lets them go on."""


class Runner(Protocol):
    """Controllers and a plant running together, in lockstep or live. The time is the plant's."""

    plant: Plant
    rack: Rack
    tolerance_us: int  # how far off a moment may be seen: nothing in lockstep

    @property
    def controllers(self) -> Sequence[RunningController]:
        """In the order of the scenario."""

    def mark_action(self) -> None:
        """Notes that a step has just changed something."""

    def wait_for_scan(self) -> Iterator[int]:
        """Waits until the logic has had a scan in which to see the last action."""


def is_failure(fault: str, controller: RunningController) -> bool:
    """Any fault of a controller fails a scenario, but for its watchdog's answer to a `stall` step."""
    return not (controller.has_stalled and WATCHDOG_FAULT in fault)


# A step that takes time yields the moment at which it must next run, and is also run whenever anything
# changes. So what it waits for must change only with a signal or a plant event.
WakeTimes = Iterator[int]
StepAction = Callable[[Runner], WakeTimes | None]
