"""Turns scans into entries, pages and stretches. It has no I/O: the store takes them in batches."""

from collections.abc import Mapping
from typing import cast

from wayside.files.quantities import SECOND_US
from wayside.files.values import ZERO, Samples, Type, Value
from wayside.logic.program import Role
from wayside.record.bursts import BurstSieve
from wayside.record.edition import unpack_edition
from wayside.record.stretch import Batch, Burst, Checkpoint, Entry, Page, Stretch
from wayside.record.trail import Trail

# Sizes are counted in values. The open page is written again with each batch, so it is kept small.
_PAGE_VALUES = 2000
_STRETCH_VALUES = 200_000
_STRETCH_US = 3600 * SECOND_US


class Scribe:
    _stretch: Stretch

    def __init__(self, edition: bytes, size_bytes: int) -> None:
        whole = unpack_edition(edition)  # it is not kept, since it weighs as much as the program
        slots, arrays = whole.slots, whole.arrays
        self._packed, self._results = edition, whole.results
        self._unkept, self._blanked = arrays | whole.workings, arrays - whole.workings
        self._burst_inputs = frozenset(slot for slot in arrays if slots[slot].role is Role.INPUT)
        self._durations = frozenset(
            s.index for s in slots if s.type is Type.DURATION and s.role is not Role.CLOCK
        )
        # A stretch is dropped whole, so it must be a small part of the record, yet outweigh its checkpoint.
        self._most_values = max(min(_STRETCH_VALUES, size_bytes // 100), 10 * len(slots))
        self._sieve = BurstSieve()
        self._pages: list[Page] = []
        self._bursts: list[Burst] = []
        self._entries: list[Entry] = []
        self._begun = self._eventful = False
        self.waiting_values = 0
        self.now_us = 0  # of the cycle at hand

    @property
    def checkpoint_due(self) -> bool:
        age_us = self.now_us - self._stretch.checkpoint.now_us
        return self._stretch_values >= self._most_values or age_us >= _STRETCH_US

    def begin(self, checkpoint: Checkpoint, offset_us: int) -> None:
        if self._begun:
            self._turn_page()
        image = checkpoint.image.copy()
        for slot in self._blanked:
            image[slot] = ZERO[Type.ARRAY]
        checkpoint = checkpoint._replace(image=image, changed_us=checkpoint.changed_us.copy())
        self._stretch = Stretch(self._packed, offset_us, checkpoint)
        self._begun = self._eventful = True
        self.now_us = checkpoint.now_us
        self._scanned_us = checkpoint.now_us if checkpoint.scanned_us is None else checkpoint.scanned_us
        self._running: frozenset[int] = frozenset()
        self._page_number = self._page_values = self._stretch_values = self._quiet = self._step_us = 0
        self.waiting_values += 2 * len(image)

    def scan(self, trail: Trail) -> None:
        """The one at `now_us`, which the trail has just taken."""
        step_us, self._scanned_us = self.now_us - self._scanned_us, self.now_us
        if step_us != self._step_us:
            self._add_quiet()
            self._step_us = step_us
        self._quiet += 1
        if not (trail.were or self._running):
            return
        image, were = trail.image, trail.were
        running = frozenset(s for s in were.keys() & self._durations if image[s] - were[s] == step_us)
        slots = ((were.keys() - self._unkept) - running) | (running ^ self._running)
        started, self._running = sorted(running - self._running - self._unkept), running
        if slots := slots - self._unkept:
            count, self._quiet = self._quiet, 0
            changes = [each for slot in sorted(slots) for each in (slot, image[slot])]
            self._add(("scans", count, step_us, changes, started), len(changes))
        if self._burst_inputs:
            self._sift(trail)

    def failed(self, slots: list[tuple[int, Value]], before: list[Value]) -> None:
        news = [(slot, value) for slot, value in slots if slot not in self._unkept and value != before[slot]]
        self._add(("failed", self.now_us, [each for pair in news for each in pair]), 2 * len(news))
        for slot, value in slots:
            if slot in self._burst_inputs and value != before[slot]:
                self._keep(self._sieve.arrived(Burst(self._stretch, self.now_us, slot, cast(Samples, value))))
        self._keep(self._sieve.changed(-1))

    def halted(self) -> None:
        self._add(("halted", self.now_us))

    def forces(self, values: Mapping[str, Value]) -> None:
        self._add(("forces", self.now_us, values), len(values))

    def note(self, now_us: int, signal: str, text: str) -> None:
        self._add(("note", now_us, signal, text), len(text) // 4)

    def take(self) -> Batch:
        """All that is new, with the open page as far as it goes."""
        quiet: list[Entry] = [("scans", self._quiet, self._step_us, [], [])] if self._quiet else []
        page = Page(self._stretch, self._page_number, [*self._entries, *quiet], self.now_us)
        batch = Batch([*self._pages, page], self._bursts, self._eventful)
        self._pages, self._bursts, self._eventful, self.waiting_values = [], [], False, 0
        return batch

    def _sift(self, trail: Trail) -> None:
        for slot in trail.were.keys() & self._burst_inputs:
            samples = cast(Samples, trail.image[slot])
            self._keep(self._sieve.arrived(Burst(self._stretch, self.now_us, slot, samples)))
        for slot in trail.were.keys() & self._results:
            self._keep(self._sieve.changed(slot))

    def _keep(self, bursts: list[Burst]) -> None:
        self._bursts += bursts
        values = sum(len(burst.samples) for burst in bursts)
        self._stretch_values += values
        self.waiting_values += values

    def _add_quiet(self) -> None:
        if self._quiet:
            self._entries.append(("scans", self._quiet, self._step_us, [], []))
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
        self._stretch_values += values
        self.waiting_values += values
        if self._page_values >= _PAGE_VALUES:
            self._turn_page()

    def _turn_page(self) -> None:
        if self._quiet:
            self._entries.append(("scans", self._quiet, self._step_us, [], []))
        self._pages.append(Page(self._stretch, self._page_number, self._entries, self.now_us))
        self._entries, self._page_values, self._quiet = [], 0, 0
        self._page_number += 1
