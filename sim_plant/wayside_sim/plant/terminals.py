"""A simulated device between the controller and the plant's wires."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from operator import or_
from typing import Any, cast

from wayside.files.values import ZERO, Value
from wayside.modbus.addresses import Block
from wayside.modbus.codecs import Encoder, in_byte_order
from wayside.modbus.plan import DevicePlan
from wayside.modbus.points import ModbusInput
from wayside.site.bindings import Binding, WiredDevice
from wayside.site.driver import InputValue
from wayside_sim.plant.equipment.plan import REGISTERS, Counts
from wayside_sim.plant.modules import Module
from wayside_sim.plant.railway import Plant


class DeviceTerminals:
    """A device of any driver: typed values pass as they are, and a watchdog drops the outputs to zero."""

    def __init__(self, wired: WiredDevice, plant: Plant) -> None:
        self.wired, self._plant = wired, plant
        self.linked = True
        self.inputs_changed = True  # since whoever polls it last cleared this
        self._written: Sequence[Value] = ()
        self._trips_at_us: int | None = None

    @property
    def trips_at_us(self) -> int | None:
        """When its watchdog will trip, unless it is written first."""
        return self._trips_at_us

    def sense(self, binding: Binding[Any]) -> None:
        """Takes note that the plant has changed an input's wire."""
        self.inputs_changed = True

    def read(self, now_us: int) -> Sequence[InputValue]:
        return [self._plant.wires.get(each.name.casefold(), ZERO[each.type]) for each in self.wired.inputs]

    def write(self, values: Sequence[Value], now_us: int) -> None:
        watchdog_us = self.wired.device.watchdog_us
        self._written, self._trips_at_us = values, watchdog_us and now_us + watchdog_us

    def set_watchdog(self, fed_us: int | None) -> None:
        """It was last fed then; or with None, it is being fed all the time."""
        watchdog_us = self.wired.device.watchdog_us
        self._trips_at_us = None if fed_us is None else watchdog_us and fed_us + watchdog_us

    def put_out(self, now_us: int) -> dict[str, Value]:
        """By wire: what was last written, or 0 once the watchdog has tripped."""
        outputs, tripped = self.wired.outputs, self._trips_at_us is not None and now_us >= self._trips_at_us
        values = [ZERO[each.type] for each in outputs] if tripped or not self._written else self._written
        return {each.name.casefold(): value for each, value in zip(outputs, values, strict=True)}

    def actuate(self, now_us: int) -> None:
        self._plant.command(self.put_out(now_us))


class ModbusTerminals(DeviceTerminals):
    """A Modbus module, through which only raw bits and registers pass. Times here are the module's own."""

    def __init__(self, wired: WiredDevice, plant: Plant, module: Module) -> None:
        super().__init__(wired, plant)
        self.plan = plan = DevicePlan(wired)
        self.module, self._reader = module, module.input_reader(plan.reads)
        self._outputs = [
            (each.name.casefold(), each.point.block, each.point.codec(each.type).decode, ZERO[each.type])
            for each in plan.outputs
        ]
        self._telegrams = [(each.name.casefold(), each.point) for each in plan.outputs if each.point.carries]
        self._encoders = {each.name: each.point.codec(each.type).encode for each in plan.inputs}
        self._encode = lru_cache(maxsize=256)(plan.encode)  # flashing lamps repeat two images for minutes
        self._bursts: dict[Block, int] = defaultdict(int)  # by counter
        blocks: dict[Block, list[Binding[ModbusInput]]] = defaultdict(list)  # bits share a register
        for each in plan.inputs:
            blocks[each.point.block].append(each)
        self._sharing: dict[str, tuple[Block, list[tuple[str, Value, Encoder]]]] = {}
        for block, sharing in blocks.items():
            wires = [(each.name.casefold(), ZERO[each.type], self._encoders[each.name]) for each in sharing]
            self._sharing |= {each.name: (block, wires) for each in sharing}
            self.sense(sharing[0])

    @property
    def trips_at_us(self) -> int | None:
        return self.module.trips_at_us

    def sense(self, binding: Binding[Any]) -> None:
        if binding.point.burst:
            self._sense_burst(binding)
            return
        (area, address, _), sharing = self._sharing[binding.name]
        items: Sequence[int] = ()
        for wire, zero, encode in sharing:
            encoded, _ = encode(self._plant.wires.get(wire, zero))
            items = list(map(or_, items, encoded)) if items else encoded
        self.module.set_input(area, address, items)
        self.inputs_changed = True

    def _sense_burst(self, binding: Binding[ModbusInput]) -> None:
        """The samples and their counter change together. The counter passes over 0, which means none."""
        point, samples = binding.point, self._plant.wires.get(binding.name.casefold())
        if not samples:
            return
        items: Sequence[int]
        if isinstance(samples, Counts):
            items = array("H", samples.packed)
            if point.wire_format.swaps_bytes:
                items.byteswap()
        else:
            items = self._encoders[binding.name](samples)[0]
        count = self._bursts[point.counter_block] = self._bursts[point.counter_block] % 0xFFFF + 1
        self.module.set_input(point.area, point.address, items)
        self.module.set_input(point.area, point.counter, [count])
        self.inputs_changed = True

    def read(self, now_us: int) -> Sequence[InputValue]:
        return self.plan.decode(self._reader.read())

    def write(self, values: Sequence[Value], now_us: int) -> None:
        plan = self.plan
        for index, items in enumerate(self._encode(tuple(values))):
            block, manner = plan.writes[index], plan.manners[index]
            if items and manner.reads_first:
                held, own = self.module.output(*block, now_us), plan.own_bits(index)
                if tuple([each & own for each in held]) == items:
                    continue
                if manner.keeps_others:
                    items = (items[0] | held[0] & ~own,)
            if items:
                self.module.write(block.area, block.address, items, now_us)

    def set_watchdog(self, fed_us: int | None) -> None:
        super().set_watchdog(fed_us)
        self.module.trips_at_us = self._trips_at_us

    def put_out(self, now_us: int) -> dict[str, Value]:
        values: dict[str, Value] = {}
        for wire, block, decode, zero in self._outputs:
            values[wire] = decode(self.module.output(*block, now_us), 0) or zero
        for wire, point in self._telegrams:
            registers = in_byte_order(point.wire_format, self.module.output(*point.block, now_us))
            values[wire + REGISTERS] = cast(Value, registers)
        return values
