"""When a request reached this machine, so that a write which has waited too long is never carried out."""

import asyncio
import time
from collections import deque
from collections.abc import Iterable
from typing import SupportsIndex

_TICK_S = 0.05


class Ticks:
    """If this process was held up, bytes may have come long before it noticed them."""

    def __init__(self) -> None:
        self._last_s = deque([time.monotonic()], maxlen=3)

    @property
    def earliest_s(self) -> float:
        """Whatever had come by this time has been noticed."""
        return self._last_s[0]

    async def keep_ticking(self) -> None:
        while True:
            await asyncio.sleep(_TICK_S)
            self._last_s.append(time.monotonic())


class TimedReader(asyncio.StreamReader):
    """`arrived_s` is of the last byte that `readexactly` gave."""

    def __init__(self, ticks: Ticks) -> None:
        super().__init__()
        self._ticks = ticks
        self._fed = self._taken = 0
        self._pieces: deque[tuple[int, float]] = deque()  # where each ends, and when it came
        self.arrived_s = 0.0

    def feed_data(self, data: Iterable[SupportsIndex]) -> None:
        self._fed += len(piece := bytes(data))
        self._pieces.append((self._fed, self._ticks.earliest_s))
        super().feed_data(piece)

    async def readexactly(self, n: int) -> bytes:
        data = await super().readexactly(n)
        self._taken += n
        while self._pieces[0][0] < self._taken:
            self._pieces.popleft()
        self.arrived_s = self._pieces[0][1]
        return data
