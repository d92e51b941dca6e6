"""The scan process's side of the channel: it does what the services ask, and tells them of every cycle."""

import asyncio
import gc
import pickle
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial

from wayside.control import change
from wayside.control.controller import Controller
from wayside.control.events import Event
from wayside.control.logic import Logic
from wayside.control.requests import Declined
from wayside.runtime import messages
from wayside.runtime.channel import MAX_BACKLOG_BYTES, Channel
from wayside.runtime.deadlines import monotonic_us, set_aside_from_collection
from wayside.runtime.messages import Ask, Loaded, Outcome, Setup, Update
from wayside.runtime.priority import return_free_memory

_MAX_UNSENT_EVENTS = 1000


class Liaison:
    def __init__(self, controller: Controller, setup: Setup, loaded: Loaded, loader: Executor) -> None:
        self._controller, self._setup, self._loader = controller, setup, loader
        self._loaded = loaded
        self._channel: Channel | None = None
        self._owed: list[tuple[Channel, Ask, str]] = []  # outcomes that wait for their cycle's update
        self._whole_owed = True
        self._missed = 0
        self._unsent: deque[tuple[int, Event]] = deque(maxlen=_MAX_UNSENT_EVENTS)
        self._alarms_revision = -1
        self.loading: asyncio.Future[Logic] | None = None

    def connected(self, channel: Channel | None) -> None:
        self._channel = channel
        if channel:
            channel.send(self._setup)
            self._send_logic()
        else:  # nobody could see a force, record it or lift it
            self._controller.forces.end_all("the services process ended")

    def _send_logic(self) -> None:
        self._whole_owed = True
        if self._channel:
            self._channel.send(self._loaded)

    def publish(self, now_us: int, link_us: int, events: Sequence[Event] = ()) -> None:
        """After each cycle. A full channel gets nothing until it is empty, and then everything anew."""
        channel, controller = self._channel, self._controller
        if events:
            self._unsent.extend((now_us, event) for event in events)
        if channel is None or channel.backlog_bytes > (0 if self._missed else MAX_BACKLOG_BYTES):
            self._missed += 1
        else:
            whole = self._whole_owed or self._missed > 0
            alarms = controller.alarms
            listed = alarms.listed if whole or alarms.revision != self._alarms_revision else None
            changes = list(enumerate(controller.engine.image())) if whole else controller.changes
            state = controller.status, listed, controller.fault, self._missed, whole, controller.scan
            channel.send(
                Update(link_us, now_us, changes, *state, list(self._unsent), controller.forces.listed)
            )
            self._unsent.clear()
            self._whole_owed, self._missed, self._alarms_revision = False, 0, alarms.revision
        for asker, ask, declined in self._owed:
            retained = controller.retained() if isinstance(ask.action, messages.Retain) else None
            asker.send(Outcome(ask.number, declined, retained))
        self._owed.clear()

    def receive(self, message: object) -> None:
        if isinstance(message, messages.Alarm):
            self._controller.alarms.set(message.name, message.message)
        elif isinstance(message, Ask) and (channel := self._channel):

            def done(declined: str) -> None:
                self._owed.append((channel, message, declined))

            try:
                self._do(message, done)
            except Declined as why:
                done(str(why))

    def _do(self, ask: Ask, done: Callable[[str], None]) -> None:
        controller = self._controller
        if monotonic_us() > ask.deadline_us:
            raise Declined("it could not reach the scan in time")
        match ask.action:
            case messages.Write(values):
                return controller.request(values, ask.deadline_us, done)
            case messages.Reload() as reload:
                return self._load(reload, done)
            case messages.Retain(values) if values:
                controller.set_retained(values)
            case messages.BeginForces(written, lasts_us):
                controller.force(written, lasts_us)
            case messages.LiftForces(names):
                controller.forces.lift(names)
            case messages.Reset():
                controller.reset()
            case messages.Acknowledge():
                controller.acknowledge()
        return done("")

    def _load(self, reload: messages.Reload, done: Callable[[str], None]) -> None:
        """Unpacking a large program takes many scans' time, so a thread does it while they go on."""
        if self.loading:
            raise Declined("another change is under way")
        gc.collect()  # or this garbage would be set aside with the new program, for ever
        running, status = self._controller.site, self._controller.status

        def prepare() -> Logic:
            program, compiled = pickle.loads(reload.logic.program), pickle.loads(reload.compiled)
            return change.prepare(running, program, reload.logic.checksum, compiled, status)

        self.loading = asyncio.get_running_loop().run_in_executor(self._loader, prepare)
        self.loading.add_done_callback(partial(self._propose, reload, done))

    def _propose(
        self, reload: messages.Reload, done: Callable[[str], None], loading: "asyncio.Future[Logic]"
    ) -> None:
        def swapped(declined: str) -> None:
            if not declined:
                self._loaded = reload.logic
                self._send_logic()
            done(declined)
            # By then one of the two programs has been let go.
            loading.get_loop().call_later(1, self._loader.submit, return_free_memory)

        self.loading = None
        set_aside_from_collection()
        try:
            self._controller.propose(loading.result(), swapped)
        except Declined as why:
            done(str(why))
        except Exception as error:  # whatever is wrong with the new logic, the old runs on
            done(f"it could not be loaded ({error!r}). After an upgrade of wayside, restart the controller")
