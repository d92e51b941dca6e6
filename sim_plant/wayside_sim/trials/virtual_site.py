"""A site on virtual time: the real control cycle and register codecs, in step with the plant."""

from collections.abc import Callable
from functools import lru_cache

from wayside.control.controller import Controller
from wayside.control.requests import Declined
from wayside.engine.choice import compile_for
from wayside.engine.compiled import Compiled
from wayside.files.values import ZERO, Value
from wayside.modbus.devices import ModbusDevice
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside.site.site import Site
from wayside_sim.plant.modules import Module
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.rack import Rack
from wayside_sim.trials.lagging_store import LaggingStore
from wayside_sim.trials.runner import StepFailed, WakeTimes
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.virtual_link import VirtualLink, next_on_grid


def _plain_module(device: ModbusDevice) -> Module:
    """No requests pass in lockstep, so a profile's arming is taken as done."""
    return Module(device.watchdog_us)


@lru_cache(maxsize=8)
def _compiled(site: Site) -> Compiled:
    """The runs of a campaign share their site."""
    return compile_for(site.program, site.io_map.engine)


class VirtualSite:
    """The Runner for virtual time. With `skipping`, it jumps over scans in which nothing can change."""

    tolerance_us = 0

    def __init__(self, scenario: Scenario, skipping: bool = True) -> None:
        self._site, self._skipping = scenario.site, skipping
        self._scan_us = scenario.site.io_map.scan_us
        self._compiled = _compiled(scenario.site)
        self.plant = scenario.build_plant()
        self.rack = Rack(scenario.site.devices, self.plant, _plain_module)
        self._links = [VirtualLink(each, self.plant, self._scan_us) for each in self.rack.devices.values()]
        self.controller: Controller | None = None
        self._store = LaggingStore(self._scan_us)
        self._acted_us = -1
        self.cycles = 0  # those that were not skipped
        self.stalled = self.has_stalled = False
        self.start_controller()

    def on_grid(self, time_us: int) -> int:
        """The first scan from that moment on."""
        return next_on_grid(time_us, self._scan_us)

    def scan(self, now_us: int) -> None:
        """Brings the plant to that moment, and runs a cycle if the controller can."""
        self.plant.advance(now_us)
        if self.controller and not self.stalled:
            self._cycle(self.controller, now_us)

    def _cycle(self, controller: Controller, now_us: int) -> None:
        self.cycles += 1
        self.rack.sense()
        for link in self._links:
            link.read(controller, now_us)
        self._store.before_cycle(controller.retained, now_us)
        controller.cycle(now_us)
        self._store.after_cycle(controller.retained, now_us)
        for link in self._links:
            if link.in_round:
                link.finish_round(controller, now_us)
        self._write_urgent(controller, now_us)
        self.plant.advance(now_us)

    def _write_urgent(self, controller: Controller, now_us: int) -> None:
        """Writes take no time, so an output that waits for others to break follows them at once."""
        controller.order.release()
        while urgent := controller.order.take_urgent():
            for link in self._links:
                if link.name in urgent:
                    link.hurry(controller, now_us)
            controller.order.release()

    def next_scan(self, now_us: int, wake_us: int) -> int:
        """The next scan to run, which `wake_us` may bring forward. Those before it count as done."""
        next_us, controller = now_us + self._scan_us, None if self.stalled else self.controller
        if not self._skipping or self._acted_us == now_us or self.plant.driven:
            return next_us
        due_us = min(wake_us, self.plant.due_us)
        if due_us <= next_us or (controller and controller.changed):
            return next_us
        if controller:
            if (logic_us := controller.next_due()) is not None:
                if logic_us <= next_us:
                    return next_us
                due_us = min(due_us, logic_us)
            for link in self._links:
                if (link_us := link.due_us(controller)) < due_us:
                    due_us = link_us
        due_us = max(next_us, next_on_grid(due_us, self._scan_us))
        if controller and due_us > next_us:
            controller.skip((due_us - next_us) // self._scan_us, due_us - self._scan_us)
            for link in self._links:
                link.skip(controller, due_us - self._scan_us)
        return due_us

    def signal(self, slot: int) -> Value:
        if self.controller:
            return self.controller.engine.read(slot)
        return ZERO[self._site.program.slots[slot].type]

    def request(self, point: Binding[ScadaPoint], value: Value) -> None:
        if self.controller is None:
            raise StepFailed(f"{point.name} cannot be written while the controller is dead")
        try:
            self.controller.request({point.name: value})
        except Declined as declined:
            raise StepFailed(f"the write of {point.name} was refused: {declined}") from None

    def force(self, written: dict[str, str], lasts_us: int) -> None:
        self._send_command("force", lambda controller: controller.force(written, lasts_us))

    def lift(self, names: list[str]) -> None:
        self._send_command("unforce", lambda controller: controller.forces.lift(names))

    def _send_command(self, command: str, execute: Callable[[Controller], None]) -> None:
        try:
            if self.controller is None:
                raise Declined("the controller is dead")
            execute(self.controller)
        except Declined as declined:
            raise StepFailed(f"{command} was refused: {declined}") from None

    def kill_controller(self) -> None:
        if self.controller:
            self.controller, self.stalled, self.has_stalled = None, False, False
            self._store.on_controller_killed()
            for link in self._links:
                link.on_controller_killed()

    def start_controller(self) -> None:
        self.controller = self.controller or Controller(
            self._site, self._store.values, self._compiled, followed=False
        )

    def stall_controller(self, stalled: bool) -> None:
        if self.controller and stalled:
            self.has_stalled = True
            for link in self._links:
                link.stop_writing()
        self.stalled = stalled and self.controller is not None

    def mark_action(self) -> None:
        self._acted_us = self.plant.now_us

    def wait_for_scan(self) -> WakeTimes:
        poll_us = max((link.terminals.wired.device.poll_us for link in self._links), default=0)
        seen_us = self._acted_us + max(poll_us, 1)
        while self.plant.now_us < seen_us:
            yield seen_us
        while self.controller and self.controller.engine.now_us is None:
            yield NEVER
