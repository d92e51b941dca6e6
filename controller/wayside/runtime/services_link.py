"""The scan process's side of the channel: it does what the services ask, and tells them of every cycle."""

import asyncio
import gc
import pickle
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import partial

from wayside.control import change
from wayside.control.controller import Controller
from wayside.control.declined import Declined
from wayside.control.events import Event
from wayside.control.snapshot import Cycle
from wayside.control.status import of_checksum
from wayside.control.wired_logic import WiredLogic
from wayside.discovery import PluginError
from wayside.files.quantities import SECOND_US
from wayside.runtime import messages
from wayside.runtime.channel import MAX_BACKLOG_BYTES, Channel
from wayside.runtime.deadlines import freeze_garbage_collector, monotonic_us
from wayside.runtime.durations import Durations
from wayside.runtime.files_found import FILES_DIFFER
from wayside.runtime.messages import ActionRequest, ActionResult, FullUpdate, Setup
from wayside.runtime.packing import PackedLogic
from wayside.runtime.priority import return_free_memory

_MAX_MISSED_EVENTS = 1000


class ServicesLink:
    """The controller's link to whichever services process is running."""

    def __init__(self, controller: Controller, setup: Setup, loader: Executor) -> None:
        self._controller, self._setup, self._loader = controller, setup, loader
        self._channel: Channel | None = None
        self._results: list[tuple[Channel, ActionRequest, str]] = []  # they are sent after their cycle
        self._full_update_due = True
        self._missed = self._latencies_due_us = 0
        self._missed_events: deque[tuple[int, Event]] = deque(maxlen=_MAX_MISSED_EVENTS)
        self.loading: asyncio.Future[WiredLogic] | None = None
        origin = setup.logic and setup.logic.origin
        if origin and (difference := origin.found.difference(controller.site)):
            # A fallback has its alarm from the first scan on. After that the services keep it true.
            controller.alarms.link_us = monotonic_us()
            controller.alarms.set(FILES_DIFFER, difference)

    def connected(self, channel: Channel | None) -> None:
        self._channel, self._full_update_due = channel, True
        if channel:
            channel.send(self._setup)
        else:  # nobody could see a force, record it or lift it
            self._controller.forces.end_all("the services process ended")

    def _logic_changed(self, logic: PackedLogic) -> None:
        self._setup, self._full_update_due = self._setup._replace(logic=logic), True
        # The map's checksum can change while the ladder's does not.
        self._controller.status.update(of_checksum(self._controller.site))
        if self._channel:
            self._channel.send(logic)

    def publish(self, cycle: Cycle) -> None:
        """After each cycle. A full channel gets nothing until it is empty, and then a full update."""
        channel, controller = self._channel, self._controller
        if channel is None or channel.backlog_bytes > (0 if self._missed else MAX_BACKLOG_BYTES):
            self._missed += 1
            self._missed_events.extend((cycle.now_us, event) for event in cycle.events)
            return  # the results wait too: a write must not be answered before the services can show it
        if self._full_update_due or self._missed:
            bare = cycle._replace(changes=(), failure=controller.failure)  # the snapshot has the changes
            channel.send(FullUpdate(bare, controller.snapshot(), self._missed, list(self._missed_events)))
            self._missed_events.clear()
            self._full_update_due, self._missed = False, 0
        else:
            channel.send(cycle)
        self._send_results()

    def _send_results(self) -> None:
        controller = self._controller
        for asker, request, declined in self._results:
            retained = (
                controller.retained.values if isinstance(request.action, messages.SetRetained) else None
            )
            asker.send(ActionResult(request.number, declined, retained))
        self._results.clear()

    def publish_latencies(self, latencies: Mapping[str, Durations], link_us: int) -> None:
        if self._channel and not self._missed and link_us >= self._latencies_due_us:
            self._latencies_due_us = link_us + SECOND_US
            self._channel.send(messages.Latencies(latencies))

    def receive(self, message: object) -> None:
        if isinstance(message, messages.SetAlarm):
            self._controller.alarms.set(message.name, message.message)
        elif isinstance(message, ActionRequest) and (channel := self._channel):

            def done(declined: str) -> None:
                self._results.append((channel, message, declined))

            try:
                self._do(message, done)
            except Declined as why:
                done(str(why))

    def _do(self, request: ActionRequest, done: Callable[[str], None]) -> None:
        controller = self._controller
        if monotonic_us() > request.deadline_us:
            raise Declined("it could not reach the scan in time")
        match request.action:
            case messages.WritePoints(values, by, only_if, awaits_disk):
                return controller.request(values, request.deadline_us, done, by, only_if, awaits_disk)
            case messages.Reload() as reload:
                return self._load(reload, done)
            case messages.SetRetained(values) if values:
                controller.set_retained(values)
            case messages.BeginForces(written, lasts_us, by):
                controller.force(written, lasts_us, by)
            case messages.LiftForces(names):
                controller.forces.lift(names)
            case messages.Reset():
                controller.reset()
            case messages.Acknowledge(by, up_to):
                controller.acknowledgements.of_all(by, up_to)
            case messages.AcknowledgeOne(name, occurrence, by):
                controller.acknowledgements.of_one(name, occurrence, by)
            case messages.Shelve(name, lasts_us, reason, by):
                controller.alarms.shelve(name, lasts_us, reason, by)
            case messages.Unshelve(name, by):
                controller.alarms.unshelve(name, by)
        return done("")

    def _load(self, reload: messages.Reload, done: Callable[[str], None]) -> None:
        """Unpacking a large program takes many scans' time, so a thread does it while they go on."""
        if self.loading:
            raise Declined("another change is under way")
        gc.collect()  # or this garbage would be frozen with the new program, for ever
        running, status = self._controller.site, self._controller.status

        def prepare() -> WiredLogic:
            logic, compiled = reload.logic, pickle.loads(reload.compiled)
            return change.prepare(
                running, logic.unpack(), logic.checksum, compiled, status, logic.map_checksum
            )

        self.loading = asyncio.get_running_loop().run_in_executor(self._loader, prepare)
        self.loading.add_done_callback(partial(self._propose, reload, done))

    def _propose(
        self, reload: messages.Reload, done: Callable[[str], None], loading: "asyncio.Future[WiredLogic]"
    ) -> None:
        def swapped(declined: str) -> None:
            if not declined:
                self._logic_changed(reload.logic)
            done(declined)
            # By then one of the two programs has been let go.
            loading.get_loop().call_later(1, self._loader.submit, return_free_memory)

        self.loading = None
        freeze_garbage_collector()
        try:
            self._controller.propose(loading.result(), swapped)
        except (Declined, PluginError) as why:
            done(str(why))
        except Exception as error:  # whatever is wrong with the new logic, the old runs on
            done(f"it could not be loaded ({error!r}). After an upgrade of wayside, restart the controller")
