"""Moves through one segment, and holds every slot as it stood."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from wayside.control.snapshot import Snapshot
from wayside.engine.state import carried_image
from wayside.files.quantities import SECOND_US
from wayside.files.values import Value
from wayside.logic.program import Program
from wayside.record.program_snapshot import ProgramSnapshot
from wayside.record.segment import Entry, with_exact_values
from wayside.record.signal_image import SignalImage

_STALL_US, _STALL_PERIODS = 2 * SECOND_US, 3


class QuietScans(NamedTuple):
    """Scans in which nothing changed but running times."""

    now_us: int  # of the last
    scans: int
    step_us: int


class Scanned(NamedTuple):
    """A scan that changed something."""

    now_us: int
    slots: list[int]  # those that were given a value
    failed: bool = False


class LogicHalted(NamedTuple):
    """The logic stopped running."""

    now_us: int


class ForcesChanged(NamedTuple):
    """A force began or ended."""

    now_us: int


class Noted(NamedTuple):
    """A note, at the logic's time."""

    now_us: int
    signal: str
    text: str


class Ending(NamedTuple):
    """How some entries leave the logic, in the logic's time."""

    last_us: int  # of any entry
    scanned_us: int
    live: bool


Played = QuietScans | Scanned | LogicHalted | ForcesChanged | Noted


@dataclass(eq=False)
class Cursor:
    """A place in one segment. It starts at the checkpoint, and `play` moves it on."""

    recorded: ProgramSnapshot
    checkpoint: Snapshot
    after_gap: bool
    offset_us: int
    end_us: int  # UTC
    entries: list[Entry]
    bursts: dict[int, dict[int, Value]]  # by time and slot

    def __post_init__(self) -> None:
        checkpoint = self.checkpoint
        self.signals = SignalImage(checkpoint)
        self.live, self.forces = checkpoint.live, checkpoint.forced
        self.scanned_us = checkpoint.now_us if checkpoint.scanned_us is None else checkpoint.scanned_us
        self.step_us, self._has_failed = 0, False
        self.running: set[int] = set()  # the durations that grow with the time
        self._entries_played = self._scans_played = 0  # the scans are of the next entry
        self._playable = with_exact_values(self.entries) if self.recorded.deadbands.bands else self.entries

    @property
    def is_exact(self) -> bool:
        """No deadband left anything out of the last scan that was played, or of the one before it."""
        deadbands = self.recorded.deadbands
        return not deadbands.bands or self._has_failed or deadbands.is_decisive(self.signals.previous)

    @cached_property
    def stall_us(self) -> int:
        """With no scan for longer than this, the controller stood still and saw nothing."""
        periods = (each[2] for each in self.entries if each[0] == "scans" and each[2])
        return int(max(_STALL_US, _STALL_PERIODS * min(periods, default=0)))

    def snapshot(self, program: Program) -> Snapshot:
        """The end of the last scan that was played, carried over to the slots of `program`."""
        matches, old = self.recorded.matches(program), self.signals
        return Snapshot(
            carried_image(program.slots, matches, old.image),
            self.scanned_us,
            now_us=self.scanned_us,
            live=self.live,
            forced=self.forces,
            changed_us=[None if at is None else old.changed_us[at] for at in matches],
            previous={slot: old.previous[at] for slot, at in enumerate(matches) if at in old.previous},
            step_us=self.step_us,
        )

    def image_at(self, now_us: int) -> list[Value]:
        """Within the quiet scans just played."""
        if not self.running or now_us == self.scanned_us:
            return self.signals.image
        image = self.signals.image.copy()
        for slot in self.running:
            image[slot] -= self.scanned_us - now_us
        return image

    def ending(self, entries: int | None = None) -> Ending:
        """Of all the entries or the first few, without playing them. The cursor must be at its start."""
        last_us, scanned_us, live = self.checkpoint.now_us, self.scanned_us, self.live
        for kind, first, *rest in self.entries[:entries]:
            if kind in ("scans", "failed"):
                scanned_us, live = first if kind == "failed" else scanned_us + first * rest[0], True
            live = live and kind != "halted"
            last_us = max(last_us, scanned_us if kind == "scans" else first)
        return Ending(last_us, scanned_us, live)

    def play(self, until_us: int | None = None) -> Iterator[Played]:
        """Each is given once it has happened. `until_us` is UTC. Another call goes on from there."""
        last_us = 2**63 if until_us is None else until_us - self.offset_us
        for kind, *parts in self._playable[self._entries_played :]:
            if kind == "scans":
                count, step_us, changes, started = parts
                count -= self._scans_played
                fitting = min(count, (last_us - self.scanned_us) // step_us) if step_us else count
                if (quiet := min(fitting, count - bool(changes))) > 0:
                    self._advance(quiet, step_us, [])
                    self._scans_played += quiet
                    yield QuietScans(self.scanned_us, quiet, step_us)
                if fitting < count:
                    return
                self._entries_played, self._scans_played = self._entries_played + 1, 0
                if changes:
                    self._advance(1, step_us, changes)
                    self.running.update(started)
                    yield Scanned(self.scanned_us, changes[::2])
            elif parts[0] > last_us:
                return
            else:
                self._entries_played += 1
                yield self._other(kind, *parts)

    def _advance(self, count: int, step_us: int, changes: list[Any]) -> None:
        self.scanned_us += count * step_us
        self.step_us, self.live, signals = step_us, True, self.signals
        self._has_failed = False
        self.running.difference_update(changes[::2])
        for slot in self.running:
            signals.image[slot] += (count - 1) * step_us
        grown = [(slot, signals.image[slot] + step_us) for slot in self.running]
        signals.advance(
            self.scanned_us + self.offset_us, [*grown, *zip(changes[::2], changes[1::2], strict=True)]
        )

    def _other(self, kind: str, now_us: int, *parts: Any) -> Played:
        if kind == "note":
            return Noted(now_us, *parts)
        if kind == "forces":
            (self.forces,) = parts
            return ForcesChanged(now_us)
        if kind == "failed":
            self.running.clear()
            self._advance(1, now_us - self.scanned_us, parts[0])
            self._has_failed = True
            return Scanned(now_us, parts[0][::2], failed=True)
        self.live = False
        return LogicHalted(now_us)
