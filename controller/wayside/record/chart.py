"""Signals over a span of time, for a chart: from the summaries where they will do, else from the segments."""

from collections import OrderedDict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from wayside.files.values import Type
from wayside.logic.program import SIGNAL_ROLES, Slot
from wayside.record.pieces import (
    DAMAGED,
    NO_RECORD,
    NOT_READ,
    OTHER_LOGIC,
    THINNED,
    Piece,
    clipped,
    extend,
    steady,
    thinned,
)
from wayside.record.program_snapshot import ProgramSnapshot
from wayside.record.reading import Record, Window
from wayside.record.seals import SegmentRow
from wayside.record.sections import Section, sections
from wayside.record.segment_pieces import segment_pieces
from wayside.record.summaries import STEPS_US, SummaryReader, identity

Traces = dict[str, list[Piece]]  # by the name that was asked for
_KEPT_STEPS_US = (15_625, 125_000, 1_000_000, *STEPS_US)
_MAX_KEPT_PIECES = 400_000  # all the changes of a few full segments


class Chart(NamedTuple):
    """What could be read in the time allowed. Asking again gets further."""

    traces: Traces
    is_finished: bool  # otherwise a part is not read, or is coarser than was asked for
    lacks_summaries: bool


class Meaning(NamedTuple):
    """How a chart's numbers will be read. Other logic may have had another signal of the same name."""

    type: Type
    unit: str

    def fits(self, recorded: ProgramSnapshot, slot: Slot) -> bool:
        is_same_unit = not self.unit or recorded.units.get(slot.key, self.unit) == self.unit
        return is_same_unit and (self.type is slot.type or {self.type, slot.type} == {Type.INT, Type.REAL})


def charted_slot(recorded: ProgramSnapshot, name: str) -> Slot | None:
    slot = recorded.find(name)
    return slot if slot and slot.role in SIGNAL_ROLES and slot.index not in recorded.arrays else None


class KeptPieces:
    """The pieces that were last worked out from segments, since a chart is asked for again and again."""

    def __init__(self) -> None:
        self._kept: OrderedDict[tuple[int, int, int], tuple[str, list[Piece]]] = OrderedDict()
        self._count = 0

    def get(self, row: SegmentRow, step_us: int, slots: Sequence[Slot]) -> dict[int, list[Piece]] | None:
        keys = [(row.number, step_us, slot.index) for slot in slots]
        if not all(key in self._kept and self._kept[key][0] == identity(row) for key in keys):
            return None
        for key in keys:
            self._kept.move_to_end(key)
        return {key[2]: self._kept[key][1] for key in keys}

    def put(self, row: SegmentRow, step_us: int, pieces: dict[int, list[Piece]]) -> None:
        for slot, each in pieces.items():
            key, entry = (row.number, step_us, slot), (identity(row), each)
            self._count += self._weight(entry) - self._weight(self._kept.pop(key, None))
            self._kept[key] = entry
        while self._count > _MAX_KEPT_PIECES:
            self._count -= self._weight(self._kept.popitem(last=False)[1])

    @staticmethod
    def _weight(entry: tuple[str, list[Piece]] | None) -> int:
        return len(entry[1]) + 2 if entry else 0


