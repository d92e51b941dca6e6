"""The record's units. A segment begins with a checkpoint, so it can be read and replayed alone.

The file calls a segment a stretch, and a ProgramSnapshot an edition. A segment's entries are kept in pages,
each a JSON list of these:

    ["scans", count, step_us, [slot, value, ...], [slot, ...]]
    ["failed", now_us, [slot, value, ...]]
    ["halted", now_us]
    ["forces", now_us, {name: value}]
    ["note", now_us, signal, text]
    ["exact", now_us, [slot, value, ...]]

Each of `count` scans came `step_us` after the one before, and only the last has the changes. So a skipped
tick is a longer step. The slots at the end are durations that from then on grow with the time, until they are
next given a value. "exact" is only in format 3: it adds to the last scan what a deadband left out.
"""

import re
import zlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from wayside.control.snapshot import Snapshot
from wayside.files.values import Samples

Entry = tuple[Any, ...]
_UNBROKEN = re.compile(rb'{"cause":"(checkpoint|reload|retain)","after_gap":false,')


def with_exact_values(entries: list[Entry]) -> list[Entry]:
    """Each "exact" entry becomes a part of the scan that it adds to. Raises ValueError if there is none."""
    merged: list[Entry] = []
    last = None
    for entry in entries:
        if entry[0] != "exact":
            last = len(merged) if entry[0] == "scans" else last
            merged.append(entry)
        elif last is None:
            raise ValueError("exact values belong to no scan")
        else:
            kind, count, step_us, changes, started = merged[last]
            merged[last] = kind, count, step_us, [*changes, *entry[2]], started
    return merged


def encode_checkpoint(snapshot: Snapshot, after_gap: bool) -> dict[str, Any]:
    """As the file holds it. `after_gap` says that it does not go on from the segment before."""
    return {
        "cause": snapshot.cause,
        "after_gap": after_gap,
        "now_us": snapshot.now_us,
        "scanned_us": snapshot.scanned_us,
        "live": snapshot.live,
        "image": snapshot.image,
        "changed_us": snapshot.changed_us,
        "forces": snapshot.forced,
    }


def opens_unbroken(checkpoint: bytes) -> bool:
    """A stored checkpoint is of no start and follows no gap, by its first two keys. Raises zlib.error."""
    return bool(_UNBROKEN.match(zlib.decompressobj().decompress(checkpoint, 64)))


def decode_checkpoint(stored: dict[str, Any]) -> tuple[Snapshot, bool]:
    image = [tuple(value) if isinstance(value, list) else value for value in stored.pop("image")]
    after_gap, forced = stored.pop("after_gap"), stored.pop("forces")
    return Snapshot(image, forced=forced, **stored), after_gap


@dataclass(eq=False)
class Segment:
    """A segment while it is being written."""

    recorded: bytes  # the ProgramSnapshot
    offset_us: int  # from the logic's time to UTC
    checkpoint: Snapshot
    after_gap: bool
    is_thinned: bool = False  # it has deadbands, so the file must be of a format that says so


class Page(NamedTuple):
    """Some of a segment's entries, which are stored together."""

    segment: Segment
    number: int
    entries: list[Entry]
    end_us: int  # the logic's time of the last cycle


class Burst(NamedTuple):
    """The samples that an array input was given in one scan."""

    segment: Segment
    now_us: int
    slot: int
    samples: Samples


class Batch(NamedTuple):
    """What is written to the file in one transaction."""

    pages: list[Page]
    bursts: list[Burst]
    eventful: bool  # it holds more than that time has passed
