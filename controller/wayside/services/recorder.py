"""Keeps the record. Cycles become entries as they come, and a thread writes them twice a second."""

import asyncio
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from wayside.control.status import State, of_device
from wayside.files.values import Value
from wayside.record import notes
from wayside.record.scribe import Scribe
from wayside.record.store import RecordError, Store
from wayside.record.stretch import Batch, Checkpoint
from wayside.runtime.messages import Update
from wayside.services.mirror import Mirror

ALARM = "SYS.RECORD"
WRITE_EVERY_S = 0.4
RETRY_S = 2.0
SLOW_S = 5.0
MAX_WAITING_VALUES = 2_000_000


class Recorder:
    def __init__(self, mirror: Mirror, folder: Path) -> None:
        self._mirror, self._size_bytes = mirror, mirror.io_map.record.size_bytes
        self._store = Store(folder, self._size_bytes)
        self._writer = ThreadPoolExecutor(1, "record")
        self._writing: Future[None] | None = None
        self._scribe: Scribe | None = None  # None before the first cycle, and after a loss
        self._batches: list[Batch] = []  # the last words of scribes of earlier logic
        self._edition, self._offset_us, self._live = b"", 0, False
        self._forces: dict[str, Value] = {}
        self._state: Value | None = None
        self._healthy: dict[str, Value] = {}
        self._loss = ""  # why the record broke off, until one that says so is written
        self._alarmed: str | None = None
        mirror.followers.append(self._follow)
        mirror.takers_of_notes.append(self._note)

    async def keep_writing(self) -> None:
        while True:
            await asyncio.sleep(RETRY_S if self._loss else WRITE_EVERY_S)
            await self.write()

    async def write(self) -> None:
        scribe, batches = self._scribe, self._take()
        self._writing = self._writer.submit(self._write, batches)
        written = asyncio.wrap_future(self._writing)
        if not (await asyncio.wait([written], timeout=SLOW_S))[0]:
            self._alarm(f"the disk has not answered for {SLOW_S:g} s")
        try:
            await asyncio.shield(written)
        except RecordError as error:
            self._writing = None
            self._lose(str(error))
        else:
            if scribe and self._scribe:
                self._loss = ""
                self._alarm("")

    def finish(self) -> None:
        with suppress(RecordError):
            if self._writing:
                self._writing.result()  # what follows a lost batch cannot be written
            self._writer.submit(self._write, self._take()).result()
        self._writer.shutdown()
        self._store.close()

    def _take(self) -> list[Batch]:
        batches, self._batches = self._batches, []
        return [*batches, self._scribe.take()] if self._scribe else batches

    def _write(self, batches: list[Batch]) -> None:
        for batch in batches:
            self._store.write(batch)

    def _lose(self, why: str) -> None:
        self._scribe, self._batches, self._loss = None, [], self._loss or why
        self._alarm(why)

    def _alarm(self, message: str) -> None:
        if message != self._alarmed:
            self._alarmed = message
            self._mirror.alarm(ALARM, message)

    def _note(self, signal: str, text: str) -> None:
        if self._scribe:
            self._scribe.note(self._scribe.now_us, signal, text)

    def _follow(self, update: Update) -> None:
        mirror, scan = self._mirror, update.scan
        scribe, resumed = self._scribe_for(update)
        self._tell_of_controller(scribe, update)
        if scan and not resumed:
            if scan.failed is None:
                scribe.scan(mirror.trail)
            else:
                scribe.failed(scan.failed, mirror.trail.before())
            self._live = True
        for now_us, event in update.events:
            if now_us == update.now_us:
                scribe.note(now_us, *notes.of_event(event))
        if self._live and not update.status["SYS.RUNNING"]:
            self._live = False
            scribe.halted()
        if update.status["SYS.STATE"] == State.STOPPED:
            scribe.note(update.now_us, notes.CONTROLLER, notes.STOPPED)
        elif scribe.waiting_values > MAX_WAITING_VALUES:
            self._lose("the disk cannot keep up with the record")
        elif scribe.checkpoint_due or mirror.offset_us != self._offset_us:
            step_us = mirror.offset_us - self._offset_us
            self._checkpoint(scribe, update, after_gap=False)
            if step_us:
                scribe.note(update.now_us, notes.CLOCK, f"the clock was moved by {step_us / 1e6:+.3f} s")

    def _scribe_for(self, update: Update) -> tuple[Scribe, bool]:
        """Begins a stretch if one is needed. True if its checkpoint already holds this cycle's scan."""
        mirror, scribe, outset = self._mirror, self._scribe, update.scan and update.scan.outset
        after_gap, is_new = scribe is None or update.missed > 0, mirror.edition is not self._edition
        if scribe and after_gap:
            self._alarm("the services fell behind the scan, so the record has a gap")
        elif scribe:
            scribe.now_us = update.now_us
        if scribe is None or is_new or after_gap:
            self._batches += [scribe.take()] if scribe else []
            self._edition = mirror.edition
            scribe = self._scribe = Scribe(mirror.edition, self._size_bytes)
        elif not outset:
            return scribe, False
        if outset:
            self._live, self._offset_us = outset.scanned_us is not None, mirror.offset_us
            start = outset.cause, after_gap, update.now_us, outset.scanned_us, self._live, outset.image
            scribe.begin(Checkpoint(*start, mirror.trail.changed_us, self._forces), self._offset_us)
        else:
            self._live = bool(update.scan and update.status["SYS.RUNNING"])
            self._checkpoint(scribe, update, after_gap)
        if after_gap:
            self._tell_of_gap(scribe, update)
        if after_gap or is_new:
            site = mirror.site
            scribe.note(update.now_us, notes.LOGIC, f"checksum {site.checksum}, from {site.program.file}")
        return scribe, not outset

    def _checkpoint(self, scribe: Scribe, update: Update, after_gap: bool) -> None:
        """Of the end of this cycle."""
        trail, self._offset_us = self._mirror.trail, self._mirror.offset_us
        start = after_gap, update.now_us, update.now_us, self._live, trail.image, trail.changed_us
        scribe.begin(Checkpoint("checkpoint", *start, self._forces), self._offset_us)

    def _tell_of_gap(self, scribe: Scribe, update: Update) -> None:
        self._state, self._healthy = None, {}
        for now_us, event in update.events:
            if now_us < update.now_us:
                scribe.note(now_us, *notes.of_event(event))
        if why := self._loss or (update.missed and "the services process was down or behind"):
            scribe.note(update.now_us, notes.GAP, f"the record goes on after a gap: {why}")

    def _tell_of_controller(self, scribe: Scribe, update: Update) -> None:
        status = update.status
        if status["SYS.STATE"] != self._state:
            self._state = status["SYS.STATE"]
            if self._state == State.STARTING:
                scribe.note(update.now_us, notes.CONTROLLER, "starting: outputs are safe")
        for device in self._mirror.site.io_map.devices:
            healthy = status[of_device(device, "HEALTHY")]
            if healthy != self._healthy.get(device, False if self._state == State.STARTING else None):
                self._healthy[device] = healthy
                scribe.note(
                    update.now_us, notes.LINK, f"{device} is {'healthy' if healthy else 'not healthy'}"
                )
        if (forces := {force.name: force.value for force in update.forces}) != self._forces:
            self._forces = forces
            scribe.forces(forces)
