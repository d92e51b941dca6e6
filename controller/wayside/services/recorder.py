"""Keeps the record. Cycles become entries as they come, and a thread writes them twice a second.

While nothing happens it writes only that the controller is alive, once a minute or when a reader asks.
"""

import asyncio
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import structlog

from wayside.control.snapshot import Cycle, Snapshot
from wayside.control.status import State, of_device
from wayside.discovery import describe_error
from wayside.files.values import Value
from wayside.record import notes
from wayside.record.encoder import RecordEncoder
from wayside.record.errors import RecordError
from wayside.record.segment import Batch
from wayside.record.store import RecordStore
from wayside.services.mirror import Mirror

ALARM = "SYS.RECORD"
WRITE_EVERY_S = 0.4
QUIET_AFTER_S, QUIET_WRITE_EVERY_S = 1.5, 60.0
RETRY_S = 2.0
SLOW_S = 5.0
MAX_WAITING_VALUES = 2_000_000
_DISK_IS_SLOW = f"the disk has not answered for {SLOW_S:g} s"

log = structlog.get_logger()


class Recorder:
    """Follows the controller, and writes its cycles to the record."""

    def __init__(self, mirror: Mirror, folder: Path) -> None:
        self._mirror, self._size_bytes = mirror, mirror.site.io_map.record.size_bytes
        self._store = RecordStore(folder, self._size_bytes)
        self._writer = ThreadPoolExecutor(1, "record")
        self._writing: Future[None] | None = None
        self._encoder: RecordEncoder | None = None  # None before the first cycle, and after a loss
        self._batches: list[Batch] = []  # the last batches of the encoders of earlier logic
        self._program, self._offset_us, self._live = b"", 0, False
        self._forces: dict[str, Value] = {}
        self._state: Value | None = None
        self._healthy: dict[str, Value] = {}
        self._loss = ""  # why the record broke off, until one that says so is written
        self._alarmed: str | None = None
        self._write_now = asyncio.Event()
        self._next_write = asyncio.Event()  # set when that write has ended
        self._write_of_last_event = self._next_write
        self._quiet_from_s = self._written_s = self._resume_s = 0.0
        mirror.update_record = self.update
        mirror.followers.append(self._follow)
        mirror.note_listeners.append(self._note)

    async def keep_writing(self) -> None:
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(RETRY_S if self._loss else WRITE_EVERY_S):
                    await self._write_now.wait()
            with self._contained():
                if self._is_due():
                    await self.write()

    @contextmanager
    def _contained(self) -> Iterator[None]:
        """Whatever goes wrong costs the record a gap, and the other services nothing."""
        try:
            yield
        except Exception as error:
            self._resume_s = time.monotonic() + RETRY_S  # beginning again at every cycle would cost too much
            self._break_off(f"the recorder failed: {describe_error(error)}")
            log.error("service failed", service="record", exc_info=error)

    def _is_due(self) -> bool:
        now_s = time.monotonic()
        if self._batches or self._encoder is None or self._encoder.has_news:
            self._quiet_from_s = now_s + QUIET_AFTER_S
        is_asked = self._write_now.is_set() or self._store.was_removed()
        return is_asked or now_s < self._quiet_from_s or now_s >= self._written_s + QUIET_WRITE_EVERY_S

    async def update(self) -> None:
        """Returns once the record runs up to a moment ago, however quiet the site has been."""
        now_s = time.monotonic()
        self._quiet_from_s = now_s + QUIET_AFTER_S
        if now_s - self._written_s > 2 * WRITE_EVERY_S:
            self._write_of_last_event = self._next_write
            await self.flush_events()

    async def flush_events(self) -> None:
        """Returns once the record holds its start and every event so far, or the disk has failed to."""
        if self._loss or self._alarmed == _DISK_IS_SLOW:
            return
        if self._write_of_last_event is self._next_write:
            self._write_now.set()
        with suppress(TimeoutError):
            async with asyncio.timeout(SLOW_S):
                await self._write_of_last_event.wait()

    async def write(self) -> None:
        self._write_now.clear()
        self._written_s = time.monotonic()
        this_write, self._next_write = self._next_write, asyncio.Event()
        encoder, batches = self._encoder, self._take()
        self._writing = self._writer.submit(self._write, batches)
        written = asyncio.wrap_future(self._writing)
        if not (await asyncio.wait([written], timeout=SLOW_S))[0]:
            self._alarm(_DISK_IS_SLOW)
        this_write.set()
        try:
            await asyncio.shield(written)
        except Exception as error:
            self._writing = None
            if not isinstance(error, RecordError):
                raise
            self._break_off(str(error))
        else:
            self._mirror.record_growth = self._store.growth
            if encoder and self._encoder:
                self._loss = ""
                self._alarm("")

    def finish(self) -> None:
        with self._contained(), suppress(RecordError):
            if self._encoder:
                self._encoder.keep_exact()
            if self._writing:
                self._writing.result()  # what follows a lost batch cannot be written
            self._writer.submit(self._write, self._take()).result()
        self._writer.shutdown()
        self._store.close()

    def _take(self) -> list[Batch]:
        batches, self._batches = self._batches, []
        return [*batches, self._encoder.take()] if self._encoder else batches

    def _write(self, batches: list[Batch]) -> None:
        for batch in batches:
            self._store.write(batch)

    def _break_off(self, why: str) -> None:
        self._encoder, self._batches, self._loss = None, [], self._loss or why
        self._alarm(why)

    def _alarm(self, message: str) -> None:
        if message != self._alarmed:
            self._alarmed = message
            self._mirror.alarm(ALARM, message)

    def _note(self, signal: str, text: str) -> None:
        if self._encoder:
            self._write_of_last_event = self._next_write
            with self._contained():
                self._encoder.note(self._encoder.now_us, signal, text)

    def _follow(self, cycle: Cycle) -> None:
        if self._encoder or time.monotonic() >= self._resume_s:
            with self._contained():
                self._encode(cycle)

    def _encode(self, cycle: Cycle) -> None:
        mirror = self._mirror
        if cycle.events or cycle.start or mirror.gap:
            self._write_of_last_event = self._next_write
        encoder, resumed = self._encoder_for(cycle)
        self._note_controller(encoder, cycle)
        if cycle.scanned and not resumed:
            if cycle.failed is None:
                encoder.scan(mirror.signals)
            else:
                encoder.failed(cycle.failed, mirror.snapshot().previous_image())
            self._live = True
        for event in cycle.events:
            encoder.note(cycle.now_us, *notes.of_event(event))
        if self._live and not cycle.status["SYS.RUNNING"]:
            self._live = False
            encoder.halted()
        if cycle.status["SYS.STATE"] == State.STOPPED:
            encoder.note(cycle.now_us, notes.CONTROLLER, notes.STOPPED)
        elif encoder.waiting_values > MAX_WAITING_VALUES:
            self._break_off("the disk cannot keep up with the record")
        elif encoder.checkpoint_due or mirror.offset_us != self._offset_us:
            step_us = mirror.offset_us - self._offset_us
            self._begin_segment(encoder, None, after_gap=False)
            if step_us:
                encoder.note(cycle.now_us, notes.CLOCK, f"the clock was moved by {step_us / 1e6:+.3f} s")

    def _encoder_for(self, cycle: Cycle) -> tuple[RecordEncoder, bool]:
        """Begins a segment if one is needed. True if its checkpoint already holds this cycle's scan."""
        mirror, encoder, start = self._mirror, self._encoder, cycle.start
        after_gap = encoder is None or mirror.gap is not None
        is_new = mirror.recorded_program is not self._program
        if encoder and after_gap:
            self._alarm("the services fell behind the scan, so the record has a gap")
        elif encoder:
            encoder.now_us = cycle.now_us
        if encoder is None or is_new or after_gap:
            if encoder:
                encoder.keep_exact()
                self._batches.append(encoder.take())
            self._program = mirror.recorded_program
            encoder = self._encoder = RecordEncoder(mirror.recorded_program, self._size_bytes)
        elif not start:
            return encoder, False
        self._live = start.live if start else cycle.scanned and bool(cycle.status["SYS.RUNNING"])
        self._begin_segment(encoder, start, after_gap)
        if after_gap:
            self._note_gap(encoder, cycle)
        if after_gap or is_new:
            site = mirror.site
            text = f"checksum {site.checksum}, from {site.program.file}; map {site.map_checksum}"
            encoder.note(cycle.now_us, notes.LOGIC, text)
        return encoder, not start

    def _begin_segment(self, encoder: RecordEncoder, start: Snapshot | None, after_gap: bool) -> None:
        """From where this cycle's scan began, or else from the end of the cycle."""
        end, self._offset_us = self._mirror.snapshot(), self._mirror.offset_us
        snapshot = start or replace(end, scanned_us=end.now_us, live=self._live)
        # A change of forces in this cycle follows as an entry.
        checkpoint = replace(snapshot, changed_us=end.changed_us, forced=self._forces)
        encoder.begin(checkpoint, self._offset_us, after_gap)
        self._mirror.segments_begun += 1

    def _note_gap(self, encoder: RecordEncoder, cycle: Cycle) -> None:
        self._state, self._healthy, gap = None, {}, self._mirror.gap
        for now_us, event in gap.missed_events if gap else ():
            encoder.note(now_us, *notes.of_event(event))
        if why := self._loss or (gap and "the services process was down or behind"):
            encoder.note(cycle.now_us, notes.GAP, f"the record goes on after a gap: {why}")

    def _note_controller(self, encoder: RecordEncoder, cycle: Cycle) -> None:
        status = cycle.status
        if status["SYS.STATE"] != self._state:
            self._state = status["SYS.STATE"]
            if self._state == State.STARTING:
                encoder.note(cycle.now_us, notes.CONTROLLER, "starting: outputs are safe")
        for device in self._mirror.site.io_map.devices:
            healthy = status[of_device(device, "HEALTHY")]
            if healthy != self._healthy.get(device, False if self._state == State.STARTING else None):
                self._healthy[device] = healthy
                health = "healthy" if healthy else "not healthy"
                encoder.note(cycle.now_us, notes.LINK, f"{device} is {health}")
        if (forces := cycle.forced) != self._forces:
            self._forces = forces
            encoder.forces(forces)
