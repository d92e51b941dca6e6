"""Decides when the retained values are stored. Threads do the writing, so a bad disk holds up no scan."""

import asyncio
from collections.abc import Callable

import structlog

from wayside.control.controller import Controller
from wayside.control.retained_values import NUMBERS_EVERY_US
from wayside.control.status import State
from wayside.logic.own_alarms import STALE
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.retained_store import RetainedStore, WriteResult
from wayside.runtime.wear import WearWatch
from wayside.runtime.worker import Worker

ALARM = "SYS.RETAINED"
_STALLED_US = 5_000_000
_STALLED_WITH_COILS_US = 1_000_000
_LAST_WRITE_S, _LAST_MARK_S = 5, 1

log = structlog.get_logger()


class RetainedWriter:
    """Stores a changed coil or setpoint at once, and other numbers twice a second at most."""

    def __init__(self, store: RetainedStore, controller: Controller) -> None:
        self._store, self._controller = store, controller
        # Two, since the mark must be tried while a write is stuck.
        self._writer, self._marker = Worker("retained"), Worker("retained-mark")
        self._wear = WearWatch(controller.retained.coil_changes, controller.alarms)
        self.on_settled: Callable[[], None] = lambda: None
        self._writing: asyncio.Future[WriteResult] | None = None
        self._marking: asyncio.Future[bool] | None = None
        self._began_us = -NUMBERS_EVERY_US
        self._link_us = self._waited_us = 0
        self._longest_cycle_us = max(controller.site.io_map.scan_us, 100_000)
        self._has_coils = self._stalled = False  # of the write under way
        self._last = WriteResult("", settled=True)

    def after_cycle(self, link_us: int) -> None:
        if self._controller.state is not State.FAULT:
            self._store.damage = ""
        # Counted cycle by cycle, so that a stall of our own is not blamed on the disk.
        self._waited_us += min(link_us - self._link_us, self._longest_cycle_us)
        self._link_us = link_us
        if self._writing is None:
            self._begin_if_due(link_us)
        elif self._stalled or self._waited_us > self._stall_limit_us():
            self._report_stall()
        self._wear.check(link_us)

    def _stall_limit_us(self) -> int:
        has_coils = self._has_coils or self._controller.retained.urgent
        return _STALLED_WITH_COILS_US if has_coils else _STALLED_US

    def _report_stall(self) -> None:
        held = ", and outputs wait for that" if self._controller.order.waits_for_store else ""
        self._controller.alarms.set(ALARM, f"the disk is too slow to store {self._store.path}{held}")
        self._controller.retained.give_up_waiting("the disk is too slow")
        if not self._stalled:
            self._stalled = True
            self._mark()

    def _mark(self) -> "asyncio.Future[bool]":
        if self._marking is None or self._marking.done():
            self._marking = asyncio.get_running_loop().run_in_executor(self._marker, self._store.mark_stale)
        return self._marking

    def _is_behind(self) -> bool:
        needless_mark = self._store.marked and not self._controller.status[STALE]
        return not self._store.damage and bool(
            self._controller.retained.changed or self._last.error or needless_mark
        )

    def _begin_if_due(self, link_us: int) -> None:
        is_time = self._controller.retained.urgent or link_us - self._began_us >= NUMBERS_EVERY_US
        if is_time and self._is_behind():
            self._begin(link_us)

    def _begin(self, link_us: int) -> None:
        retained, keep_mark = self._controller.retained, bool(self._controller.status[STALE])
        self._began_us, self._has_coils = link_us, retained.urgent
        self._link_us, self._waited_us = link_us, 0
        loop = asyncio.get_running_loop()
        self._writing = loop.run_in_executor(self._writer, self._store.write, retained.take(), keep_mark)
        self._writing.add_done_callback(self._written)
        self._wear.count_write()

    def _written(self, writing: "asyncio.Future[WriteResult]") -> None:
        self._last, self._writing, self._stalled = writing.result(), None, False
        self._controller.alarms.set(ALARM, self._last.error)
        if self._last.error:
            self._controller.retained.give_up_waiting(self._last.error)
        if self._last.settled:
            self._controller.retained.settle(on_disk=not self._last.error)
            self.on_settled()
        if self._controller.retained.urgent:
            self._begin(monotonic_us())

    async def finish(self) -> None:
        """Stores the last values, once the controller has stopped."""
        if await self._idle() and self._is_behind():
            self._begin(monotonic_us())
            await self._idle()
        if self._writing:
            await asyncio.wait([self._mark()], timeout=_LAST_MARK_S)
        if self._writing or self._last.error:
            cause = "the disk is too slow" if self._writing else self._last.error
            log.error("the last retained values are not stored", cause=cause)

    async def _idle(self) -> bool:
        """False if a write is stuck."""
        while writing := self._writing:
            await asyncio.wait([writing], timeout=_LAST_WRITE_S)
            if self._writing is writing:
                return False
        return True
