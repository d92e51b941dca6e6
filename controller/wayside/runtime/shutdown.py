"""Turns Ctrl-C and SIGTERM into an orderly shutdown."""

import asyncio
import signal
from collections.abc import Coroutine
from typing import Any, TypeVar

T = TypeVar("T")


def run_until_stopped(work: Coroutine[Any, Any, T], *other_signals: signal.Signals) -> T | None:
    """None if a signal ended it. Further signals are ignored, so that the clearing-up is never cut short."""

    async def guarded() -> T | None:
        task = asyncio.create_task(work)
        for number in (signal.SIGINT, signal.SIGTERM, *other_signals):
            asyncio.get_running_loop().add_signal_handler(number, lambda: task.cancelling() or task.cancel())
        await asyncio.wait([task])
        return None if task.cancelled() else task.result()

    return asyncio.run(guarded())
