"""The I/O map's devices, wired to the plant. All that passes is raw bits and registers."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import cast

from wayside.files.diagnostics import Report
from wayside.files.values import ZERO, Value
from wayside.modbus.addresses import Block
from wayside.modbus.plan import DevicePlan
from wayside.site.bindings import Binding
from wayside.site.devices import Device
from wayside.site.model import IoMap
from wayside.site.points import InputPoint, Point
from wayside_sim.plant import codes
from wayside_sim.plant.equipment.plan import REGISTERS, Counts, Plan, Wire
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.modules import Module, module_for
from wayside_sim.plant.railway import Plant


class Terminals:
    """One device: its module, and the wires on it. Times here are the module's own."""

    def __init__(self, plan: DevicePlan, module: Module, plant: Plant) -> None:
        self.plan, self.module, self._plant = plan, module, plant
        self.linked = True
        self.inputs_changed = True  # since whoever polls it last cleared this
        self._outputs = [(each.name.casefold(), each.point.block, each.decode) for each in plan.outputs]
        self._telegrams = [
            (each.name.casefold(), each.point.block) for each in plan.outputs if each.point.carries
        ]
        self._bursts: dict[Block, int] = defaultdict(int)  # by counter
        self._sharing: dict[Block, list[Binding[InputPoint]]] = defaultdict(list)  # bits share a register
        for each in plan.inputs:
            self._sharing[each.point.block].append(each)
        for block in self._sharing:
            self.sense(block)
        self.actuate(0)

    def sense(self, block: Block) -> None:
        if self._sharing[block][0].point.burst:
            self._sense_burst(self._sharing[block][0])
            return
        items = [0] * block.size
        for each in self._sharing[block]:
            encoded, _ = each.encode(self._plant.wires.get(each.name.casefold(), ZERO[each.type]))
            items = [old | new for old, new in zip(items, encoded, strict=True)]
        self.module.set_input(block.area, block.address, items)
        self.inputs_changed = True

    def _sense_burst(self, binding: Binding[InputPoint]) -> None:
        """The samples and their counter change together. The counter passes over 0, which means none."""
        point, samples = binding.point, self._plant.wires.get(binding.name.casefold())
        if not samples:
            return
        items = (
            [each & 0xFFFF for each in samples] if isinstance(samples, Counts) else binding.encode(samples)[0]
        )
        count = self._bursts[point.counter_block] = self._bursts[point.counter_block] % 0xFFFF + 1
        self.module.set_input(point.area, point.address, items)
        self.module.set_input(point.area, point.counter, [count])
        self.inputs_changed = True

    def actuate(self, now_us: int) -> None:
        self._plant.command(self.put_out(now_us))

    def put_out(self, now_us: int) -> dict[str, Value]:
        """By wire: what was last written, or 0 once the module's watchdog has tripped."""
        values: dict[str, Value] = {}
        for wire, block, decode in self._outputs:
            values[wire] = decode(self.module.output(*block, now_us), 0) or False
        for wire, block in self._telegrams:
            values[wire + REGISTERS] = cast(Value, tuple(self.module.output(*block, now_us)))
        return values


class Rack:
    def __init__(
        self, plans: Mapping[str, DevicePlan], plant: Plant, build: Callable[[Device], Module] = module_for
    ) -> None:
        self._plant = plant
        self.devices = {name: Terminals(plan, build(plan.device), plant) for name, plan in plans.items()}
        self._inputs = {
            each.name.casefold(): (device, each.point.block)
            for device in self.devices.values()
            for each in device.plan.inputs
        }

    def sense(self) -> None:
        """Brings the modules' inputs up to date with the plant."""
        driven = self._plant.driven
        while driven:
            device, block = self._inputs[driven.pop()]
            device.sense(block)


def check_wiring(layout: Layout, io_map: IoMap, report: Report) -> None:
    local = {wire.name for plan in layout.equipment for wire in plan.feeds()}
    for plan in layout.equipment:
        for wire in plan.feeds():
            if io_map.outputs.spelled(wire.name):
                message = f"{wire.spelled} is already an output of {io_map.place.file}"
                report.add(codes.DRIVEN_TWICE, wire.place, message, "Give the local wire another name.")
        for side, wires, points in (
            ("input", plan.drives(), io_map.inputs),
            ("output", [wire for wire in plan.obeys() if wire.name not in local], io_map.outputs),
        ):
            for wire in wires:
                if not points.spelled(wire.name):
                    message = f"{wire.spelled} is not an {side} of {io_map.place.file}"
                    report.add(codes.UNWIRED, wire.place, message, report.suggest(wire.name, points))
        _check_carried(plan, layout, io_map, report)


def _check_carried(plan: Plan, layout: Layout, io_map: IoMap, report: Report) -> None:
    wired: list[tuple[Wire, Point | None]] = [(wire, io_map.inputs.find(wire.name)) for wire in plan.drives()]
    wired += [(wire, point) for wire in plan.obeys() for point in io_map.outputs.find(wire.name) or ()]
    for wire, point in wired:
        if point and (needed := plan.carries(layout)) not in (None, point.carries):
            has, takes = (each or "one bit or number" for each in (point.carries, needed))
            report.add(
                codes.MISWIRED, wire.place, f"{wire.spelled} carries {has}, and {plan.name} needs {takes}"
            )


def warn_of_undriven(layout: Layout, io_map: IoMap, report: Report) -> None:
    driven = {wire.name for plan in layout.equipment for wire in plan.drives()}
    for name, place in io_map.inputs.places.items():
        if name.casefold() not in driven:
            report.add(codes.UNDRIVEN, place, f"nothing in {layout.place.file} drives {name}")
