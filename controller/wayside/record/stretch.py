"""The record's units. A stretch begins with a checkpoint, so it can be read and replayed alone.

Its entries are kept in pages, each a JSON list of these:

    ["scans", count, step_us, [slot, value, ...], [slot, ...]]
    ["failed", now_us, [slot, value, ...]]
    ["halted", now_us]
    ["forces", now_us, {name: value}]
    ["note", now_us, signal, text]

Each of `count` scans came `step_us` after the one before, and only the last has the changes. So a skipped
tick is a longer step. The slots at the end are durations that from then on grow with the time, until they are
next given a value.
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from wayside.control.scans import Cause
from wayside.files.values import Samples, Value

Entry = tuple[Any, ...]


class Checkpoint(NamedTuple):
    cause: Cause | Literal["checkpoint"]
    after_gap: bool  # it does not go on from the stretch before
    now_us: int
    scanned_us: int | None  # the last scan's time; None before the first of a cold start
    live: bool  # the logic was running, and the image is a scan's
    image: list[Value]
    changed_us: list[int | None]
    forces: dict[str, Value]


@dataclass(eq=False)
class Stretch:
    """While it is being written."""

    edition: bytes
    offset_us: int  # from the logic's time to UTC
    checkpoint: Checkpoint
    number: int | None = None  # the store gives it one


class Page(NamedTuple):
    stretch: Stretch
    number: int
    entries: list[Entry]
    end_us: int  # the logic's time of the last cycle


class Burst(NamedTuple):
    stretch: Stretch
    now_us: int
    slot: int
    samples: Samples


class Batch(NamedTuple):
    pages: list[Page]
    bursts: list[Burst]
    eventful: bool  # it holds more than that time has passed
