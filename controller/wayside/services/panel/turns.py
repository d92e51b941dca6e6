"""The panel's share of the event loop, which also serves SCADA."""

import asyncio
import time
from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
_TURN_S, _LONGEST_REST_S = 0.002, 0.02


class Turns:
    """Requests work one at a time, for a short turn each, in the order in which they ask.

    After each turn the panel rests for as long, so it takes half the time at most, however many call.
    """

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._began_s = 0.0

    async def wait(self) -> None:
        """The caller's turn lasts until it next awaits something."""
        await self._turn.acquire()
        self._began_s = time.monotonic()
        asyncio.get_running_loop().call_soon(self._rest)

    def _rest(self) -> None:
        rest_s = min(time.monotonic() - self._began_s, _LONGEST_REST_S)
        asyncio.get_running_loop().call_later(rest_s, self._turn.release)

    async def map(self, function: Callable[[T], R], items: Iterable[T]) -> list[R]:
        """In as many turns as it takes."""
        results = []
        for item in items:
            if time.monotonic() - self._began_s > _TURN_S:
                await self.wait()
            results.append(function(item))
        return results

    async def filter(self, wanted: Callable[[T], object], items: Sequence[T]) -> list[T]:
        return list(compress(items, await self.map(wanted, items)))

    async def in_thread(self, work: Callable[[], T]) -> T:
        """One long turn, for work that cannot be divided. SCADA is served meanwhile."""
        async with self._turn:
            return await asyncio.to_thread(work)
