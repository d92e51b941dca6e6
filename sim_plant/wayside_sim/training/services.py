"""Gives a controller on virtual time its real services: the record, the panel, SCADA and the commands."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial

from wayside.control.controller import Controller
from wayside.control.declined import Declined
from wayside.control.status import State
from wayside.runtime import messages
from wayside.runtime.channel import Channel
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.options import ServicesPriority
from wayside.runtime.services_link import ServicesLink
from wayside.runtime.supervisor import Supervisor
from wayside_sim.trials.virtual_controller import VirtualController

# Given what the services ask, and a call that does it as a real controller would. It may raise Declined.
ActionHandler = Callable[[messages.Action, Callable[[], None]], None]


class VirtualServices(ServicesLink):
    """The scan's side of the channel, for a controller that a step may kill and start again."""

    def __init__(self, virtual: VirtualController, setup: messages.Setup, on_action: ActionHandler) -> None:
        assert virtual.running
        super().__init__(virtual.running, setup, Executor())  # nothing is reloaded
        self._virtual, self._on_action = virtual, on_action
        self._now_us = self._worst_us = 0
        # On a busy laptop, the panel would otherwise be the first thing to stop.
        self._supervisor = Supervisor(self, ServicesPriority.NORMAL, self._on_status)
        self.started = asyncio.Event()  # they serve, or have failed to

    async def start(self) -> None:
        """Returns once the first cycle can be sent."""
        self._task = asyncio.create_task(self._supervisor.keep_running())
        await self._supervisor.tried.wait()

    async def stop(self) -> None:
        self._report_stop()
        self._task.cancel()
        with suppress(asyncio.CancelledError):
            await self._task

    def _on_status(self, trouble: str) -> None:
        self._controller.alarms.set("SYS.SERVICES", trouble)
        self.started.set()

    def connected(self, channel: Channel | None) -> None:
        super().connected(channel)
        self._send(messages.VirtualTime(self._now_us))

    def _send(self, message: object) -> None:
        if self._channel:
            self._channel.send(message)

    @property
    def is_behind(self) -> bool:
        """The plant then waits, so that the record has no gap at any speed."""
        return bool(self._channel and self._channel.backlog_bytes)

    def cycled(self, controller: Controller, took_us: int) -> None:
        if controller is not self._controller:
            self._report_stop()
            self._controller, self._full_update_due = controller, True
        cycle = controller.take_cycle()
        # The logic is never shown these, or a saved run could differ.
        self._worst_us = max(self._worst_us, took_us)
        times = {"SYS.SCAN_TIME": took_us, "SYS.WORST_SCAN_TIME": self._worst_us}
        self.publish(cycle._replace(status={**cycle.status, **times}))

    def skipped(self, quiet_us: range) -> None:
        if quiet_us and self._virtual.running is self._controller and not self._full_update_due:
            self._send(messages.VirtualTime(quiet_us[-1], quiet_us))

    def tick(self, now_us: int) -> None:
        """Often, in a pause too."""
        self._now_us = now_us
        if self._virtual.running is None:
            self._report_stop()
        self._send(messages.VirtualTime(now_us))

    def answer_now(self) -> None:
        """For when no cycle is coming that the answers could follow."""
        self._send_results()

    def _report_stop(self) -> None:
        if self._controller.state is not State.STOPPED:
            self._controller.stop()
            self.publish(self._controller.take_cycle())

    def _do(self, request: messages.ActionRequest, done: Callable[[str], None]) -> None:
        if self._virtual.running is not self._controller or self._virtual.stalled:
            raise Declined(f"{self._virtual.member.title} is not scanning")
        if monotonic_us() > request.deadline_us:
            raise Declined("it could not reach the scan in time")
        self._on_action(request.action, partial(super()._do, request, lambda _: None))
        done("")
