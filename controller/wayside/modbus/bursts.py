"""Bursts of samples. A burst takes several requests, so its counter is read before and after them."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from wayside.modbus.addresses import MAX_READ, Block, Raw

NO_BURST = 0  # what a counter shows before the first burst, and while the registers are being filled


class BurstRequests(NamedTuple):
    """Where a burst stands among a plan's reads: between two reads of its counter."""

    before: int
    after: int

    def number(self, replies: Sequence[Raw]) -> int:
        """NO_BURST unless the replies hold one whole burst."""
        return replies[self.before][0] if replies[self.before] == replies[self.after] else NO_BURST

    def registers(self, replies: Sequence[Raw]) -> Raw:
        return list(chain.from_iterable(replies[self.before + 1 : self.after]))


def burst_requests(samples: Block, counter: Block) -> list[Block]:
    most = MAX_READ[samples.area] // 4 * 4  # no request parts a sample's registers
    starts = range(samples.address, samples.end, most)
    return [counter, *(Block(samples.area, at, min(most, samples.end - at)) for at in starts), counter]
