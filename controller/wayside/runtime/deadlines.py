"""Keeping time: a grid of deadlines on the monotonic clock, and an event loop that wakes on them."""

import asyncio
import gc
import select
import selectors
import time
from contextlib import suppress

_GARBAGE_OBJECTS = 2000


def monotonic_us() -> int:
    """The event loop's clock, the same in every process. Setting the date leaves it be."""
    return time.monotonic_ns() // 1000


class DeadlineGrid:
    """Deadlines a whole number of periods from the first, so lateness never adds up to drift."""

    def __init__(self, first_us: int, period_us: int) -> None:
        self.due_us = first_us
        self.period_us = period_us

    def catch_up(self, now_us: int) -> int:
        """Moves on to the latest deadline that has come, and counts those missed. They are never made up."""
        missed = max(0, (now_us - self.due_us) // self.period_us)
        self.due_us += missed * self.period_us
        return missed

    def advance(self) -> None:
        self.due_us += self.period_us


class _FineSelector(selectors.EpollSelector):
    """epoll rounds a wait up to a millisecond. select() does not, and can wait on the epoll object itself."""

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout is None or timeout > 0:
            with suppress(InterruptedError):
                if not select.select([self], [], [], timeout)[0]:
                    return []
        return super().select(0)


def precise_loop() -> asyncio.AbstractEventLoop:
    return asyncio.SelectorEventLoop(_FineSelector())


def freeze_garbage_collector() -> None:
    """From here a collection walks only newer objects, since a large program has very many."""
    gc.disable()
    gc.freeze()


def collect_garbage() -> None:
    """For the slack after a scan, which is the only time that the collector runs."""
    if gc.get_count()[0] > _GARBAGE_OBJECTS:
        gc.collect()
