"""The messages between the two processes. Most are a plain `Cycle`, which `control` defines."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from wayside.control.events import Event
from wayside.control.snapshot import Cycle, Snapshot
from wayside.files.values import Value
from wayside.runtime.durations import Durations
from wayside.runtime.options import SiteFiles
from wayside.runtime.packing import PackedLogic

# From the scan process. A `PackedLogic` alone announces a reload: the cycles after it belong to that logic.


class Setup(NamedTuple):
    """The first message."""

    state: Path | None
    files: SiteFiles | None
    log_level: str
    wiring: bytes  # these two are as `PackedSite` has them
    logic: PackedLogic


class FullUpdate(NamedTuple):
    """A cycle with the whole state at its end. It is sent first, after a reload, and after a gap."""

    cycle: Cycle
    snapshot: Snapshot
    missed: int  # the cycles before this one that were not sent
    missed_events: list[tuple[int, Event]]  # each with its cycle's `now_us`


class VirtualTime(NamedTuple):
    """Only in a demo, where the controller keeps the plant's time. It is sent often, even in a pause."""

    now_us: int
    quiet_us: range = range(0)  # the times of cycles that repeated the last one, and were not sent


class ActionResult(NamedTuple):
    """The answer to an ActionRequest. It follows the cycle that did what was asked."""

    number: int
    declined: str
    retained: Mapping[str, Value] | None = None


class Latencies(NamedTuple):
    """How long each device's good rounds have taken since the start. It is sent every second."""

    by_device: Mapping[str, Durations]


# From the services process


class Loaded(NamedTuple):
    """The services process has loaded the program, so from now on silence means that it hangs."""


class Alive(NamedTuple):
    """The services are serving. Sent every second."""


class SetAlarm(NamedTuple):
    """Raises or clears an alarm."""

    name: str
    message: str  # empty clears it


class WritePoints(NamedTuple):
    """One write to SCADA points or setpoints."""

    values: Mapping[str, Value]
    by: str = "SCADA"  # who, and from where
    only_if: Mapping[str, Value] | None = None  # what these signals must be when the scan takes it
    awaits_disk: bool = True  # it is answered only once its setpoints are stored


class SetRetained(NamedTuple):
    """Sets these retained values, if any. The result has all the retained values."""

    values: Mapping[str, Value]


class Reset(NamedTuple):
    """Leaves the fault state."""


class Acknowledge(NamedTuple):
    """Acknowledges every alarm, or those up to an occurrence."""

    by: str = ""
    up_to: int | None = None


class AcknowledgeOne(NamedTuple):
    """Acknowledges one alarm, unless it has come again since that occurrence."""

    name: str
    occurrence: int | None
    by: str


class Shelve(NamedTuple):
    """Shelves an alarm for a time."""

    name: str
    lasts_us: int
    reason: str
    by: str


class Unshelve(NamedTuple):
    """Ends an alarm's shelving."""

    name: str
    by: str


class NextCycle(NamedTuple):
    """Does nothing. Its result follows a cycle that shows all that was sent before it."""


class Reload(NamedTuple):
    """Changes the logic online."""

    logic: PackedLogic
    compiled: bytes


class BeginForces(NamedTuple):
    """Forces inputs or outputs for a time."""

    values: Mapping[str, str]  # as they were typed
    lasts_us: int
    by: str = ""


class LiftForces(NamedTuple):
    """Ends forces."""

    names: list[str]  # none means all


_OnAlarms = Acknowledge | AcknowledgeOne | Shelve | Unshelve
Action = WritePoints | SetRetained | Reset | _OnAlarms | NextCycle | Reload | BeginForces | LiftForces


class ActionRequest(NamedTuple):
    """An action that the services ask of the scan."""

    number: int
    deadline_us: int  # on the monotonic clock; later than this it is not done at all
    action: Action
