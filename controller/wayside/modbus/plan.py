"""The requests of one device's round, and its points' places in them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from wayside.files.values import Value
from wayside.modbus.addresses import MAX_READ, MAX_WRITTEN, Area, Block, Raw
from wayside.modbus.bursts import Bracket, Caught, burst_requests
from wayside.site.bindings import Binding, bind_alone
from wayside.site.devices import Device
from wayside.site.model import IoMap
from wayside.site.points import InputPoint, OutputPoint

Image = tuple[tuple[int, ...], ...]  # the items of each block that is written


class DevicePlan:
    """`inputs` and `outputs` give the order of all values. An output with two points stands twice."""

    def __init__(
        self, device: Device, inputs: Iterable[Binding[InputPoint]], outputs: Iterable[Binding[OutputPoint]]
    ) -> None:
        self.device, self.inputs, self.outputs = device, tuple(inputs), tuple(outputs)
        profile = device.profile
        single = {index: each.point.block for index, each in enumerate(self.inputs) if not each.point.burst}
        written = [each.point.block for each in self.outputs]
        self.reads, places = _read_requests(list(single.values()), device)
        # Each input is in one of these two, by its index.
        self.read_at = dict(zip(single, places, strict=True))
        self.brackets = {
            n: self._add_burst(each.point) for n, each in enumerate(self.inputs) if n not in single
        }
        self.writes, self._written_at = _join(written, MAX_WRITTEN, profile.output_range)
        back = [profile.read_back_of(block) for block in written] if device.read_back else []
        self.read_backs, self._back_at = _read_requests(back, device)
        self._decoders = [(self.inputs[index].decode, *at) for index, at in self.read_at.items()]
        self._encoders = [(each.encode, *at) for each, at in zip(self.outputs, self._written_at, strict=True)]
        self.safe_inputs = tuple(each.safe for each in self.inputs)
        self.safe_image = self.encode([each.safe for each in self.outputs])[0]

    def __reduce__(self) -> tuple[Any, ...]:
        return DevicePlan, (self.device, self.inputs, self.outputs)

    def _add_burst(self, point: InputPoint) -> Bracket:
        first = len(self.reads)
        self.reads += tuple(burst_requests(point.block, point.counter_block))
        return Bracket(first, len(self.reads) - 1)

    def decode(
        self, blocks: Sequence[Raw], caught: dict[int, Caught | None] | None = None
    ) -> tuple[list[Value], list[bool]]:
        """Each input's value and validity, from the replies to `reads`. One not valid has its safe value.

        `caught` keeps the last whole bursts from one call to the next.
        """
        found = [decode(blocks[block], at) for decode, block, at in self._decoders]
        caught = {} if caught is None else caught
        for index, bracket in self.brackets.items():
            burst = caught[index] = bracket.catch(blocks, self.inputs[index].decode, caught.get(index))
            found.insert(index, burst.value if burst else None)
        values = [
            safe if value is None else value for value, safe in zip(found, self.safe_inputs, strict=True)
        ]
        return values, [value is not None for value in found]

    def encode(self, values: Sequence[Value]) -> tuple[Image, list[str]]:
        """What `writes` carry, and the outputs that were clamped. A register's unnamed bits are 0."""
        blocks, clamped = [[0] * block.size for block in self.writes], []
        for index, ((encode, block, at), value) in enumerate(zip(self._encoders, values, strict=True)):
            items, was_clamped = encode(value)
            if len(items) == 1:
                blocks[block][at] |= items[0]
            else:
                blocks[block][at : at + len(items)] = items
            if was_clamped:
                clamped.append(self.outputs[index].name)
        return tuple(map(tuple, blocks)), clamped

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


def _read_requests(points: Sequence[Block], device: Device) -> tuple[tuple[Block, ...], Places]:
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


def plan_devices(
    io_map: IoMap, inputs: Iterable[Binding[InputPoint]], outputs: Iterable[Binding[OutputPoint]]
) -> dict[str, DevicePlan]:
    read: dict[str, list[Binding[InputPoint]]] = {name: [] for name in io_map.devices}
    written: dict[str, list[Binding[OutputPoint]]] = {name: [] for name in io_map.devices}
    for source in inputs:
        read[source.point.device].append(source)
    for output in outputs:
        written[output.point.device].append(output)
    return {name: DevicePlan(device, read[name], written[name]) for name, device in io_map.devices.items()}


def plan_alone(io_map: IoMap) -> dict[str, DevicePlan]:
    """Each device's plan from the map alone, with the types of `bind_alone`."""
    inputs = [bind_alone(name, point) for name, point in io_map.inputs.items()]
    return plan_devices(io_map, inputs, [bind_alone(name, point) for name, point in io_map.output_points])
