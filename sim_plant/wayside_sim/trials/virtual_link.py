"""What a Modbus link does to the control cycle, on virtual time."""

from functools import partial

from wayside.control.controller import Controller
from wayside.files.values import Value
from wayside.modbus.addresses import Raw
from wayside.modbus.plan import Image
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.rack import Terminals
from wayside_sim.plant.railway import Plant

_MAX_IMAGES = 256


def next_on_grid(moment_us: int, period_us: int) -> int:
    return -(-moment_us // period_us) * period_us


class VirtualLink:
    """One device's rounds. They take no time, except that a silent device takes its timeout to fail."""

    def __init__(self, terminals: Terminals, plant: Plant, scan_us: int) -> None:
        self.terminals, self._plant, self._scan_us = terminals, plant, scan_us
        self._plan, self._device = terminals.plan, terminals.plan.device
        self._blocks: tuple[Raw, ...] = ()
        self._image: Image | None = None  # what the module holds, while it is being fed
        self._wires: dict[Image, dict[str, Value]] = {}  # flashing lamps repeat two images for minutes
        self._fed_us = self._poll_us = 0
        self._fails_us = NEVER
        self.in_round = False

    def read(self, controller: Controller, now_us: int) -> None:
        self.in_round = False
        if now_us >= self._fails_us:
            controller.field.failed(self._device.name, "no answer")
            self._fails_us = NEVER
        if now_us < self._poll_us or self._fails_us != NEVER:
            return
        self._poll_us = (now_us // self._device.poll_us + 1) * self._device.poll_us
        terminals = self.terminals
        if not terminals.linked:
            self._fails_us = now_us + self._device.timeout_us
            self.starve()
            return
        if terminals.inputs_changed:
            terminals.inputs_changed = False
            self._blocks = tuple([tuple(terminals.module.read(*each, now_us)) for each in self._plan.reads])
        controller.field.read(self._device.name, self._blocks)
        self.in_round = True

    def write(self, controller: Controller, now_us: int) -> None:
        if (image := controller.image(self._device.name)) != self._image:
            self._image = image
            self._feed(image, now_us)
            if (wires := self._wires.get(image)) is None:
                if len(self._wires) >= _MAX_IMAGES:
                    self._wires.clear()
                wires = self._wires[image] = self.terminals.put_out(now_us)
            self._plant.command(wires)
        self._fed_us = now_us
        controller.field.good(self._device.name, now_us)

    def starve(self) -> None:
        """The writes have stopped. Only now does the module's watchdog matter, timed from the last one."""
        if self._image is not None:
            self._feed(self._image, self._fed_us)
            self._image = None
            if (trips_us := self.terminals.module.trips_at_us) is not None:
                self._plant.call_at(max(trips_us, self._plant.now_us), partial(self._trip, self._fed_us))

    def forget(self) -> None:
        self._fails_us = NEVER
        self.starve()

    def due_us(self, controller: Controller) -> int:
        """The first moment at which a round would not just repeat the last."""
        if self._fails_us != NEVER:
            return self._fails_us
        same = self.terminals.linked and not self.terminals.inputs_changed
        written = self.in_round or controller.image(self._device.name) == self._image
        return NEVER if same and written else self._poll_us

    def skip(self, controller: Controller, last_us: int) -> None:
        """Counts the rounds up to that scan as done."""
        if self._fails_us == NEVER and self._poll_us <= last_us:
            poll_us = self._device.poll_us
            self._fed_us = next_on_grid(last_us // poll_us * poll_us, self._scan_us)
            self._poll_us = (last_us // poll_us + 1) * poll_us
            controller.field.good(self._device.name, self._fed_us)

    def _feed(self, image: Image, now_us: int) -> None:
        for block, items in zip(self._plan.writes, image, strict=True):
            self.terminals.module.write(block.area, block.address, items, now_us)

    def _trip(self, fed_us: int) -> None:
        if self._fed_us == fed_us:
            self.terminals.actuate(self._plant.now_us)