class Charter:
    """Reads some signals from one open record. A damaged part is marked so, and named in `record.damage`."""

    def __init__(
        self,
        record: Record,
        summaries: SummaryReader,
        names: Mapping[str, Meaning | None],
        kept: KeptPieces | None = None,
    ) -> None:
        self._record, self._summaries, self._names = record, summaries, names
        self._kept = kept or KeptPieces()
        self._slots: dict[str, dict[str, Slot] | None] = {}  # by the logic's digest

    def chart(self, window: Window, step_us: int, out_of_time: Callable[[], bool] = lambda: False) -> Chart:
        """Thinned to `step_us`; 0 keeps every change. The newest part is read first."""
        parts, is_finished, lacks_summaries = [], True, False
        for section in reversed(sections(self._record, window)):
            row, traces = section.row, None
            if row:
                steps = self._summaries.steps(row)
                lacks_summaries |= not steps and row.number != self._record.newest
                traces, is_fine = self._nearest_summary(section, steps, step_us)
                if not is_fine:
                    played = self._played(section, _kept_step(step_us), out_of_time)
                    traces, is_finished = played or traces, is_finished and played is not None
            parts.append(traces or self._unknown(section, NOT_READ if row else NO_RECORD))
        whole: Traces = {name: [] for name in self._names}
        for traces in reversed(parts):
            for name, pieces in traces.items():
                extend(whole[name], pieces)
        # The last piece goes on past the window, so it keeps its exact value.
        thin = {name: thinned(pieces, window.to_us + step_us, step_us) for name, pieces in whole.items()}
        return Chart(thin, is_finished, lacks_summaries)

    def exact(self, section: Section) -> Traces:
        """Every change."""
        steps = self._summaries.steps(section.row) if section.row else []
        traces, is_fine = self._nearest_summary(section, steps, 0)
        return (traces if is_fine else self._played(section, 0, lambda: False)) or {}

    def _nearest_summary(
        self, section: Section, steps: list[int], step_us: int
    ) -> tuple[Traces | None, bool]:
        """And whether that is fine enough. A step of a few columns is hard to tell by eye."""
        if not steps:
            return None, False
        taken_us = max((each for each in steps if each <= 2 * step_us), default=steps[0])
        if (traces := self._summarised(section, taken_us)) is None:
            return None, False
        thinned_pieces = (piece for pieces in traces.values() for piece in pieces if piece.marks & THINNED)
        return traces, taken_us <= 4 * step_us or not any(thinned_pieces)

    def _summarised(self, section: Section, step_us: int) -> Traces | None:
        assert section.row
        if (slots := self._slots_in(section.row)) is None:
            return self._unknown(section, DAMAGED)
        pieces = self._summaries.pieces(section.row, step_us, [slot.index for slot in slots.values()])
        return None if pieces is None else self._cut(section, slots, pieces)

    def _played(self, section: Section, step_us: int, out_of_time: Callable[[], bool]) -> Traces | None:
        """From the segment itself. None if that would take too long."""
        if not (row := section.row):
            return self._unknown(section, NO_RECORD)
        if (slots := self._slots_in(row)) is None:
            return self._unknown(section, DAMAGED)
        wanted = list(slots.values())
        if (pieces := self._kept.get(row, step_us, wanted)) is None:
            if out_of_time():
                return None
            if not (loaded := self._record.load(row)):
                return self._unknown(section, NO_RECORD if self._record.was_dropped(row) else DAMAGED)
            stored, cursor = loaded
            pieces = segment_pieces(cursor, wanted)
            pieces = {slot: thinned(each, cursor.end_us, step_us) for slot, each in pieces.items()}
            self._kept.put(stored.row, step_us, pieces)
        return self._cut(section, slots, pieces)

    def _slots_in(self, row: SegmentRow) -> dict[str, Slot] | None:
        """Of the names that its logic has. None if that is damaged."""
        if self._slots.get(row.digest) is None and (recorded := self._record.program_of(row)):
            self._slots[row.digest] = {
                name: slot
                for name, meaning in self._names.items()
                if (slot := charted_slot(recorded, name)) and (not meaning or meaning.fits(recorded, slot))
            }
        return self._slots.get(row.digest)

    def _cut(self, section: Section, slots: dict[str, Slot], pieces: dict[int, list[Piece]]) -> Traces:
        from_us, to_us, row = section
        assert row
        traces = {name: pieces[slot.index] for name, slot in slots.items()}
        if from_us > row.begin_us or to_us < row.end_us or row.number == self._record.newest:
            traces = {name: clipped(each, from_us, to_us, row.end_us) for name, each in traces.items()}
        return traces if len(traces) == len(self._names) else self._unknown(section, OTHER_LOGIC) | traces

    def _unknown(self, section: Section, why: int) -> Traces:
        return {name: [steady(section.from_us, None, why)] for name in self._names}


def _kept_step(step_us: int) -> int:
    """One of few, so that what is kept still serves after a zoom."""
    return max((each for each in _KEPT_STEPS_US if each <= step_us), default=0)
