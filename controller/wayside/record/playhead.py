"""Moves through one stretch, and holds every slot as it stood."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from wayside.files.values import Value
from wayside.record.edition import Edition
from wayside.record.stretch import Checkpoint, Entry
from wayside.record.trail import Trail


class Quiet(NamedTuple):
    """Scans in which nothing changed but running times."""

    now_us: int  # of the last
    scans: int
    step_us: int


class Scanned(NamedTuple):
    now_us: int
    slots: list[int]  # those that were given a value
    failed: bool = False


class Halted(NamedTuple):
    now_us: int


class Forced(NamedTuple):
    now_us: int


class Noted(NamedTuple):
    now_us: int
    signal: str
    text: str


Happening = Quiet | Scanned | Halted | Forced | Noted


class Playhead:
    def __init__(
        self,
        edition: Edition,
        checkpoint: Checkpoint,
        offset_us: int,
        end_us: int,
        entries: list[Entry],
        bursts: dict[int, dict[int, Value]],
    ) -> None:
        self.edition, self.checkpoint, self.offset_us, self._entries = edition, checkpoint, offset_us, entries
        self.end_us = end_us  # UTC
        self.bursts = bursts  # by time and slot
        self.trail = Trail(edition.slots, checkpoint.image.copy(), checkpoint.changed_us.copy())
        self.live, self.forces = checkpoint.live, checkpoint.forces
        self.scanned_us = checkpoint.now_us if checkpoint.scanned_us is None else checkpoint.scanned_us
        self.step_us = 0
        self.running: set[int] = set()

    def image_at(self, now_us: int) -> list[Value]:
        """Within the quiet scans just played."""
        if not self.running or now_us == self.scanned_us:
            return self.trail.image
        image = self.trail.image.copy()
        for slot in self.running:
            image[slot] -= self.scanned_us - now_us
        return image

    def play(self, until_us: int | None = None) -> Iterator[Happening]:
        """Each is given once it has happened. `until_us` is UTC."""
        last_us = 2**63 if until_us is None else until_us - self.offset_us
        for kind, *parts in self._entries:
            if kind == "scans":
                count, step_us, changes, started = parts
                fitting = min(count, (last_us - self.scanned_us) // step_us) if step_us else count
                if (quiet := min(fitting, count - bool(changes))) > 0:
                    self._advance(quiet, step_us, [])
                    yield Quiet(self.scanned_us, quiet, step_us)
                if fitting < count:
                    return
                if changes:
                    self._advance(1, step_us, changes)
                    self.running.update(started)
                    yield Scanned(self.scanned_us, changes[::2])
            elif parts[0] > last_us:
                return
            else:
                yield self._other(kind, *parts)

    def _advance(self, count: int, step_us: int, changes: list[Any]) -> None:
        self.scanned_us += count * step_us
        self.step_us, self.live, trail = step_us, True, self.trail
        self.running.difference_update(changes[::2])
        for slot in self.running:
            trail.image[slot] += (count - 1) * step_us
        grown = [(slot, trail.image[slot] + step_us) for slot in self.running]
        trail.advance(
            self.scanned_us + self.offset_us, [*grown, *zip(changes[::2], changes[1::2], strict=True)]
        )

    def _other(self, kind: str, now_us: int, *parts: Any) -> Happening:
        if kind == "note":
            return Noted(now_us, *parts)
        if kind == "forces":
            (self.forces,) = parts
            return Forced(now_us)
        if kind == "failed":
            self.running.clear()
            self._advance(1, now_us - self.scanned_us, parts[0])
            return Scanned(now_us, parts[0][::2], failed=True)
        self.live = False
        return Halted(now_us)
