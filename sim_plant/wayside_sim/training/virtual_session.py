"""A demo on virtual time, as `wayside test` runs, held back to keep pace with the clock.

Every timeout, watchdog and staleness is thus in the plant's time, whatever the speed, and in a pause too.
"""

import asyncio
import shutil
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager, closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from wayside.control.declined import Declined
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.launch import pack
from wayside.runtime.messages import Action, Setup, WritePoints
from wayside.runtime.state_folder import LOCK, USERS, locked
from wayside.services.panel.simulation import TRAINEE
from wayside.services.people.users_file import TOKEN_NAME
from wayside.site.loopback import services_on_loopback
from wayside_sim.training.actions import only_asks
from wayside_sim.training.device_ports import DevicePorts
from wayside_sim.training.exercise import Audience
from wayside_sim.training.saved_run import save_run
from wayside_sim.training.services import VirtualServices
from wayside_sim.training.session import MAX_SPEED, TOKEN_FILE, Session
from wayside_sim.training.story import Story
from wayside_sim.training.timetable import Timetable
from wayside_sim.training.virtual_run import VirtualRun
from wayside_sim.trials.controller_set import NamedSite
from wayside_sim.trials.live import claim_port

_TICK_S = 0.02
_MAX_WORK_US = 30_000  # of real time in one tick. If that is too little, the plant runs slower
_MAX_CATCH_UP_US = 250_000  # of real time
_REPLY_S = 0.2  # for the answer to a reset to reach the browser, before its panel is restarted


class VirtualSession(Session):
    """The controllers' cycles run in this process, and each has a services process."""

    HOW = "runs in step with the plant, and a Modbus TCP master can read its devices"

    def __init__(
        self, story: Story, audience: Audience, timetable: Timetable, speed: int, *, with_story: bool
    ) -> None:
        super().__init__(speed)
        self._new_run = partial(VirtualRun, story, audience, timetable)
        self._begin(self._new_run(with_story=with_story))
        self._setups: list[Setup] = []

    def _begin(self, run: VirtualRun) -> None:
        self.run, self.exercise = run, run.exercise

    @asynccontextmanager
    async def running(self, on_ready: Callable[[], None]) -> AsyncIterator[None]:
        members = self.exercise.scenario.controllers
        with ExitStack() as stack:
            self.folder = Path(stack.enter_context(TemporaryDirectory(prefix="wayside-")))
            ports = stack.enter_context(closing(DevicePorts(members, lambda: self.run)))
            for member in members:
                self._setups.append(await self._serve(member, ports, stack))
            task = asyncio.create_task(self._keep_running(on_ready))
            task.add_done_callback(lambda _: self.lost.set())
            try:
                yield
            finally:
                task.cancel()
                with suppress(asyncio.CancelledError):
                    await task

    async def _serve(self, member: NamedSite, ports: DevicePorts, stack: ExitStack) -> Setup:
        state, io_map = self.folder / member.name, await ports.serve(member)
        stack.enter_context(locked(state))
        services = services_on_loopback(io_map, lambda own: claim_port(own, stack))
        site = member.site.with_map(replace(io_map, services=services))
        packed = pack(self._add_controller(member, site, state, stack))
        return Setup(state, None, "error", packed.wiring, packed.logic)

    async def _keep_running(self, on_ready: Callable[[], None]) -> None:
        while True:
            async with AsyncExitStack() as stack:
                await self._start_services(stack)
                on_ready()
                await self._keep_pace()
                await asyncio.sleep(_REPLY_S)
            for each in self.controllers:
                _empty(each.state)
            self._begin(self._new_run(with_story=False))
            self.resetting = self.paused = False
            on_ready = partial(self.exercise.tell, "The site has been reset")

    async def _start_services(self, stack: AsyncExitStack) -> None:
        run = self.run
        for virtual, setup in zip(run.controllers, self._setups, strict=True):
            run.services.append(
                services := VirtualServices(virtual, setup, partial(self._do, virtual.member.index))
            )
            stack.push_async_callback(services.stop)
            await services.start()
        run.scan(0)
        while not all(each.started.is_set() for each in run.services):
            await self._tick(is_held=True)

    async def _tick(self, is_held: bool) -> None:
        for virtual, services in zip(self.run.controllers, self.run.services, strict=True):
            services.tick(self.run.plant.now_us)
            if is_held or virtual.stalled or not virtual.running:
                services.answer_now()
        await asyncio.sleep(_TICK_S)

    @property
    def _is_held(self) -> bool:
        """A pause waits until all has settled."""
        return self.paused and self.exercise.judges is not None

    async def _keep_pace(self) -> None:
        run, last_us, goal_us = self.run, monotonic_us(), 0
        while not self.resetting:
            await self._tick(self._is_held)
            passed_us, last_us = (real_us := monotonic_us()) - last_us, real_us
            if self._is_held:
                continue
            hurries = self.exercise.hurries
            speed = MAX_SPEED if hurries else self.speed
            goal_us = min(goal_us + passed_us * speed, run.plant.now_us + _MAX_CATCH_UP_US * speed)
            while run.plant.now_us < goal_us and monotonic_us() < real_us + _MAX_WORK_US:
                if self._is_held or any(each.is_behind for each in run.services):
                    break
                run.step(goal_us)
                if hurries and not self.exercise.hurries:
                    goal_us = run.plant.now_us

    def _do(self, index: int, action: Action, carry_out: Callable[[], None]) -> None:
        if only_asks(action):
            return carry_out()
        if self.paused:
            raise Declined("the simulation is paused")
        self.run.settle()  # a master may write as soon as it can connect
        self.run.do(index, action, carry_out)
        # A SCADA master may write as the story plays. Someone at the panel means to take charge.
        if isinstance(action, WritePoints) and action.by.partition(" ")[0] in (TOKEN_NAME, TRAINEE):
            self.exercise.take_over()
        return None

    def stand_still(self) -> None:
        self.paused = True

    def pause(self, paused: bool) -> None:
        self.paused = paused

    def reset(self) -> None:
        self.exercise.take_over()
        self.resetting = True

    def save(self, folder: Path) -> str:
        self.run.let_logic_see()
        return save_run(self.exercise, folder)


def _empty(state: Path) -> None:
    """A reset takes the clock back, so the record must begin again. Keys stay, so that clients do."""
    for each in state.iterdir():
        if each.is_dir():
            shutil.rmtree(each)
        elif each.name not in (LOCK, TOKEN_FILE, USERS) and each.suffix != ".pem" and not each.is_socket():
            each.unlink()
