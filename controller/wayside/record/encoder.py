"""Turns scans into entries, pages and segments. It has no I/O: the store takes them in batches."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import cast

from wayside.control.snapshot import Snapshot
from wayside.files.quantities import SECOND_US
from wayside.files.values import ZERO, Samples, Type, Value
from wayside.logic.program import Role
from wayside.record.bursts import BurstFilter
from wayside.record.program_snapshot import unpack_program
from wayside.record.segment import Batch, Burst, Entry, Page, Segment
from wayside.record.signal_image import SignalImage
from wayside.record.thinning import Thinner

# Sizes are counted in values. The open page is written again with each batch, so it is kept small.
_PAGE_VALUES = 2000
_THINNED_PAGE_VALUES = 8000  # they compress less, and a page of just over 2 kB wastes half of one of SQLite's
_SEGMENT_VALUES = 200_000
_SEGMENT_US = 3600 * SECOND_US


class RecordEncoder:
    """Encodes the cycles of one program."""

    _segment: Segment

    def __init__(self, recorded: bytes, size_bytes: int) -> None:
        program = unpack_program(recorded)  # it is not kept, since it weighs as much as the program
        slots, arrays = program.slots, program.arrays
        self._packed, self._results = recorded, program.results
        self._omitted, self._blanked = arrays | program.block_state, arrays - program.block_state
        self._burst_inputs = frozenset(slot for slot in arrays if slots[slot].role is Role.INPUT)
        self._durations = frozenset(
            s.index for s in slots if s.type is Type.DURATION and s.role is not Role.CLOCK
        )
        # A segment is dropped whole, so it must be a small part of the record, yet outweigh its checkpoint.
        self._max_values = max(min(_SEGMENT_VALUES, size_bytes // 100), 10 * len(slots))
        self._burst_filter = BurstFilter()
        self._thinner = Thinner(program) if program.deadbands.bands else None
        self._max_page_values = _THINNED_PAGE_VALUES if self._thinner else _PAGE_VALUES
        self._pages: list[Page] = []
        self._bursts: list[Burst] = []
        self._entries: list[Entry] = []
        self._begun = self._eventful = False
        self.waiting_values = 0
        self.now_us = 0  # of the cycle at hand

    @property
    def checkpoint_due(self) -> bool:
        age_us = self.now_us - self._segment.checkpoint.now_us
        return self._segment_values >= self._max_values or age_us >= _SEGMENT_US

    @property
    def has_news(self) -> bool:
        """The next batch would hold more than that time has passed."""
        return self._eventful or bool(self._bursts)

    def begin(self, checkpoint: Snapshot, offset_us: int, after_gap: bool) -> None:
        if self._begun:
            self.keep_exact()
            # A change just after the checkpoint would want them, and by then their segment is sealed.
            self._keep(self._burst_filter.release())
            self._close_page()
        image = list(checkpoint.image)
        for slot in self._blanked:
            image[slot] = ZERO[Type.ARRAY]
        if self._thinner:
            self._thinner.begin(image)
        checkpoint = replace(checkpoint, image=image)
        self._segment = Segment(self._packed, offset_us, checkpoint, after_gap, bool(self._thinner))
        self._begun = self._eventful = True
        self.now_us = checkpoint.now_us
        self._scanned_us = checkpoint.now_us if checkpoint.scanned_us is None else checkpoint.scanned_us
        self._running: frozenset[int] = frozenset()
        self._page_number = self._page_values = self._segment_values = self._quiet = self._step_us = 0
        self.waiting_values += 2 * len(image)

    def scan(self, signals: SignalImage) -> None:
        """The one at `now_us`, which `signals` has just taken."""
        if self._thinner and self._thinner.deadbands.is_decisive(signals.previous):
            self.keep_exact()
        step_us, self._scanned_us = self.now_us - self._scanned_us, self.now_us
        if step_us != self._step_us:
            self._add_quiet()
            self._step_us = step_us
        self._quiet += 1
        if not (signals.previous or self._running):
            return
        image, previous = signals.image, signals.previous
        running = frozenset(s for s in previous.keys() & self._durations if image[s] - previous[s] == step_us)
        slots = ((previous.keys() - self._omitted) - running) | (running ^ self._running)
        started, self._running = sorted(running - self._running - self._omitted), running
        slots -= self._omitted
        if slots := self._thinner.thinned(slots, image) if self._thinner else slots:
            count, self._quiet = self._quiet, 0
            changes = [each for slot in sorted(slots) for each in (slot, image[slot])]
            self._add(("scans", count, step_us, changes, started), len(changes))
        if self._burst_inputs:
            self._filter_bursts(signals)

    def keep_exact(self) -> None:
        """Adds to the last scan what the deadbands have left out of it."""
        if not (self._thinner and (changes := self._thinner.take_left_out())):
            return
        if count := self._quiet:
            self._quiet = 0
            self._add(("scans", count, self._step_us, changes, []), len(changes))
        else:  # its entry may be on the disk already, and in a digest
            self._add(("exact", self._scanned_us, changes), len(changes))

    def failed(self, slots: Sequence[tuple[int, Value]], before: list[Value]) -> None:
        self.keep_exact()
        changed = [
            (slot, value) for slot, value in slots if slot not in self._omitted and value != before[slot]
        ]
        self._add(("failed", self.now_us, [each for pair in changed for each in pair]), 2 * len(changed))
        for slot, value in slots:
            if slot in self._burst_inputs and value != before[slot]:
                self._keep(
                    self._burst_filter.arrived(Burst(self._segment, self.now_us, slot, cast(Samples, value)))
                )
        self._keep(self._burst_filter.changed(-1))

    def halted(self) -> None:
        self.keep_exact()
        self._add(("halted", self.now_us))

    def forces(self, values: Mapping[str, Value]) -> None:
        self.keep_exact()
        if self._thinner:
            self._thinner.keeps_next = True
        self._add(("forces", self.now_us, values), len(values))

    def note(self, now_us: int, signal: str, text: str) -> None:
        self._add(("note", now_us, signal, text), len(text) // 4)

    def take(self) -> Batch:
        """All that is new, with the open page as far as it goes."""
        page = Page(self._segment, self._page_number, [*self._entries, *self._quiet_entry()], self.now_us)
        batch = Batch([*self._pages, page], self._bursts, self.has_news)
        self._pages, self._bursts, self._eventful, self.waiting_values = [], [], False, 0
        return batch

    def _filter_bursts(self, signals: SignalImage) -> None:
        for slot in signals.previous.keys() & self._burst_inputs:
            samples = cast(Samples, signals.image[slot])
            self._keep(self._burst_filter.arrived(Burst(self._segment, self.now_us, slot, samples)))
        for slot in signals.previous.keys() & self._results:
            self._keep(self._burst_filter.changed(slot))

    def _keep(self, bursts: list[Burst]) -> None:
        self._bursts += bursts
        values = sum(len(burst.samples) for burst in bursts)
        self._segment_values += values
        self.waiting_values += values

    def _quiet_entry(self) -> list[Entry]:
        """For the scans since the last entry, if there were any."""
        return [("scans", self._quiet, self._step_us, [], [])] if self._quiet else []

    def _add_quiet(self) -> None:
        if self._quiet:
            self._entries += self._quiet_entry()
            self._quiet = 0
            self._count(0)

    def _add(self, entry: Entry, values: int = 0) -> None:
        self._add_quiet()
        self._entries.append(entry)
        self._eventful = True
        self._count(values)

    def _count(self, values: int) -> None:
        values += 3
        self._page_values += values
        self._segment_values += values
        self.waiting_values += values
        if self._page_values >= self._max_page_values:
            self._close_page()

    def _close_page(self) -> None:
        self._entries += self._quiet_entry()
        self._pages.append(Page(self._segment, self._page_number, self._entries, self.now_us))
        self._entries, self._page_values, self._quiet = [], 0, 0
        self._page_number += 1
