"""The controller's state as a value, and what one cycle changed in it.

Only a `Cycle` is made for every cycle. A `Snapshot` copies every slot, so it is taken only when it is needed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from wayside.control.alarms import AlarmEntry
from wayside.control.events import Event
from wayside.control.failure import Failure
from wayside.control.forces import Force
from wayside.engine.state import EngineState
from wayside.files.values import Value

# A checkpoint is the end of a cycle. The others are what a scan began from: after a cold start, after an
# online change, or after retained values were set by hand.
Cause = Literal["checkpoint", "start", "reload", "retain"]


@dataclass(frozen=True, kw_only=True)
class Snapshot(EngineState):
    """The controller between two scans. An output's value in `image` is the logic's, whatever is forced."""

    now_us: int  # the logic's time
    live: bool  # the logic is running, and the image is a scan's
    forced: Mapping[str, Value]  # by signal name
    cause: Cause = "checkpoint"
    # The record keeps these three as notes, so they are empty in a snapshot that was read from it.
    status: Mapping[str, Value] = field(default_factory=dict)  # the SYS signals, by name in upper case
    alarms: tuple[AlarmEntry, ...] = ()
    fault: str = ""
    # The scan does not pay for these three. A `SignalImage` works them out as it follows the cycles.
    changed_us: Sequence[int | None] = ()  # by slot, the UTC of its last change, if one was seen
    previous: Mapping[int, Value] = field(default_factory=dict)  # old values of what the last scan changed
    step_us: int = 0  # the time between the last two cycles

    def previous_image(self) -> list[Any]:
        """The slots before the last scan."""
        image = list(self.image)
        for slot, value in self.previous.items():
            image[slot] = value
        return image


class Cycle(NamedTuple):
    """What one cycle changed."""

    now_us: int  # the logic's time
    link_us: int  # the monotonic clock's
    changes: Sequence[tuple[int, Value]]  # slot and value; every slot after a start, a reload or a gap
    status: Mapping[str, Value]
    alarms: tuple[AlarmEntry, ...] | None  # None if they are as they were
    forces: tuple[Force, ...]
    fault: str
    events: Sequence[Event]
    # The rest lets the scan be repeated exactly.
    scanned: bool
    start: Snapshot | None  # what the scan began from, if that is not where the last one ended
    failed: Sequence[tuple[int, Value]] | None  # the slots of a scan that failed, as far as it got
    # These two are for the panel.
    held: tuple[str, ...] = ()  # the outputs that wait for those of a lost device to go safe
    failure: Failure | None = None  # in the fault state; None if it is as it was

    @property
    def forced(self) -> dict[str, Value]:
        return {force.name: force.value for force in self.forces}
