"""One controller of a live run: its process while it is alive, and the orders that are on their way to it."""

import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Protocol

from wayside.files.quantities import format_duration
from wayside.files.values import ZERO, Value, format_value
from wayside.modbus.points import ModbusScadaPoint
from wayside.site.bindings import Binding
from wayside.site.points import ScadaPoint
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.serve import PlantServer
from wayside_sim.trials.control_client import send_command
from wayside_sim.trials.controller_process import ControllerProcess
from wayside_sim.trials.controller_set import NamedSite, scada_of
from wayside_sim.trials.runner import StepFailed, is_failure
from wayside_sim.trials.scada_master import wait_for_server, write_point

START_TIMEOUT_S = 60


class LiveRun(Protocol):
    """What a controller needs of the run that it is part of."""

    plant: Plant
    server: PlantServer
    lost: asyncio.Event  # a controller's process has ended by itself

    def fail(self, what: str) -> None: ...

    def order_done(self) -> None:
        """A start or a write has reached the controller."""


class LiveController:
    """The RunningController for real time. The run sets `site` and `state` before the first start."""

    state: Path

    def __init__(self, member: NamedSite, run: LiveRun, clock_ahead_us: int) -> None:
        self.member, self.site, self._run = member, member.site, run
        self.process: ControllerProcess | None = None
        self.has_stalled, self._clock_ahead_us = False, clock_ahead_us
        self.tasks: list[asyncio.Task[None]] = []  # a start or writes still under way, in order
        self.on_killed: list[Callable[[], None]] = []
        self._signals: dict[int, Value] = {}  # empty until the first scan
        self._scanning = asyncio.Event()

    @property
    def is_alive(self) -> bool:
        return self.process is not None

    def signal(self, slot: int) -> Value:
        return self._signals.get(slot, ZERO[self.site.program.slots[slot].type])

    def request(self, point: Binding[ScadaPoint], value: Value) -> None:
        scada = scada_of(self.site)
        if not (scada and isinstance(point.point, ModbusScadaPoint)):
            raise StepFailed(
                f"{point.name} is not a point of the Modbus SCADA server, so a live run cannot write it"
            )
        if self.process is None:
            raise StepFailed(f"{point.name} cannot be written while {self.member.title} is dead")
        self._queue(lambda: write_point(self.state, scada, point, value))

    def set_setpoints(self, values: dict[str, Value]) -> None:
        types = {each.name: each.type for each in self.site.program.setpoints}
        self._send_command("set", [f"{name}={format_value(it, types[name])}" for name, it in values.items()])

    def force(self, written: dict[str, str], lasts_us: int) -> None:
        self._send_command(
            "force", [format_duration(lasts_us), *(f"{name}={text}" for name, text in written.items())]
        )

    def lift(self, names: list[str]) -> None:
        self._send_command("unforce", names)

    def acknowledge(self, alarms: list[str]) -> None:
        for name in alarms:
            self._send_command("acknowledge-one", [name])
        if not alarms:
            self._send_command("acknowledge", [])

    def _send_command(self, command: str, words: list[str]) -> None:
        if self.process is None:
            raise StepFailed(f"{command} was refused: {self.member.title} is dead")
        self._queue(lambda: send_command(self.state, command, words))

    def set_clock(self, ahead_us: int) -> None:
        """A process that is starting is told after its first scan, which also makes up for that time."""
        self._clock_ahead_us = ahead_us
        if self.process and self._scanning.is_set():
            self.process.set_clock(self._utc_us)

    @property
    def _utc_us(self) -> int:
        return self._run.plant.now_us + self._clock_ahead_us

    def kill(self) -> None:
        if self.process:
            self.process.kill()
            self.process, self._signals, self.has_stalled = None, {}, False
            self._scanning.clear()
            self.cancel_orders()
            for tell in self.on_killed:
                tell()

    def start(self) -> None:
        if self.process is None:
            speed = self._run.server.speed
            self.process = ControllerProcess(
                self.site, self.state, speed, self._utc_us, self._on_report, self._on_exit
            )
            self._queue(self._wait_for_start)

    def stall(self, stalled: bool) -> None:
        if self.process:
            self.has_stalled |= stalled
            self.process.stall(stalled)

    def cancel_orders(self) -> None:
        for task in self.tasks:
            task.cancel()

    async def _wait_for_start(self) -> None:
        try:
            async with asyncio.timeout(START_TIMEOUT_S + self.site.io_map.startup_us / 1e6):
                await self._scanning.wait()
                if scada_of(self.site):
                    await wait_for_server(self.state)
        except TimeoutError:
            raise StepFailed(f"{self.member.title} did not start within {START_TIMEOUT_S} s") from None

    def _queue(self, work: Callable[[], Awaitable[object]]) -> None:
        async def in_turn(earlier: list[asyncio.Task[None]]) -> None:
            if earlier:
                await asyncio.wait(earlier)
            try:
                await work()
            except StepFailed as failure:
                self._run.fail(str(failure))

        self.tasks.append(asyncio.create_task(in_turn(self.tasks[-1:])))
        self.tasks[-1].add_done_callback(self._task_done)

    def _task_done(self, task: asyncio.Task[None]) -> None:
        self.tasks.remove(task)
        self._run.order_done()

    def _on_report(self, at_real_us: int, changes: list[tuple[int, Value]], fault: str) -> None:
        sender, server = self.process, self._run.server
        server.catch_up(at_real_us)
        if self.process is not sender:  # a step has killed it meanwhile
            return
        self._signals.update(changes)
        if not self._scanning.is_set():
            self._scanning.set()
            self.set_clock(self._clock_ahead_us)
        server.start_clock()
        if fault and is_failure(fault, self):
            self._run.fail(f"{self.member.title} faulted: {fault}")
        server.direct()

    def _on_exit(self) -> None:
        self._run.fail(f"{self.member.title}'s process ended")
        self.kill()
        self._run.lost.set()
