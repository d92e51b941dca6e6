"""Read, scan, write, on every deadline; then the work that can wait."""

import asyncio
from collections.abc import Callable, Sequence
from functools import partial

import structlog

from wayside.control.controller import Controller
from wayside.modbus.addresses import Raw
from wayside.modbus.client.wire import Field
from wayside.runtime.deadlines import Grid, monotonic_us
from wayside.runtime.logic_clock import LogicClock, Speed

# It is given the logic's time and the links'.
AfterCycle = Callable[[int, int], None]

log = structlog.get_logger()


class _Reports:
    """What the links say goes to the controller."""

    def __init__(self, controller: Controller) -> None:
        self._field = controller.field

    def read(self, name: str, blocks: Sequence[Raw]) -> None:
        self._field.read(name, blocks)

    def round_good(self, name: str, began_us: int) -> None:
        self._field.good(name, began_us)

    def round_failed(self, name: str, cause: str) -> None:
        self._field.failed(name, cause)

    def mismatch(self, name: str, outputs: tuple[str, ...]) -> None:
        self._field.mismatch(name, outputs)


class ScanLoop:
    def __init__(self, controller: Controller, speed: Speed, origin_us: int | None) -> None:
        site, start_us = controller.site, monotonic_us()
        self._controller = controller
        self._clock = LogicClock(speed, start_us if origin_us is None else origin_us)
        self._field = Field(site.plans, _Reports(controller))
        self._grid = Grid(start_us, site.io_map.scan_us)
        self._polls = {name: Grid(start_us, plan.device.poll_us) for name, plan in site.plans.items()}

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
                self._field.write(name, controller.image(name))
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
        timeout_us = max((plan.device.timeout_us for plan in self._controller.site.plans.values()), default=0)
        if missed := await self._field.stop(min(5.0, 1 + 3 * timeout_us / 1e6)):
            log.warning("safe outputs could not be written", devices=sorted(missed))
