"""The variables' values. They turn bad by themselves if the bridge does not keep confirming them."""

import asyncio
import time
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from asyncua import ua
from asyncua.server.address_space import AddressSpace

from wayside.opcua.messages import STALLED, Sample, Update
from wayside.opcua.server.data_types import to_variant
from wayside.opcua.server.nodes import Nodes, node_id

MAX_AGE_S = 2
OVERFLOW = 0x480  # the bits of a status which say that changes before this one were lost
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_VALUE = ua.AttributeIds.Value


class Values:
    """Nothing in `show` waits, so a read sees the end of one scan and never a mix of two."""

    def __init__(self, space: AddressSpace, nodes: Nodes) -> None:
        self._space, self._nodes = space, nodes
        self._last: dict[str, Sample] = {}
        self._confirmed_s = time.monotonic()
        self._is_stale = False

    async def show(self, update: Update) -> None:
        if update.variables is not None:
            await self._nodes.offer(update.variables)
            self._last = {name: each for name, each in self._last.items() if name in self._nodes.variables}
        now = datetime.now(UTC)
        for name, samples in update.samples.items():
            self._last[name] = samples[-1]
            await self._set(name, samples, now, OVERFLOW * (name in update.thinned))
        self._confirmed_s = update.sent_s
        if self._is_stale and self._is_too_old:
            await self._turn_bad(update.samples)
        elif self._is_stale:
            self._is_stale = False
            for name in self._last.keys() - update.samples.keys():
                await self._set(name, [self._last[name]], now)
        await self.check_age()

    async def check_age(self) -> None:
        if self._is_too_old and not self._is_stale:
            self._is_stale = True
            await self._turn_bad(self._last)

    async def keep_checking_age(self) -> None:
        while True:
            await asyncio.sleep(0.1)
            await self.check_age()

    @property
    def _is_too_old(self) -> bool:
        return time.monotonic() - self._confirmed_s > MAX_AGE_S

    async def _turn_bad(self, names: Iterable[str]) -> None:
        now, sample = datetime.now(UTC), (None, STALLED, time.time_ns() // 1000)
        for name in names:
            await self._set(name, [sample], now)

    async def _set(self, name: str, samples: list[Sample], now: datetime, first_bits: int = 0) -> None:
        node, type = node_id(name), self._nodes.variables[name].type
        if not self._space[node].attributes[_VALUE].datachange_callbacks:  # nobody subscribes to it
            samples, first_bits = samples[-1:], 0
        for value, status, since_us in samples:
            code = ua.StatusCode(getattr(ua.StatusCodes, status) | first_bits)
            since, first_bits = _EPOCH + timedelta(microseconds=since_us), 0
            shown = ua.DataValue(to_variant(value, type), code, since, now)
            (await self._space.write_attribute_value(node, _VALUE, shown)).check()
