"""What an engine remembers, and how that is carried over to another program."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from wayside.files.values import Value
from wayside.logic.program import Role, Slot

# For each slot of one program, the index of the slot with the same key and type in another, if there is one.
Matches = Sequence[int | None]


@dataclass(frozen=True)
class EngineState:
    """All that an engine remembers between two scans."""

    image: Sequence[Any]  # every slot's value, by index. None is a stopped clock
    scanned_us: int | None  # the last scan's time; None after a cold start


class Scan(NamedTuple):
    """One scan: every slot as the scan found it and as it left it, and its time."""

    before: Sequence[Value]
    after: Sequence[Value]
    now_us: int
    dt_us: int


def cold_image(slots: Sequence[Slot]) -> list[Any]:
    return [None if slot.role is Role.CLOCK else slot.initial for slot in slots]


def match_slots(new: Sequence[Slot], old: Sequence[Slot]) -> Matches:
    indices = {(slot.key.casefold(), slot.type): slot.index for slot in old}
    return [indices.get((slot.key.casefold(), slot.type)) for slot in new]


def carried_image(
    slots: Sequence[Slot], matches: Matches, old_image: Sequence[Any], start: Sequence[Any] = ()
) -> list[Any]:
    """An image for `slots`. Each takes the value of its match. One with none is as in `start`, or cold."""
    image = list(start) or cold_image(slots)
    for slot, match in zip(slots, matches, strict=True):
        if match is not None:
            image[slot.index] = old_image[match]
        elif slot.echoes is not None:  # or a new rose() would see an edge that never was
            image[slot.index] = image[slot.echoes]
    return image
