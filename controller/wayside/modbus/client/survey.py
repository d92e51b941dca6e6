"""Every point of a map as its device holds it now, for commissioning. Its plans have no writes at all."""

import asyncio
from collections.abc import AsyncGenerator, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from wayside.files.values import Value
from wayside.modbus import codecs
from wayside.modbus.bursts import NO_BURST
from wayside.modbus.client.wire import Blocks, Field
from wayside.modbus.plan import DevicePlan
from wayside.site.bindings import Binding, bind_alone
from wayside.site.model import IoMap
from wayside.site.points import InputPoint, OutputPoint


class Reading(NamedTuple):
    binding: Binding[InputPoint | OutputPoint]
    raw: int | float | None  # None if the device did not give it
    value: Value | None
    trouble: str


class Survey:
    """Outputs are read apart from inputs, since not every device lets them be read back."""

    def __init__(self, io_map: IoMap, points: Iterable[tuple[str, InputPoint | OutputPoint]]) -> None:
        sides: dict[str, list[Binding[InputPoint | OutputPoint]]] = {}
        for name, point in points:
            sides.setdefault(f"{point.device} {type(point).__name__}", []).append(bind_alone(name, point))
        self._sides = sides
        self._plans = {side: _reading_plan(side, bindings, io_map) for side, bindings in sides.items()}
        self._heard: dict[str, Blocks | str] = {}

    async def watch(self, every_us: int) -> AsyncGenerator[list[Reading], None]:
        """Yields at every interval, from when each device has first answered or failed."""
        field, loop = Field(self._plans, self), asyncio.get_running_loop()
        try:
            while True:
                began_s = loop.time()
                field.begin_reads(self._plans, round(began_s * 1e6))
                await field.all_reads_done(every_us / 1e6 if self._heard else None)
                yield [reading for side in self._sides for reading in self._readings(side)]
                await asyncio.sleep(began_s + every_us / 1e6 - loop.time())
        finally:
            field.close()

    def _readings(self, side: str) -> list[Reading]:
        heard = self._heard[side]
        if isinstance(heard, str):
            return [Reading(binding, None, None, heard) for binding in self._sides[side]]
        plan = self._plans[side]
        return [_reading(binding, index, plan, heard) for index, binding in enumerate(self._sides[side])]

    def read(self, name: str, blocks: Blocks) -> None:
        self._heard[name] = blocks

    def round_failed(self, name: str, cause: str) -> None:
        self._heard[name] = cause

    def round_good(self, name: str, began_us: int) -> None:
        pass

    def mismatch(self, name: str, outputs: tuple[str, ...]) -> None:
        pass


def _reading(
    binding: Binding[InputPoint | OutputPoint], index: int, plan: DevicePlan, heard: Blocks
) -> Reading:
    """A burst's raw value is its counter, and a telegram's is its length in bits."""
    if bracket := plan.brackets.get(index):
        if bracket.number(heard) == NO_BURST:
            count = heard[bracket.after][0]
            return Reading(binding, count, None, "changed while it was read" if count else "no burst")
        value = binding.decode(bracket.registers(heard), 0)
        return Reading(binding, bracket.number(heard), value, "not finite" if value is None else "")
    block, at = plan.read_at[index]
    raw = codecs.raw_reader(binding.point)(heard[block], at)
    value, trouble = binding.decode(heard[block], at), ""
    if value is None and binding.point.carries:
        trouble = "not a telegram of its file"
    elif value is None:
        value = codecs.decoder(binding.point, binding.type)(heard[block], at)
        trouble = "not finite" if value is None else "outside min and max"
    return Reading(binding, raw, value, trouble)


@dataclass(frozen=True, kw_only=True)
class _ReadBack(InputPoint):
    """An output, where the device shows it."""

    addresses: int

    @property
    def size(self) -> int:
        return self.addresses


def _reading_plan(side: str, bindings: list[Binding[InputPoint | OutputPoint]], io_map: IoMap) -> DevicePlan:
    device = io_map.devices[bindings[0].point.device]
    inputs = []
    for binding in bindings:
        point = binding.point
        if isinstance(point, OutputPoint):
            area, address, size = device.profile.read_back_of(point.block)
            point = _ReadBack(device=side, area=area, address=address, addresses=size)
        inputs.append(bind_alone(binding.name, point))
    # Both sides are one unit, which may not take two requests at once.
    return DevicePlan(replace(device, name=side, pipeline=False), inputs, ())
