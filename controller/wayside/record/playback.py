"""The record as a tape: the whole controller at any time, and the next or previous change."""

import time
from collections import deque
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from wayside.control.snapshot import Snapshot
from wayside.files.quantities import HOUR_US
from wayside.logic.program import Program
from wayside.record.chart import Charter, KeptPieces
from wayside.record.cursor import Cursor
from wayside.record.pieces import RAMP, Piece
from wayside.record.program_snapshot import ProgramSnapshot
from wayside.record.reading import ALL_TIME, LATEST, Window, open_record
from wayside.record.recorded_blocks import recorded_program
from wayside.record.sections import Section, sections
from wayside.record.summaries import read_summaries

_SEARCH_S = 3.0


class Moment(NamedTuple):
    """The controller after its last scan up to some time."""

    program: Program
    snapshot: Snapshot  # with `program`'s slots


class Playback:
    """Reads a state folder's record, also while it is written. It blocks, and raises RecordError."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._kept = folder, KeptPieces()
        self._cursor: Cursor | None = None
        self._time_us = self._until_us = 0  # to which the cursor has been played, and may be
        self._compiled: deque[tuple[ProgramSnapshot, Program]] = deque(maxlen=2)

    def span(self) -> Window:
        with open_record(self._folder, near=LATEST) as record:
            return Window(record.begin_us, record.end_us)

    def at(self, time_us: int) -> Moment | None:
        """None where the record has nothing, or the logic stood still. Rising times are cheapest.

        Raises InputError if the logic's texts no longer compile.
        """
        cursor = self._cursor
        if not (cursor and self._time_us <= time_us < self._until_us):
            with open_record(self._folder, near=(window := Window(time_us, time_us + HOUR_US))) as record:
                section = sections(record, window)[0]
                loaded = record.load(section.row) if section.row else None
            cursor = self._cursor = loaded[1] if loaded else None
            self._until_us = section.to_us - 1  # at its last cycle the next segment may begin
        if cursor is None:
            return None
        self._time_us = time_us
        for _ in cursor.play(time_us):
            pass
        if not cursor.live or time_us - cursor.offset_us - cursor.scanned_us > cursor.stall_us:
            return None
        program = self.program(cursor.recorded)
        return Moment(program, cursor.snapshot(program))

    def program(self, recorded: ProgramSnapshot) -> Program:
        """Compiling is slow, so two are kept: a step across a reload needs those of both sides."""
        for kept, program in self._compiled:
            if kept is recorded or (kept.checksum, kept.sources) == (recorded.checksum, recorded.sources):
                return program
        program = recorded_program(recorded)
        self._compiled.append((recorded, program))
        return program

    def next_change(self, names: Sequence[str], time_us: int, *, backwards: bool = False) -> int | None:
        """The nearest later or earlier time at which one of them changes its value or marks, or a gap begins.

        None if there is none. A search of several seconds gives the time to which it has come.
        """
        window = ALL_TIME._replace(to_us=time_us - 1) if backwards else ALL_TIME._replace(from_us=time_us)
        give_up_s = time.monotonic() + _SEARCH_S
        with open_record(self._folder) as record, read_summaries(self._folder) as summaries:
            charter = Charter(record, summaries, dict.fromkeys(names), self._kept)
            first: dict[str, object] = {}
            found = sections(record, window)
            for section in reversed(found) if backwards else found:
                if not backwards and not section.row and section is found[-1]:
                    break  # the record's end is no change
                times: list[int] = []
                for name, pieces in charter.exact(section).items():
                    met = _states_met(pieces, section, backwards)
                    state = first.setdefault(name, met[0][1])
                    times += islice((at_us for at_us, each in met if each != state), 1)
                if times:
                    return max(times) if backwards else min(times)
                if time.monotonic() > give_up_s:
                    return section.from_us if backwards else section.to_us
        return None


def _states_met(pieces: list[Piece], section: Section, backwards: bool) -> list[tuple[int, object]]:
    """In the order of a search, each with the time at which that meets it. A ramp is one state."""
    ends_us = [*(piece.time_us for piece in pieces[1:]), section.to_us]
    met: list[tuple[int, object]] = [
        (end_us if backwards else piece.time_us, (None if piece.marks & RAMP else piece.first, piece.marks))
        for piece, end_us in zip(pieces, ends_us, strict=True)
        if end_us > piece.time_us
    ]
    return met[::-1] if backwards else met
