"""The record as a tape: the whole controller at any time, and the next or previous change."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from wayside.control.snapshot import Snapshot
from wayside.logic.program import Program
from wayside.record.chart import Charter, KeptPieces, Traces
from wayside.record.cursor import Cursor
from wayside.record.pieces import RAMP, THINNED, Piece
from wayside.record.program_snapshot import ProgramSnapshot
from wayside.record.reading import ALL_TIME, LATEST, Window, open_record
from wayside.record.recorded_blocks import recorded_program
from wayside.record.sections import Section, sections
from wayside.record.summaries import SummaryReader, read_summaries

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
        self._time_us = 0  # to which the cursor has been played
        self._compiled: tuple[ProgramSnapshot, Program] | None = None

    def span(self) -> Window:
        with open_record(self._folder, near=LATEST) as record:
            return Window(record.begin_us, record.end_us)

    def at(self, time_us: int) -> Moment | None:
        """None where the record has nothing, or the logic was not running. Rising times are cheapest.

        Raises InputError if the logic's texts no longer compile.
        """
        cursor = self._cursor
        if not (cursor and self._time_us <= time_us < cursor.end_us):
            with open_record(self._folder, near=(window := Window(time_us, time_us))) as record:
                (section,) = sections(record, window)
                loaded = record.load(section.row) if section.row else None
            cursor = self._cursor = loaded[1] if loaded else None
        if cursor is None:
            return None
        self._time_us = time_us
        for _ in cursor.play(time_us):
            pass
        if not cursor.live:
            return None
        program = self.program(cursor.recorded)
        return Moment(program, cursor.snapshot(program))

    def program(self, recorded: ProgramSnapshot) -> Program:
        """The last is kept, since compiling is slow."""
        if not (self._compiled and self._compiled[0] is recorded):
            self._compiled = recorded, recorded_program(recorded)
        return self._compiled[1]

    def next_change(self, names: Sequence[str], time_us: int, *, backwards: bool = False) -> int | None:
        """The nearest later or earlier time at which one of them changes its value or marks, or a gap begins.

        None if there is none. A search of several seconds gives the time to which it has come.
        """
        window = ALL_TIME._replace(to_us=time_us - 1) if backwards else ALL_TIME._replace(from_us=time_us)
        give_up_s = time.monotonic() + _SEARCH_S
        with open_record(self._folder) as record, read_summaries(self._folder) as summaries:
            charter = Charter(record, summaries, names, self._kept)
            first: dict[str, object] = {}
            found = sections(record, window)
            for section in reversed(found) if backwards else found:
                if not backwards and not section.row and section is found[-1]:
                    break  # the record's end is no change
                times = []
                for name, pieces in _exact(charter, summaries, section).items():
                    ends = _with_times(pieces, section, backwards)
                    state = first.setdefault(name, _state(pieces[-1 if backwards else 0]))
                    times += [next((at_us for at_us, piece in ends if _state(piece) != state), None)]
                if changes := [each for each in times if each is not None]:
                    return max(changes) if backwards else min(changes)
                if time.monotonic() > give_up_s:
                    return section.from_us if backwards else section.to_us
        return None


def _exact(charter: Charter, summaries: SummaryReader, section: Section) -> Traces:
    """From its summary if nothing in that is thinned."""
    steps = summaries.steps(section.row) if section.row else []
    traces = charter.summarised(section, steps[-1]) if steps else None
    if traces and not any(piece.marks & THINNED for pieces in traces.values() for piece in pieces):
        return traces
    return charter.played(section, 0, lambda: False) or {}


def _with_times(pieces: list[Piece], section: Section, backwards: bool) -> Iterator[tuple[int, Piece]]:
    """Each with the time at which a search in that direction meets it."""
    times = [*(piece.time_us for piece in pieces), section.to_us]
    if backwards:
        return zip(reversed(times[1:]), reversed(pieces), strict=True)
    return zip(times, pieces, strict=False)


def _state(piece: Piece) -> tuple[object, int]:
    return None if piece.marks & RAMP else piece.first, piece.marks
