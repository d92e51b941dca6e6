"""A timeout that holds across a stall of the whole process."""

import asyncio
import types
from collections.abc import Coroutine, Generator
from typing import Any

from wayside.runtime.deadlines import monotonic_us


@types.coroutine
def never_after(deadline_us: int, work: Coroutine[Any, Any, None]) -> Generator[Any, None, None]:
    """Awaits `work`, but cancels it and raises TimeoutError rather than resume it after the deadline.

    `asyncio.timeout` alone does not do that: after a stall, a task that was ready runs before any timer.
    """
    error: BaseException | None = None
    cancelled = late = False
    while True:
        try:
            awaited = work.throw(error) if error else work.send(None)
        except StopIteration:
            return
        except asyncio.CancelledError:
            if late:
                raise TimeoutError from None
            raise
        try:
            error = yield awaited
        except BaseException as thrown:
            error = thrown
        if isinstance(error, asyncio.CancelledError | GeneratorExit):
            cancelled, late = True, False
        elif not cancelled and monotonic_us() > deadline_us:  # only once, so that it can tidy up
            error, cancelled, late = asyncio.CancelledError(), True, True
