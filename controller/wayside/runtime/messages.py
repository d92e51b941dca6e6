"""All that crosses the channel. Times named `_us` are on the monotonic clock, unless they are the logic's."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from wayside.control.alarms import Listed
from wayside.control.events import Event
from wayside.control.forces import Force
from wayside.control.scans import Scan
from wayside.control.status import Status
from wayside.files.values import Value
from wayside.runtime.options import Files

# From the scan process


class Setup(NamedTuple):
    """The first message."""

    state: Path | None
    files: Files | None
    log_level: str
    wiring: bytes  # as `PackedSite` has it


class Loaded(NamedTuple):
    """The logic that the updates from here on belong to. It is pickled already, which takes a while."""

    program: bytes
    checksum: str
    edition: bytes  # what the record keeps of it
    whole: bytes  # the program with its expressions, compressed; empty unless a panel shows it


class Update(NamedTuple):
    """One cycle."""

    link_us: int
    now_us: int  # the logic's time
    changes: list[tuple[int, Value]]  # by slot; all of them in the first update and after a gap
    status: Status
    alarms: tuple[Listed, ...] | None  # None if they are as they were
    fault: str
    missed: int  # the cycles before this one that were not sent, because the channel was full
    whole: bool  # `changes` is the whole image
    scan: Scan | None
    events: list[tuple[int, Event]]  # each with its cycle's `now_us`
    forces: tuple[Force, ...]


class Outcome(NamedTuple):
    """It follows the update of the cycle that did what was asked."""

    number: int
    declined: str
    retained: Mapping[str, Value] | None = None


# From the services process


class Alive(NamedTuple):
    """It serves. Sent every second."""


class Alarm(NamedTuple):
    name: str
    message: str  # empty clears it


class Write(NamedTuple):
    values: Mapping[str, Value]


class Retain(NamedTuple):
    """Sets these, if any. The outcome has all the retained values."""

    values: Mapping[str, Value]


class Reset(NamedTuple):
    pass


class Acknowledge(NamedTuple):
    pass


class Reload(NamedTuple):
    logic: Loaded
    compiled: bytes


class BeginForces(NamedTuple):
    values: Mapping[str, str]  # as they were typed
    lasts_us: int


class LiftForces(NamedTuple):
    names: list[str]  # none means all


Action = Write | Retain | Reset | Acknowledge | Reload | BeginForces | LiftForces


class Ask(NamedTuple):
    number: int
    deadline_us: int  # later than this it is not done at all
    action: Action
