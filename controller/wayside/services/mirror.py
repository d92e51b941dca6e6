"""The services' copy of the controller's state, and their way of asking things of it."""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

import structlog

from wayside.control.alarms import AlarmEntry
from wayside.control.declined import Declined
from wayside.control.failure import Failure
from wayside.control.snapshot import Cycle, Snapshot
from wayside.control.status import State, devices_unknown, of_state
from wayside.engine.state import match_slots
from wayside.files.names import is_status
from wayside.files.quantities import SECOND_US
from wayside.files.values import Value
from wayside.logic.program import Slot
from wayside.logic.status import status_signal
from wayside.record.growth import Growth
from wayside.record.signal_image import SignalImage
from wayside.runtime.channel import Channel
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.durations import Durations
from wayside.runtime.messages import (
    Action,
    ActionRequest,
    ActionResult,
    FullUpdate,
    Latencies,
    SetAlarm,
    Setup,
    VirtualTime,
    WritePoints,
)
from wayside.runtime.packing import PackedLogic, unpack_site
from wayside.runtime.priority import return_free_memory
from wayside.services.lost_outputs import lost_outputs
from wayside.services.moment import Moment, SignalValue
from wayside.services.panel_view import AddedView
from wayside.services.people.people import People

TICK_S = 0.05
_CLOCK_STEP_US = 100_000
_RESULT_GRACE_US = 500_000

log = structlog.get_logger()


