"""Runs a scenario through real sockets and processes. Every address is on loopback."""

import asyncio
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import ExitStack, asynccontextmanager, suppress
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory

from wayside.files.network import LOOPBACK
from wayside.files.quantities import format_duration
from wayside.files.values import ZERO, Value
from wayside.modbus.points import ModbusScadaPoint
from wayside.runtime.deadlines import monotonic_us
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.rack import Rack
from wayside_sim.plant.serve import PlantServer
from wayside_sim.trials.control_client import send_command
from wayside_sim.trials.controller_process import ControllerProcess
from wayside_sim.trials.player import ScenarioPlayer
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.runner import StepAction, StepFailed, WakeTimes, is_failure
from wayside_sim.trials.scada_master import scada_of, wait_for_server, write_point
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.steps.step import Step

TOLERANCE_US = 250_000  # of real time, on top of the polls and scans that a change must wait for
START_TIMEOUT_S = 60
_PORT_TRIES = 20


def claim_port(preferred: int, port_claims: ExitStack) -> int:
    """A free TCP port, the preferred one if it can be. No other run gets it until `port_claims` closes.

    The controller listens on it only later, and not while it is dead. So it stays bound, which keeps the
    kernel from giving it out, and so does the UDP port of that number, which runs cannot share.
    """
    for port in (preferred, *[0] * _PORT_TRIES):
        with suppress(OSError), ExitStack() as attempt:
            holder = attempt.enter_context(socket.socket())
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            holder.bind((LOOPBACK, port))
            claim = attempt.enter_context(socket.socket(type=socket.SOCK_DGRAM))
            claim.bind(holder.getsockname())
            port_claims.enter_context(attempt.pop_all())
            return int(claim.getsockname()[1])
    raise OSError(f"no port is free on {LOOPBACK}")


