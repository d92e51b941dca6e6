"""The I/O map's devices, wired to the plant. All that passes is raw bits and registers."""

from collections import defaultdict
from collections.abc import Callable, Mapping

from wayside.files.diagnostics import Report
from wayside.files.values import ZERO, Value
from wayside.iomap.addresses import Block
from wayside.iomap.bindings import Binding
from wayside.iomap.devices import Device
from wayside.iomap.model import IoMap
from wayside.iomap.plan import DevicePlan
from wayside.iomap.points import InputPoint
from wayside_sim.plant import codes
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
        self._sharing: dict[Block, list[Binding[InputPoint]]] = defaultdict(list)  # bits share a register
        for each in plan.inputs:
            self._sharing[each.point.block].append(each)
        for block in self._sharing:
            self.sense(block)
        self.actuate(0)

    def sense(self, block: Block) -> None:
        items = [0] * block.size
        for each in self._sharing[block]:
            encoded, _ = each.encode(self._plant.wires.get(each.name.casefold(), ZERO[each.type]))
            items = [old | new for old, new in zip(items, encoded, strict=True)]
        self.module.set_input(block.area, block.address, items)
        self.inputs_changed = True

    def actuate(self, now_us: int) -> None:
        """Passes on what the module puts out: what was last written, or 0 once its watchdog has tripped."""
        values: dict[str, Value] = {}
        for wire, block, decode in self._outputs:
            values[wire] = decode(self.module.output(*block, now_us), 0) or False
        self._plant.command(values)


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
    for plan in layout.equipment:
        for side, wires, points in (
            ("input", plan.drives(), io_map.inputs),
            ("output", plan.obeys(), io_map.outputs),
        ):
            for wire in wires:
                if not points.spelled(wire.name):
                    message = f"{wire.spelled} is not an {side} of {io_map.place.file}"
                    report.add(codes.UNWIRED, wire.place, message, report.suggest(wire.name, points))


def warn_of_undriven(layout: Layout, io_map: IoMap, report: Report) -> None:
    driven = {wire.name for plan in layout.equipment for wire in plan.drives()}
    for name, place in io_map.inputs.places.items():
        if name.casefold() not in driven:
            report.add(codes.UNDRIVEN, place, f"nothing in {layout.place.file} drives {name}")
