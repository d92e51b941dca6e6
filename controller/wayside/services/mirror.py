"""The controller as the services see it, and their way of asking things of it."""

import asyncio
import os
import pickle
import time
import zlib
from collections import deque
from collections.abc import Awaitable, Callable
from itertools import count

import structlog

from wayside.control.alarms import Listed
from wayside.control.forces import Force
from wayside.control.status import State, Status, is_status, of_state, out_of_touch
from wayside.files.quantities import SECOND_US
from wayside.files.values import Type, Value
from wayside.logic.status import status_signal
from wayside.record.trail import Trail
from wayside.record.why import Reason, Standing, explain, writers_of
from wayside.runtime.channel import Channel
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.messages import Action, Alarm, Ask, Loaded, Outcome, Setup, Update, Write
from wayside.runtime.priority import return_free_memory
from wayside.site.site import Site

TICK_S = 0.05
RETRY_S = 1
_CLOCK_STEP_US = 100_000
_OUTCOME_GRACE_US = 500_000

log = structlog.get_logger()


class Mirror:
    """It is always at the end of one whole scan, since an update is applied with nothing in between."""

    site: Site  # its program has no expressions unless there is a panel
    edition: bytes

    def __init__(self, channel: Channel, setup: Setup) -> None:
        self._channel = channel
        self.io_map, self._devices, self._scada = pickle.loads(setup.wiring)
        self._loaded: Loaded | None = None
        self._origin_us: int | None = None
        self._patience_us = SECOND_US
        self._updated_us = 0
        self._status: Status = {}
        self._writers: dict[int, list[int]] = {}
        self._numbers = count()
        self._asked: dict[int, tuple[int, asyncio.Future[Outcome]]] = {}
        self._ticks_us = deque([monotonic_us()], maxlen=4)
        self.trail = Trail((), [])
        self.now_us = self.step_us = 0  # the logic's time, and how far the last cycle moved it
        self.offset_us = 0  # from the logic's time to the record's, which is UTC
        self.forces: tuple[Force, ...] = ()
        self.takers_of_notes: list[Callable[[str, str], None]] = []
        self.alarms: tuple[Listed, ...] = ()
        self.fault = ""
        self.listening: dict[str, str] = {}  # each open service's address
        self.followers: list[Callable[[Update], None]] = []
        self.ready = asyncio.Event()

    def receive(self, message: object) -> None:
        if isinstance(message, Update):
            self._update(message)
        elif isinstance(message, Loaded):
            self._loaded = message
        elif isinstance(message, Outcome):
            self._settle(message)

    def _update(self, update: Update) -> None:
        if loaded := self._loaded:
            program = pickle.loads(zlib.decompress(loaded.whole) if loaded.whole else loaded.program)
            self.site = Site(program, self.io_map, self._devices, self._scada, loaded.checksum)
            self.edition, self._loaded, self._writers = loaded.edition, None, {}
            self._patience_us = max(SECOND_US, 2 * self.site.io_map.scan_us)
        self._keep_time(update)
        self._keep_trail(update)
        self.forces = update.forces
        self._updated_us, self._status, self.fault = update.link_us, update.status, update.fault
        if update.alarms is not None:
            self.alarms = update.alarms
        if update.missed and self.ready.is_set():
            log.warning("the services fell behind", cycles_missed=update.missed)
        for follow in self.followers:
            follow(update)
        if loaded:  # only now have all let go of the old program
            return_free_memory()
        self.ready.set()

    def _keep_time(self, update: Update) -> None:
        """The record's time moves as the logic's does, and jumps only when the clock is set."""
        self.now_us, self.step_us = update.now_us, update.now_us - self.now_us
        if self._origin_us is None:
            self._origin_us = update.link_us - update.now_us
        before_us, utc_us, after_us = monotonic_us(), time.time_ns() // 1000, monotonic_us()
        offset_us = self._origin_us + utc_us - before_us
        if abs(offset_us - self.offset_us) > _CLOCK_STEP_US + after_us - before_us:
            self.offset_us = offset_us // 1000 * 1000

    def _keep_trail(self, update: Update) -> None:
        outset, slots = update.scan and update.scan.outset, self.site.program.slots
        if outset and outset.cause != "start" and self.trail.image and not update.missed:
            self.trail = self.trail.continued(slots, outset.image.copy(), self.time_us)
        elif outset or update.whole:
            self.trail = Trail(
                slots, outset.image.copy() if outset else [value for _, value in update.changes]
            )
        self.trail.advance(self.time_us, update.changes)

    @property
    def image(self) -> list[Value]:
        """An output's value here is the logic's, whatever is forced."""
        return self.trail.image

    @property
    def time_us(self) -> int:
        return self.now_us + self.offset_us

    def why(self, name: str) -> Reason:
        """For a site with a panel. Raises KeyError."""
        forces = {force.name: force.value for force in self.forces}
        self._writers = self._writers or writers_of(self.site.program)  # a browser asks twice a second
        standing = Standing(self.site.program, self.trail, self.now_us, self.step_us, forces, self._writers)
        return explain(standing, name)

    def note(self, signal: str, text: str) -> None:
        """For the record, at the time of the last cycle."""
        for take in self.takers_of_notes:
            take(signal, text)

    @property
    def stalled(self) -> bool:
        return monotonic_us() - self._updated_us > self._patience_us

    @property
    def live(self) -> bool:
        """The image may be shown."""
        return bool(self._status["SYS.RUNNING"]) and not self.stalled

    @property
    def status(self) -> Status:
        if self.stalled:
            return self._status | of_state(State.STALLED) | out_of_touch(self.site) | {"SYS.HEARTBEAT": False}
        return self._status

    def read(self, name: str) -> tuple[str, Type, Value | None] | None:
        """The spelling, type and value of a signal, if there is one. A value that is not live is None."""
        if is_status(name):
            signal, value = status_signal(name), self.status.get(name.upper())
            return (signal.name, signal.type, value) if signal and value is not None else None
        slot = self.site.program.signal(name)
        return (slot.key, slot.type, self.image[slot.index] if self.live else None) if slot else None

    def alarm(self, name: str, message: str) -> None:
        self._channel.send(Alarm(name, message))

    async def listen(self, service: str, place: str, open_port: Callable[[], Awaitable[object]]) -> None:
        """Calls `open_port` until it raises no OSError. Meanwhile SYS.<service> is an alarm."""
        while True:
            try:
                await open_port()
                break
            except OSError as error:
                cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
                self.alarm(f"SYS.{service.upper()}", f"cannot listen at {place}: {cause}")
                await asyncio.sleep(RETRY_S)
        self.alarm(f"SYS.{service.upper()}", "")
        self.listening[service] = place
        log.info("listening", service=service, at=place)

    def deadline_us(self, arrived_us: int) -> int:
        """If this process was held up, a request may have come long before it was noticed."""
        return min(arrived_us, self._ticks_us[0]) + self._patience_us

    async def ask(self, action: Action, deadline_us: int, takes_us: int = 0) -> Outcome:
        """It is begun by the deadline or never."""
        number = next(self._numbers)
        # Masters could fill the channel. Commands are few, and it may only be this process that is behind.
        if self.stalled and isinstance(action, Write):
            return Outcome(number, "the scan process is stalled")
        outcome: asyncio.Future[Outcome] = asyncio.get_running_loop().create_future()
        self._asked[number] = max(deadline_us, monotonic_us()) + takes_us + _OUTCOME_GRACE_US, outcome
        self._channel.send(Ask(number, deadline_us, action))
        try:
            return await outcome
        finally:
            del self._asked[number]

    def tick(self) -> None:
        """Every TICK_S."""
        self._ticks_us.append(monotonic_us())
        for number, (given_up_us, _) in self._asked.items():
            # By the oldest tick, so that an outcome which is waiting to be read is not given up.
            if self._ticks_us[0] > given_up_us:
                self._settle(Outcome(number, "the scan process did not answer"))

    def _settle(self, outcome: Outcome) -> None:
        if (asked := self._asked.get(outcome.number)) and not asked[1].done():
            asked[1].set_result(outcome)
