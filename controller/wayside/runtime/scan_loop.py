"""Read, scan, write, on every deadline; then the work that can wait."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import structlog

from wayside.control.controller import Controller
from wayside.files.values import Value
from wayside.runtime.deadlines import DeadlineGrid, monotonic_us
from wayside.runtime.field import Field, fresh_us
from wayside.runtime.logic_clock import LogicClock, Speed, WallClock, machine_clock
from wayside.site.local_time import LocalClock

# It is given the logic's time and the links'.
AfterCycle = Callable[[int, int], None]

log = structlog.get_logger()


class ScanLoop:
    """Drives the controller and its devices on the grid of scan deadlines."""

    def __init__(
        self,
        controller: Controller,
        speed: Speed,
        origin_us: int | None,
        wall_clock: WallClock = machine_clock,
    ) -> None:
        site, start_us = controller.site, monotonic_us()
        self._controller = controller
        self._clock = LogicClock(speed, start_us if origin_us is None else origin_us)
        self._wall_clock = wall_clock
        self._local_clock = LocalClock(site.io_map.time_zone) if site.io_map.time_zone else None
        self._field = Field(site.devices, controller.field, writes=self)
        self.latencies = self._field.latencies
        self._grid = DeadlineGrid(start_us, site.io_map.scan_us)
        self._polls = {
            name: DeadlineGrid(start_us, each.poll_us) for name, each in site.io_map.devices.items()
        }
        self._fresh_us = {
            name: min(fresh_us(each), site.io_map.watchdog_us) for name, each in site.io_map.devices.items()
        }
        self._loop = asyncio.get_running_loop()
        self._ended: asyncio.Future[None] = self._loop.create_future()
        self._release_due = False
        self._scanned_us: int | None = None  # when the last scan ended; None while the next awaits its reads

    async def run(self, after: AfterCycle) -> None:
        """Until it is cancelled. It is callbacks, since a task would wake a turn of the loop later."""
        loop, grid, controller = self._loop, self._grid, self._controller
        missed = 0

        def read() -> None:
            nonlocal missed
            missed, self._scanned_us = grid.catch_up(monotonic_us()), None
            self._field.begin_reads(self._polls_due(grid.due_us), grid.due_us)
            self._field.when_read(grid.period_us / 4e6, then)

        def scan_and_write() -> None:
            now_us, began_us = self._clock.at(grid.due_us), monotonic_us()
            if self._local_clock:
                controller.set_local_time(self._local_clock.at(self._wall_clock(now_us)), began_us)
            controller.cycle(now_us, began_us)
            self._scanned_us = ended_us = monotonic_us()
            controller.check_watchdog(ended_us)
            self._write(self._polls, ended_us)
            controller.count_time(ended_us - began_us, missed)
            after(now_us, began_us)
            grid.advance()
            loop.call_at(grid.due_us / 1e6, self._guarded, read)

        then = partial(self._guarded, scan_and_write)
        loop.call_at(grid.due_us / 1e6, self._guarded, read)
        await self._ended

    def _guarded(self, step: Callable[[], None]) -> None:
        try:
            if not self._ended.done():
                step()
        except Exception as error:  # the loop would only log it, and the outputs must go safe
            if not self._ended.done():
                self._ended.set_exception(error)

    def _write(self, names: Iterable[str] | None, scanned_us: int) -> None:
        """Gives these devices their outputs, or else only those that are urgent."""
        controller = self._controller
        urgent = controller.order.take_urgent()
        for name in urgent if names is None else names:
            until_us = scanned_us + self._fresh_us[name]
            if (fed_until_us := controller.field.writable_until_us(name)) is not None:
                until_us = min(until_us, fed_until_us)
            self._field.write(name, controller.outputs(name), until_us)
        for name in urgent:
            self._field.hurry(name)

    def release_soon(self) -> None:
        """Something that outputs wait for has happened. They need not wait for the next scan too."""
        if self._controller.order.holding and not self._release_due:
            self._release_due = True
            self._loop.call_soon(self._guarded, self._release)

    def _release(self) -> None:
        self._release_due = False
        if self._scanned_us is not None:
            self._controller.order.release()
            self._write(None, self._scanned_us)

    def wrote(self, name: str, values: Sequence[Value], together: Sequence[int] | None) -> None:
        if self._controller.order.wrote(name, values, together):
            self.release_soon()

    def fed(self, name: str, sent_us: int) -> None:
        if not self._controller.field.fed(name, sent_us, monotonic_us()):
            self._withdraw(name)

    def tripped(self, name: str) -> None:
        self._controller.field.tripped(name)
        if self._controller.field.usable(name):
            self._withdraw(name)

    def _withdraw(self, name: str) -> None:
        """No more of the last scan's outputs may be written. The next scan gives safe ones."""
        self._field.write(name, self._controller.outputs(name), 0)

    def _polls_due(self, due_us: int) -> list[str]:
        due = [name for name, polls in self._polls.items() if polls.due_us <= due_us]
        for name in due:
            self._polls[name].catch_up(due_us)
            self._polls[name].advance()
        return due

    async def stop(self) -> None:
        """Writes every output safe."""
        self._controller.stop()
        timeout_us = max(
            (each.timeout_us for each in self._controller.site.io_map.devices.values()), default=0
        )
        if missed := await self._field.stop(min(5.0, 1 + 3 * timeout_us / 1e6)):
            log.warning("safe outputs could not be written", devices=sorted(missed))
