"""Bursts of samples. A burst takes several requests, so its counter is read before and after them."""

from collections.abc import Sequence
from functools import reduce
from operator import concat
from typing import NamedTuple

from wayside.modbus.addresses import Block, Raw

NO_BURST = 0  # what a counter shows before the first burst, and while the registers are being filled
_MAX_REGISTERS = 124  # in one request: whole samples of any size


class BurstRequests(NamedTuple):
    """Where a burst stands among a plan's reads: between two reads of its counter."""

    before: int
    after: int

    def number(self, replies: Sequence[Raw]) -> int:
        """NO_BURST unless the replies hold one whole burst."""
        before = replies[self.before]
        return before[0] if before and before == replies[self.after] else NO_BURST

    def registers(self, replies: Sequence[Raw]) -> Raw:
        """The replies are sequences of one kind, and so is this."""
        return reduce(concat, replies[self.before + 1 : self.after])


def burst_requests(samples: Block, counter: Block, sample_size: int, limit: int) -> list[Block]:
    """No request parts a sample's registers."""
    most = max(1, min(limit, _MAX_REGISTERS) // sample_size) * sample_size
    starts = range(samples.address, samples.end, most)
    return [counter, *(Block(samples.area, at, min(most, samples.end - at)) for at in starts), counter]
