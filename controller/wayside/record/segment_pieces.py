"""Plays one segment, and gives some of its signals as pieces."""

from collections.abc import Iterable

from wayside.logic.program import Role, Slot
from wayside.record.cursor import Cursor, ForcesChanged, LogicHalted, QuietScans, Scanned
from wayside.record.pieces import FORCED, NOT_RUNNING, NOT_VALID, RAMP, Piece, ramp, steady
from wayside.record.program_snapshot import ProgramSnapshot


def chartable(recorded: ProgramSnapshot) -> list[Slot]:
    return [slot for slot in recorded.signals if slot.index not in recorded.arrays]


def segment_pieces(cursor: Cursor, slots: Iterable[Slot]) -> dict[int, list[Piece]]:
    """By slot, for the whole segment. A forced output has the value that it was forced to."""
    return _Follower(cursor, slots).follow()


class _Follower:
    def __init__(self, cursor: Cursor, slots: Iterable[Slot]) -> None:
        self._cursor, recorded = cursor, cursor.recorded
        self._pieces: dict[int, list[Piece]] = {}
        self._validity: dict[int, int] = {}
        for slot in slots:
            self._pieces[slot.index] = []
            if slot.role is Role.INPUT and (validity := recorded.find(f"{slot.key}:valid")):
                self._validity[slot.index] = validity.index
        # The wanted signal that each slot bears on.
        self._owners = {each: each for each in self._pieces} | {v: s for s, v in self._validity.items()}
        self._forced = self._forced_slots()
        self._due: set[int] = set()  # to be shown at the next scan, whether it changes them or not
        self._scanned_us = cursor.checkpoint.now_us + cursor.offset_us  # UTC of the scan before

    def follow(self) -> dict[int, list[Piece]]:
        cursor, offset_us = self._cursor, self._cursor.offset_us
        self._hide(self._scanned_us)
        # After a start or a reload only the first scan shows what the signals are.
        if cursor.live and cursor.checkpoint.cause == "checkpoint":
            self._show_due(self._scanned_us)
        for played in cursor.play():
            time_us = played.now_us + offset_us
            if type(played) is Scanned:
                self._take_scans(time_us, time_us, played.slots, played.failed)
            elif type(played) is QuietScans:
                self._take_scans(time_us - (played.scans - 1) * played.step_us, time_us, (), False)
            elif type(played) is LogicHalted:
                self._hide(
                    time_us if time_us - self._scanned_us <= self._cursor.stall_us else self._scanned_us + 1
                )
            elif type(played) is ForcesChanged:
                self._take_forces(time_us)
        for pieces in self._pieces.values():
            self._end_ramp(pieces, self._scanned_us)
        return self._pieces

    def _take_scans(self, first_us: int, last_us: int, changed: Iterable[int], failed: bool) -> None:
        if self._cursor.step_us > self._cursor.stall_us:
            self._hide(self._scanned_us + 1)
        if failed:  # what made it fail is worth seeing, but its outputs never left the controller
            for slot in self._pieces.keys() - self._cursor.recorded.outputs:
                self._show(slot, first_us)
            self._hide(first_us)
        else:
            if self._due:
                self._show_due(first_us)
            for slot in changed:
                if slot in self._owners:
                    self._show(self._owners[slot], first_us)
                else:  # or every running timer of the site would be worked out at every entry
                    self._cursor.running.discard(slot)
        self._scanned_us = last_us

    def _take_forces(self, time_us: int) -> None:
        """They come before their cycle's scan, unless the checkpoint already holds that."""
        before, self._forced = self._forced, self._forced_slots()
        is_shown = not self._due
        self._due |= before.keys() | self._forced.keys()
        if is_shown and time_us == self._scanned_us:
            self._show_due(time_us)

    def _forced_slots(self) -> dict[int, object]:
        found = ((self._cursor.recorded.find(name), value) for name, value in self._cursor.forces.items())
        return {slot.index: value for slot, value in found if slot and slot.index in self._pieces}

    def _show_due(self, time_us: int) -> None:
        for slot in self._due:
            if (pieces := self._pieces[slot])[-1].time_us == time_us:
                pieces.pop()
            self._show(slot, time_us)
        self._due.clear()

    def _show(self, slot: int, time_us: int) -> None:
        """As the scan at that time left it, which is among those just played."""
        cursor, image, marks = self._cursor, self._cursor.signals.image, 0
        value: object = image[slot]
        if slot in self._validity and not image[self._validity[slot]]:
            marks = NOT_VALID
        if slot in self._forced:
            value, marks = self._forced[slot], FORCED
        elif slot in cursor.running:
            value, marks = image[slot] - (cursor.scanned_us + cursor.offset_us - time_us), marks | RAMP
        self._add(self._pieces[slot], Piece(time_us, value, marks, value, value, value))

    def _hide(self, time_us: int) -> None:
        self._due, piece = set(self._pieces), steady(time_us, None, NOT_RUNNING)
        for pieces in self._pieces.values():
            self._add(pieces, piece)

    def _add(self, pieces: list[Piece], piece: Piece) -> None:
        if pieces and pieces[-1].marks & RAMP:
            if pieces[-1] == piece:  # both a change and its force or validity have shown it
                return
            self._end_ramp(pieces, self._scanned_us)
        if not pieces or pieces[-1].first != piece.first or pieces[-1].marks != piece.marks:
            pieces.append(piece)

    @staticmethod
    def _end_ramp(pieces: list[Piece], scanned_us: int) -> None:
        """At the last scan in which it grew, so that it shows no value that it never had."""
        time_us, first, marks, *_ = pieces[-1]
        if marks & RAMP:
            grown_us = max(0, scanned_us - time_us)
            pieces[-1:] = [ramp(time_us, first, first + grown_us, marks)] if grown_us else []
            pieces.append(steady(time_us + grown_us, first + grown_us, marks & ~RAMP))
