"""The requests of one device's round, and its points' places in them."""

from collections.abc import Callable, Sequence
from functools import cached_property

from wayside.files.values import Value
from wayside.modbus.addresses import MAX_READ, MAX_WRITTEN, Area, Block, Raw
from wayside.modbus.bursts import NO_BURST, BurstRequests, burst_requests
from wayside.modbus.codecs import Decoder, Encoder
from wayside.modbus.devices import ModbusDevice
from wayside.modbus.points import ModbusInput, ModbusOutput
from wayside.plugin import UNCHANGED, Binding, InputValue, Type, WiredDevice

Image = tuple[tuple[int, ...], ...]  # the items of each block that is written


class DevicePlan:
    """The requests that read and write one device, and the conversion of their items to typed values."""

    def __init__(self, wired: WiredDevice) -> None:
        assert isinstance(wired.device, ModbusDevice)
        self.device = device = wired.device
        self.inputs: tuple[Binding[ModbusInput], ...] = wired.inputs
        self.outputs: tuple[Binding[ModbusOutput], ...] = wired.outputs
        profile = device.profile
        single = {index: each.point.block for index, each in enumerate(self.inputs) if not each.point.burst}
        written = [each.point.block for each in self.outputs]
        self.reads, places = _read_requests(list(single.values()), device)
        # Each input is in one of these two, by its index.
        self.read_at = dict(zip(single, places, strict=True))
        self.bursts = {
            n: self._add_burst(each.point) for n, each in enumerate(self.inputs) if n not in single
        }
        self.writes, self._written_at = _join(written, MAX_WRITTEN, profile.output_range)
        back = [profile.read_back_of(block) for block in written] if device.read_back else []
        self.read_backs, self._back_at = _read_requests(back, device)
        self._last_bursts: dict[int, tuple[int, Value | None]] = {}  # the last of each, with its number

    @cached_property
    def safe_image(self) -> Image:
        return self.encode([each.safe for each in self.outputs])

    @cached_property
    def carried(self) -> list[list[int]]:
        """For each of `writes`, the indices of its outputs."""
        carried: list[list[int]] = [[] for _ in self.writes]
        for index, (block, _) in enumerate(self._written_at):
            carried[block].append(index)
        return carried

    @cached_property
    def _decoders(self) -> list[tuple[Decoder, int, int]]:
        inputs = self.inputs
        return [(inputs[n].point.codec(inputs[n].type).decode, *at) for n, at in self.read_at.items()]

    @cached_property
    def _encoders(self) -> list[tuple[Encoder, int, int]]:
        placed = zip(self.outputs, self._written_at, strict=True)
        return [(each.point.codec(each.type).encode, *at) for each, at in placed]

    def _add_burst(self, point: ModbusInput) -> BurstRequests:
        first = len(self.reads)
        self.reads += tuple(burst_requests(point.block, point.counter_block))
        return BurstRequests(first, len(self.reads) - 1)

    def decode(self, replies: Sequence[Raw]) -> Sequence[InputValue]:
        """Each input's value, from the replies to `reads`."""
        values: list[InputValue] = [decode(replies[block], at) for decode, block, at in self._decoders]
        for index, burst in self.bursts.items():
            values.insert(index, self._decode_burst(index, burst, replies))
        return values

    def _decode_burst(self, index: int, burst: BurstRequests, replies: Sequence[Raw]) -> InputValue:
        """A burst is decoded once, and stands until another has been read whole."""
        if (number := burst.number(replies)) == NO_BURST:
            return UNCHANGED
        if index not in self._last_bursts or self._last_bursts[index][0] != number:
            decode = self.inputs[index].point.codec(Type.ARRAY).decode
            self._last_bursts[index] = number, decode(burst.registers(replies), 0)
        return self._last_bursts[index][1]

    def forget_bursts(self) -> None:
        """After a failure, since a device that has restarted uses its numbers again."""
        self._last_bursts.clear()

    def encode(self, values: Sequence[Value]) -> Image:
        """What `writes` carry. A register's unnamed bits are 0."""
        blocks = [[0] * block.size for block in self.writes]
        for (encode, block, at), value in zip(self._encoders, values, strict=True):
            items, _ = encode(value)
            if len(items) == 1:
                blocks[block][at] |= items[0]
            else:
                blocks[block][at : at + len(items)] = items
        return tuple(map(tuple, blocks))

    def disagreeing(self, written: Sequence[Raw], read_back: Sequence[Raw]) -> set[int]:
        """The outputs, by index, for which the replies to `read_backs` differ from an image."""
        found = set()
        for index, ((block, at), (back, back_at)) in enumerate(
            zip(self._written_at, self._back_at, strict=True)
        ):
            sent, held, point = written[block], read_back[back], self.outputs[index].point
            if point.is_bool:
                differs = (sent[at] ^ held[back_at]) >> (point.bit or 0) & 1
            else:
                differs = any(sent[at + n] != held[back_at + n] for n in range(point.block.size))
            if differs:
                found.add(index)
        return found


Places = list[tuple[int, int]]  # for each point, its request and its offset in that


def _read_requests(points: Sequence[Block], device: ModbusDevice) -> tuple[tuple[Block, ...], Places]:
    """A point within one of the profile's fixed blocks is read by asking for exactly that block."""
    fixed = [each.block for each in device.profile.read_blocks]
    asked = [next((block for block in fixed if block.covers(point)), point) for point in points]
    requests, places = _join(asked, MAX_READ, lambda block: block if block in fixed else None)
    moved = zip(places, points, asked, strict=True)
    return requests, [(request, at + point.address - block.address) for (request, at), point, block in moved]


def _join(
    points: Sequence[Block], most: dict[Area, int], region: Callable[[Block], object]
) -> tuple[tuple[Block, ...], Places]:
    """Neighbours of one region share a request. No request spans a hole or parts a point's registers."""
    requests: list[Block] = []
    request_of: dict[Block, int] = {}
    last_region = None
    for point in sorted(set(points)):
        last, its_region = requests[-1] if requests else None, region(point)
        if (
            last
            and (last.area, last_region) == (point.area, its_region)
            and point.address <= last.end
            and point.end - last.address <= most[point.area]
        ):
            requests[-1] = last._replace(size=max(last.end, point.end) - last.address)
        else:
            requests.append(point)
        request_of[point], last_region = len(requests) - 1, its_region
    return tuple(requests), [(request_of[p], p.address - requests[request_of[p]].address) for p in points]