class LiveRunner:
    """The Runner for real time: the plant serves Modbus, and the controller is a process."""

    def __init__(
        self, scenario: Scenario, speed: float = 1.0, on_step: Callable[[Step], None] | None = None
    ) -> None:
        self.site, self.speed = scenario.site, speed
        self.plant = scenario.build_plant()
        self.rack = Rack(scenario.site.devices, self.plant, quirks=scenario.quirks)
        self.harm_at_stop: list[str] = []
        for device in self.rack.quirky.values():
            device.on_harm = self._fail
        self.player = ScenarioPlayer(scenario, self, on_step)
        self.on_change: Callable[[], None] = lambda: None
        self.on_ready: Callable[[], None] = lambda: None
        self.controller: ControllerProcess | None = None
        self.port_claims = ExitStack()  # on ports, until the run ends
        periods_us = [self.site.io_map.scan_us, *(each.poll_us for each in self.site.io_map.devices.values())]
        self._real_tolerance_us = TOLERANCE_US + 2 * max(periods_us)
        self.tolerance_us = round(self._real_tolerance_us * speed)
        self._server = PlantServer(self.plant, self.rack, speed)
        self._server.director, self._server.before_waking = self._resume_player, self._take_reports
        self._signals: dict[int, Value] = {}  # empty until the first scan
        self._acted_us = -NEVER
        self.has_stalled = False
        self._tasks: list[asyncio.Task[None]] = []  # a start or writes still under way, in order
        self._scanning, self.ended, self.lost = asyncio.Event(), asyncio.Event(), asyncio.Event()

    @asynccontextmanager
    async def running(self, scada_port: int = 0) -> AsyncIterator[None]:
        """The scenario begins with the first scan. SCADA gets another port if the one asked for is in use."""
        with TemporaryDirectory(prefix="wayside-") as state, self.port_claims:
            self.state = Path(state)
            try:
                ports = await self._server.listen(repeat(0))
                self.site = self.site.on_loopback([*ports, claim_port(scada_port, self.port_claims)])
                self.site = self.site.with_map(self._server.with_framing(self.site.io_map))
                self.on_ready()
                self.start_controller()
                yield
            finally:
                self.ended.set()
                for task in self._tasks:
                    task.cancel()
                for device in self.rack.quirky.values():
                    device.on_harm, device.settings_frozen = self.harm_at_stop.append, True
                if self.controller:
                    await self.controller.stop()
                self._server.close()

    def signal(self, slot: int) -> Value:
        return self._signals.get(slot, ZERO[self.site.program.slots[slot].type])

    def request(self, point: Binding[ScadaPoint], value: Value) -> None:
        scada = scada_of(self.site)
        if not (scada and isinstance(point.point, ModbusScadaPoint)):
            raise StepFailed(
                f"{point.name} is not a point of the Modbus SCADA server, so a live run cannot write it"
            )
        if self.controller is None:
            raise StepFailed(f"{point.name} cannot be written while the controller is dead")
        self._queue(lambda: write_point(self.state, scada, point, value))

    def force(self, written: dict[str, str], lasts_us: int) -> None:
        self._send_command(
            "force", [format_duration(lasts_us), *(f"{name}={text}" for name, text in written.items())]
        )

    def lift(self, names: list[str]) -> None:
        self._send_command("unforce", names)

    def _send_command(self, command: str, words: list[str]) -> None:
        if self.controller is None:
            raise StepFailed(f"{command} was refused: the controller is dead")
        self._queue(lambda: send_command(self.state, command, words))

    def kill_controller(self) -> None:
        if self.controller:
            self.controller.kill()
            self.controller, self._signals, self.has_stalled = None, {}, False
            self._scanning.clear()
            for task in self._tasks:
                task.cancel()

    def start_controller(self) -> None:
        if self.controller is None:
            self.controller = ControllerProcess(
                self.site, self.state, self.speed, self._on_report, self._on_exit
            )
            self._queue(self._wait_for_start)

    def stall_controller(self, stalled: bool) -> None:
        if self.controller:
            self.has_stalled |= stalled
            self.controller.stall(stalled)

    def change_speed(self, speed: int) -> None:
        """The tolerance never shrinks, since a step may still wait for what was done at the old speed."""
        self.tolerance_us = max(self.tolerance_us, round(self._real_tolerance_us * speed))
        self.speed = speed
        self._server.change_speed(speed)
        if self.controller:
            self.controller.change_speed(speed)

    def catch_up(self) -> None:
        """Brings the plant up to this moment, for the panel to look at or act on."""
        self._take_reports()
        self._server.catch_up(monotonic_us())

    def intervene(self, action: StepAction) -> None:
        """Plays an action that takes no time, and ends the scenario. Raises StepFailed."""
        action(self)
        self.ended.set()
        self._server.direct()

    def mark_action(self) -> None:
        self._acted_us = self.plant.now_us

    def wait_for_scan(self) -> WakeTimes:
        while self._tasks:
            yield NEVER
        while self.plant.now_us < (seen_us := self._acted_us + self.tolerance_us):
            yield seen_us

    async def _wait_for_start(self) -> None:
        try:
            async with asyncio.timeout(START_TIMEOUT_S + self.site.io_map.startup_us / 1e6):
                await self._scanning.wait()
                if scada_of(self.site):
                    await wait_for_server(self.state)
        except TimeoutError:
            raise StepFailed(f"the controller did not start within {START_TIMEOUT_S} s") from None

    def _queue(self, work: Callable[[], Awaitable[object]]) -> None:
        async def in_turn(earlier: list[asyncio.Task[None]]) -> None:
            if earlier:
                await asyncio.wait(earlier)
            try:
                await work()
            except StepFailed as failure:
                self._fail(str(failure))

        self._tasks.append(asyncio.create_task(in_turn(self._tasks[-1:])))
        self._tasks[-1].add_done_callback(self._task_done)

    def _task_done(self, task: asyncio.Task[None]) -> None:
        self._tasks.remove(task)
        self._server.catch_up(monotonic_us())
        self.mark_action()
        self._server.direct()

    def _take_reports(self) -> None:
        if self.controller:
            self.controller.take_reports()

    def _on_report(self, at_real_us: int, changes: list[tuple[int, Value]], fault: str) -> None:
        sender = self.controller
        self._server.catch_up(at_real_us)
        if self.controller is not sender:  # a step has killed it meanwhile
            return
        self._signals.update(changes)
        self._scanning.set()
        self._server.start_clock()
        if fault and is_failure(fault, self):
            self._fail(f"the controller faulted: {fault}")
        self._server.direct()

    def _on_exit(self) -> None:
        self._fail("the controller's process ended")
        self.kill_controller()
        self.lost.set()

    def _fail(self, what: str) -> None:
        if not self.ended.is_set():
            self.player.fail(what)
            self.ended.set()

    def _resume_player(self) -> int:
        self.on_change()
        wake_us = None if self.ended.is_set() else self.player.resume()
        if wake_us is None:
            self.ended.set()
            return NEVER
        return wake_us


def run_live(scenario: Scenario, speed: float = 1.0) -> ScenarioResult:
    async def play() -> ScenarioResult:
        live = LiveRunner(scenario, speed)
        async with live.running():
            await live.ended.wait()
            result = live.player.result()
        return replace(result, failures=result.failures + live.harm_at_stop)

    return asyncio.run(play())
