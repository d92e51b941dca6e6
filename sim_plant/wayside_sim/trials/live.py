"""Runs a scenario through real sockets and processes. Every address is on loopback."""

import asyncio
import socket
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import ExitStack, asynccontextmanager, closing, suppress
from copy import copy
from dataclasses import replace
from itertools import chain, repeat
from pathlib import Path
from tempfile import TemporaryDirectory

from wayside.files.network import LOOPBACK
from wayside.runtime.deadlines import monotonic_us
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.rack import Rack
from wayside_sim.plant.serve import PlantServer
from wayside_sim.trials.controller_process import ControllerProcess
from wayside_sim.trials.live_controller import LiveController
from wayside_sim.trials.player import ScenarioPlayer
from wayside_sim.trials.radio.path import radio_paths
from wayside_sim.trials.radio.relay import Relay
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.runner import WakeTimes
from wayside_sim.trials.scenario import Scenario

TOLERANCE_US = 250_000  # of real time, on top of the polls and scans that a change must wait for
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
    """The Runner for real time: the plant serves Modbus, and each controller is a process."""

    def __init__(self, scenario: Scenario, speed: float = 1.0) -> None:
        self._members = members = scenario.controllers
        self.plant = scenario.build_plant()
        self.rack = Rack(members.devices, self.plant, quirks=scenario.quirks)
        self._radio = radio_paths(members, self.plant, scenario.form.seed)
        self.harm_at_stop: list[str] = []
        for device in self.rack.quirky.values():
            device.on_harm = self.fail
        self.player = ScenarioPlayer(scenario, self)
        self.on_failure: Callable[[str], None] = lambda what: None
        self.on_ready: Callable[[], None] = lambda: None
        self.controllers = [LiveController(each, self, scenario.clock_ahead_us) for each in members]
        self.port_claims = ExitStack()  # on ports, until the run ends
        polls_us = [device.poll_us for each in members for device in each.site.io_map.devices.values()]
        self._real_tolerance_us = TOLERANCE_US + 2 * max([members.scan_us, *polls_us])
        self.tolerance_us = round(self._real_tolerance_us * speed)
        self.server = PlantServer(self.plant, self.rack, speed)
        self.server.director, self.server.before_waking = self._resume_player, self._take_reports
        self._acted_us = -NEVER
        self.ended, self.lost = asyncio.Event(), asyncio.Event()

    @property
    def processes(self) -> list[ControllerProcess]:
        """Of the controllers that are alive."""
        return [each.process for each in self.controllers if each.process]

    @asynccontextmanager
    async def running(self, scada_ports: Sequence[int] = ()) -> AsyncIterator[None]:
        """The scenario begins with the first scan. SCADA gets another port if the one asked for is in use."""
        with (
            TemporaryDirectory(prefix="wayside-") as state,
            self.port_claims,
            closing(Relay(self._radio)) as relay,
        ):
            self.state = Path(state)
            try:
                for each, scada_port in zip(self.controllers, chain(scada_ports, repeat(0)), strict=False):
                    await self._connect(each, relay, scada_port)
                self.on_ready()
                for each in self.controllers:
                    each.start()
                yield
            finally:
                self.ended.set()
                for each in self.controllers:
                    each.cancel_orders()
                for device in self.rack.quirky.values():
                    device.on_harm, device.settings_frozen = self.harm_at_stop.append, True
                await asyncio.gather(*(each.stop() for each in self.processes))
                self.server.close()

    async def _connect(self, controller: LiveController, relay: Relay, scada_port: int) -> None:
        """Serves its devices, and gives it a map that leads to them."""
        member, site = controller.member, controller.site
        wired = self._members.field_devices(member)
        names = [self._members.device_name(member, each.device.name) for each in wired]
        served = dict.fromkeys(each.device.link for each in wired)
        port_of = dict(zip(served, await self.server.listen(repeat(0), names), strict=True))
        ports = [port_of.get(link, 0) for link in site.io_map.links]
        site = site.on_loopback([*ports, claim_port(scada_port, self.port_claims)])
        io_map = self.server.with_framing(site.io_map)
        devices = copy(io_map.devices)
        for side in self._members.sides_of(member):
            devices[side.device.name] = side.device.simulated_at(0, relay.ports[side].port)
            controller.on_killed.append(relay.ports[side].forget_controller)
        controller.site = site.with_map(replace(io_map, devices=devices))
        controller.state = self.state / member.name
        controller.state.mkdir(mode=0o700, exist_ok=True)

    def change_speed(self, speed: int) -> None:
        """The tolerance never shrinks, since a step may still wait for what was done at the old speed."""
        self.tolerance_us = max(self.tolerance_us, round(self._real_tolerance_us * speed))
        self.server.change_speed(speed)
        for each in self.processes:
            each.change_speed(speed)

    def catch_up(self) -> None:
        """Brings the plant up to this moment, for the panel to look at or act on."""
        self._take_reports()
        self.server.catch_up(monotonic_us())

    def mark_action(self) -> None:
        self._acted_us = self.plant.now_us

    def wait_for_scan(self) -> WakeTimes:
        while any(each.tasks for each in self.controllers):
            yield NEVER
        while self.plant.now_us < (seen_us := self._acted_us + self.tolerance_us):
            yield seen_us

    def order_done(self) -> None:
        self.server.catch_up(monotonic_us())
        self.mark_action()
        self.server.direct()

    def _take_reports(self) -> None:
        for each in self.processes:
            each.take_reports()

    def fail(self, what: str) -> None:
        self.on_failure(what)
        if not self.ended.is_set():
            self.player.fail(what)
            self.ended.set()

    def _resume_player(self) -> int:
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
