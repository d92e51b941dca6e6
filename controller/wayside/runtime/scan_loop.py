"""Read, scan, write, on every deadline; then the work that can wait."""

import asyncio
from collections.abc import Callable
from functools import partial

import structlog

from wayside.control.controller import Controller
from wayside.runtime.deadlines import DeadlineGrid, monotonic_us
from wayside.runtime.field import Field
from wayside.runtime.logic_clock import LogicClock, Speed

# It is given the logic's time and the links'.
AfterCycle = Callable[[int, int], None]

log = structlog.get_logger()


class ScanLoop:
    """Drives the controller and its devices on the grid of scan deadlines."""

    def __init__(self, controller: Controller, speed: Speed, origin_us: int | None) -> None:
        site, start_us = controller.site, monotonic_us()
        self._controller = controller
        self._clock = LogicClock(speed, start_us if origin_us is None else origin_us)
        self._field = Field(site.devices, controller.field)
        self._grid = DeadlineGrid(start_us, site.io_map.scan_us)
        self._polls = {
            name: DeadlineGrid(start_us, each.poll_us) for name, each in site.io_map.devices.items()
        }

    async def run(self, after: AfterCycle) -> None:
        """Until it is cancelled. It is callbacks, since a task would wake a turn of the loop later."""
        loop, grid, controller = asyncio.get_running_loop(), self._grid, self._controller
        ended: asyncio.Future[None] = loop.create_future()
        missed = 0

        def guarded(step: Callable[[], None]) -> None:
            try:
                if not ended.done():
                    step()
            except Exception as error:  # the loop would only log it, and the outputs must go safe
                if not ended.done():
                    ended.set_exception(error)

        def read() -> None:
            nonlocal missed
            missed = grid.catch_up(monotonic_us())
            self._field.begin_reads(self._polls_due(grid.due_us), grid.due_us)
            self._field.when_read(grid.period_us / 4e6, then)

        def scan_and_write() -> None:
            now_us, began_us = self._clock.at(grid.due_us), monotonic_us()
            controller.cycle(now_us, began_us)
            ended_us = monotonic_us()
            controller.check_watchdog(ended_us)
            for name in self._polls:
                self._field.write(name, controller.outputs(name))
            controller.count_time(ended_us - began_us, missed)
            after(now_us, began_us)
            grid.advance()
            loop.call_at(grid.due_us / 1e6, guarded, read)

        then = partial(guarded, scan_and_write)
        loop.call_at(grid.due_us / 1e6, guarded, read)
        await ended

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
