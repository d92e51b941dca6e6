"""The controller as the services see it, and their way of asking things of it."""

import asyncio
import pickle
from collections import deque
from collections.abc import Callable
from itertools import count

import structlog

from wayside.control.alarms import Listed
from wayside.control.status import State, Status, is_status, of_state, out_of_touch
from wayside.files.quantities import SECOND_US
from wayside.files.values import Type, Value
from wayside.iomap.site import Site
from wayside.language.status import status_signal
from wayside.runtime.channel import Channel
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.messages import Action, Alarm, Ask, Loaded, Outcome, Setup, Update, Write
from wayside.runtime.priority import return_free_memory

TICK_S = 0.05
_OUTCOME_GRACE_US = 500_000

log = structlog.get_logger()


class Mirror:
    """It is always at the end of one whole scan, since an update is applied with nothing in between."""

    site: Site  # as `packing` leaves it: no field points, and no expressions

    def __init__(self, channel: Channel, setup: Setup) -> None:
        self._channel = channel
        self._io_map, self._scada = pickle.loads(setup.served)
        self._next_site: Site | None = None
        self._patience_us = SECOND_US
        self._updated_us = 0
        self._status: Status = {}
        self._numbers = count()
        self._asked: dict[int, tuple[int, asyncio.Future[Outcome]]] = {}
        self._ticks_us = deque([monotonic_us()], maxlen=4)
        self.image: list[Value] = []
        self.alarms: tuple[Listed, ...] = ()
        self.fault = ""
        self.followers: list[Callable[[Update], None]] = []
        self.ready = asyncio.Event()

    def receive(self, message: object) -> None:
        if isinstance(message, Update):
            self._update(message)
        elif isinstance(message, Loaded):
            program = pickle.loads(message.program)
            self._next_site = Site(program, self._io_map, {}, self._scada, message.checksum)
        elif isinstance(message, Outcome):
            self._settle(message)

    def _update(self, update: Update) -> None:
        if self._next_site:
            self.site, self._next_site = self._next_site, None
            self.image = [slot.initial for slot in self.site.program.slots]
            self._patience_us = max(SECOND_US, 2 * self.site.io_map.scan_us)
            return_free_memory()
        for slot, value in update.changes:
            self.image[slot] = value
        self._updated_us, self._status, self.fault = update.link_us, update.status, update.fault
        if update.alarms is not None:
            self.alarms = update.alarms
        if update.missed and self.ready.is_set():
            log.warning("the services fell behind", cycles_missed=update.missed)
        for follow in self.followers:
            follow(update)
        self.ready.set()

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