class Mirror:
    """The controller at the end of its last cycle. It has only `site` until it is `ready`."""

    cycle: Cycle  # the last one
    signals: SignalImage

    def __init__(self, channel: Channel, setup: Setup) -> None:
        self._channel, self.state_folder = channel, setup.state
        self.site = unpack_site(setup.wiring, setup.logic, full=True)
        self.recorded_program, self.origin = setup.logic.recorded, setup.logic.origin
        self._new_logic: PackedLogic | None = None  # it takes over with the next cycle
        self._origin_us: int | None = None
        self._stall_limit_us = max(SECOND_US, 2 * self.site.io_map.scan_us)
        self._numbers = count()
        self._asked: dict[int, tuple[int, asyncio.Future[ActionResult]]] = {}
        self._ticks_us = deque([monotonic_us()], maxlen=4)
        self._virtual: tuple[int, int] | None = None  # in a demo: the plant's time, and when that was heard
        self._scanned_us: int | None = None
        self._step_us = 0
        self._last_slots: Sequence[Slot] = ()  # those of the cycle before; empty if that one was not seen
        self.offset_us = 0  # from the logic's time to the record's, which is UTC
        self.watched_us = 0  # the UTC of the first scan after the last start, or after a gap in the cycles
        self.alarms: tuple[AlarmEntry, ...] = ()
        self.failure: Failure | None = None  # in the fault state
        self.latencies: Mapping[str, Durations] = {}
        self.gap: FullUpdate | None = None  # while followers are told of a cycle that ends a gap
        self.listening: dict[str, str] = {}  # each open service's address
        self.opening: set[str] = set()  # the services whose first attempt to listen is under way
        self.added_views: dict[str, AddedView] = {}  # to the panel, by name
        self.followers: list[Callable[[Cycle], None]] = []
        self.note_listeners: list[Callable[[str, str], None]] = []
        # For a reader of the record to await first. The recorder puts its own here.
        self.update_record: Callable[[], Awaitable[None]] = partial(asyncio.sleep, 0)
        self.segments_begun = 0  # by the recorder
        self.record_growth: Growth | None = None  # None until a record is written
        self.on_new_program: Callable[[], None] = lambda: None
        panel = self.site.io_map.panel
        self.people = People(setup.state, self.note, self.alarm, are_needed=bool(panel and panel.users))
        self.ready = asyncio.Event()

    def receive(self, message: object) -> None:
        if isinstance(message, Cycle):
            self._advance(message)
        elif isinstance(message, FullUpdate):
            self._resynchronise(message)
        elif isinstance(message, PackedLogic):
            self._new_logic = message
        elif isinstance(message, ActionResult):
            self._settle(message)
        elif isinstance(message, Latencies):
            self.latencies = message.by_device
        elif isinstance(message, VirtualTime):
            self._follow_virtual_time(message)

    def _follow_virtual_time(self, message: VirtualTime) -> None:
        self._virtual = message.now_us, monotonic_us()
        if message.quiet_us:
            quiet = self.cycle._replace(changes=(), alarms=None, events=(), start=None, failed=None)
            for at_us in message.quiet_us:
                self._advance(Cycle(at_us, at_us, *quiet[2:]))

    def _resynchronise(self, update: FullUpdate) -> None:
        snapshot, logic, is_first = update.snapshot, self._new_logic, not self.ready.is_set()
        if logic:
            self.site = replace(
                self.site,
                program=logic.unpack(full=True),
                checksum=logic.checksum,
                map_checksum=logic.map_checksum,
            )
            self.recorded_program, self.origin = logic.recorded, logic.origin
            self._new_logic = None
        if update.missed:
            self.gap, self._last_slots = update, ()
        if update.missed and not is_first:
            log.warning("the services fell behind", cycles_missed=update.missed)
        if not update.cycle.start:
            self.signals, self._scanned_us = SignalImage(snapshot), snapshot.scanned_us
        self._advance(update.cycle._replace(changes=list(enumerate(snapshot.image)), alarms=snapshot.alarms))
        self.gap = None
        if logic or is_first:  # only now have all let go of the old program
            self.on_new_program()
            return_free_memory()
        self.ready.set()

    def _advance(self, cycle: Cycle) -> None:
        self._step_us = cycle.now_us - self.cycle.now_us if self.ready.is_set() else cycle.now_us
        self.cycle, slots = cycle, self.site.program.slots
        self._keep_time(cycle)
        if not self._last_slots or (cycle.start and cycle.start.cause == "start"):
            self.watched_us = self.time_us
        if start := cycle.start:
            signals = SignalImage(start)
            if start.cause != "start" and self._last_slots:
                signals.continue_from(self.signals, match_slots(slots, self._last_slots), self.time_us)
            self.signals, self._scanned_us = signals, start.scanned_us
        self._last_slots = slots
        self.signals.advance(self.time_us, cycle.changes)
        if cycle.scanned:
            self._scanned_us = cycle.now_us
        if cycle.alarms is not None:
            self.alarms = cycle.alarms
        self.failure = (cycle.failure or self.failure) if cycle.fault else None
        for follow in self.followers:
            follow(cycle)

    def _keep_time(self, cycle: Cycle) -> None:
        """The record's time moves as the logic's does, and jumps only when the clock is set."""
        if self._origin_us is None:
            self._origin_us = (monotonic_us() if self._virtual else cycle.link_us) - cycle.now_us
        before_us, utc_us, after_us = monotonic_us(), time.time_ns() // 1000, monotonic_us()
        offset_us = self._origin_us + utc_us - before_us
        if abs(offset_us - self.offset_us) > _CLOCK_STEP_US + after_us - before_us:
            self.offset_us = offset_us // 1000 * 1000

    @property
    def time_us(self) -> int:
        """The UTC of the last cycle."""
        return self.cycle.now_us + self.offset_us

    def snapshot(self) -> Snapshot:
        return Snapshot(
            tuple(self.signals.image),
            self._scanned_us,
            now_us=self.cycle.now_us,
            live=self.live,
            forced=self.cycle.forced,
            status=dict(self.status),
            alarms=self.alarms,
            fault=self.cycle.fault,
            changed_us=tuple(self.signals.changed_us),
            previous=self.signals.previous,
            step_us=self._step_us,
        )

    def moment(self) -> Moment:
        cycle, site = self.cycle, self.site
        outputs = frozenset(lost_outputs(site, cycle))
        return Moment(site.program, self.signals.image, cycle.forced, cycle.now_us, self.time_us, outputs)

    def note(self, signal: str, text: str) -> None:
        """For the record, at the time of the last cycle."""
        for take in self.note_listeners:
            take(signal, text)

    @property
    def link_us(self) -> int:
        """Now, on the clock of the controller's links and alarms: the monotonic one, or a demo's plant's."""
        return max(self._virtual[0], self.cycle.link_us) if self._virtual else monotonic_us()

    @property
    def stalled(self) -> bool:
        is_overdue = self.link_us - self.cycle.link_us > self._stall_limit_us
        if self._virtual is None:
            return is_overdue
        # A demo's services outlive a controller whose power is cut.
        is_silent = monotonic_us() - self._virtual[1] > self._stall_limit_us
        return is_silent or (is_overdue and self.cycle.status["SYS.STATE"] != State.STOPPED)

    @property
    def live(self) -> bool:
        """The image may be shown."""
        return bool(self.cycle.status["SYS.RUNNING"]) and not self.stalled

    @property
    def status(self) -> Mapping[str, Value]:
        if self.stalled:
            stalled = of_state(State.STALLED) | devices_unknown(self.site) | {"SYS.HEARTBEAT": False}
            return {**self.cycle.status, **stalled}
        return self.cycle.status

    def read(self, name: str) -> SignalValue:
        """Any signal or SYS signal, in any letter case. Raises KeyError."""
        if is_status(name) and (signal := status_signal(name)):
            return SignalValue(signal.name, signal.type, self.status[name.upper()])
        program, image = self.site.program, self.signals.image
        if (slot := program.signal(name)) is None:
            raise KeyError(name)
        # The declared inputs have the first slots.
        valid = slot.index >= len(program.inputs) or bool(image[program.inputs[slot.index].validity])
        value = image[slot.index] if self.live else None
        return SignalValue(slot.key, slot.type, value, valid, self.cycle.forced.get(slot.key))

    def alarm(self, name: str, message: str) -> None:
        self._channel.send(SetAlarm(name, message))

    def deadline_us(self, arrived_us: int) -> int:
        """If this process was held up, a request may have come long before it was noticed."""
        return min(arrived_us, self._ticks_us[0]) + self._stall_limit_us

    async def ask(self, action: Action, deadline_us: int, takes_us: int = 0) -> ActionResult:
        """The action is begun by the deadline or never. Raises Declined."""
        # Masters could fill the channel. Commands are few, and it may only be this process that is behind.
        if self.stalled and isinstance(action, WritePoints):
            raise Declined("the scan process is stalled")
        number = next(self._numbers)
        answer: asyncio.Future[ActionResult] = asyncio.get_running_loop().create_future()
        self._asked[number] = max(deadline_us, monotonic_us()) + takes_us + _RESULT_GRACE_US, answer
        self._channel.send(ActionRequest(number, deadline_us, action))
        try:
            result = await answer
        finally:
            del self._asked[number]
        if result.declined:
            raise Declined(result.declined)
        return result

    def tick(self) -> None:
        """Every TICK_S."""
        self._ticks_us.append(monotonic_us())
        for number, (given_up_us, _) in self._asked.items():
            # By the oldest tick, so that a result which is waiting to be read is not given up.
            if self._ticks_us[0] > given_up_us:
                self._settle(ActionResult(number, "the scan process did not answer"))

    def _settle(self, result: ActionResult) -> None:
        if (asked := self._asked.get(result.number)) and not asked[1].done():
            asked[1].set_result(result)
