"""Writes one device's blocks of outputs, and reports each that the device has taken."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

from wayside.modbus.addresses import Raw
from wayside.modbus.client.frames import Doubted, Fault, Request, write_request
from wayside.modbus.client.script import Script
from wayside.modbus.plan import DevicePlan
from wayside.plugin import HURRIED_TRIES, DriverListener, Value


class OutputWriter:
    """The newest outputs, and the scripts that write them."""

    def __init__(self, plan: DevicePlan, listener: DriverListener, clock: Callable[[], float]) -> None:
        self._plan, self._listener, self._clock = plan, listener, clock
        self._name, watchdog = plan.device.name, plan.device.profile.watchdog
        self._writes_feed = not (watchdog and watchdog.feed)
        self._safe = tuple(each.safe for each in plan.outputs)
        # Values with their image: the newest, and those that are going out.
        self._newest = self._taken = self._safe, plan.safe_image
        self._taken_s = self._sent_s = 0.0
        self._requests: dict[int, tuple[Raw, Request]] = {}  # the last for each block
        self._held: dict[int, Raw] = {}  # what the device is known to hold, by block
        self._first = 0  # the block to begin with
        self._tries_left = 0

    def offer(self, values: Sequence[Value]) -> None:
        if values != self._newest[0]:
            self._newest = tuple(values), self._plan.encode(values)
            if self._newest[0] == self._safe:  # the gate may have shut, so no older block may follow
                self._taken_s = -inf

    def hurry(self) -> None:
        self._tries_left = HURRIED_TRIES if self._plan.writes else 0

    @property
    def hurried(self) -> bool:
        return self._tries_left > 0

    @property
    def is_all_taken(self) -> bool:
        """No block was refused in the last write."""
        return len(self._held) == len(self._plan.writes)

    def forget(self) -> None:
        """After a failure, the device may hold anything."""
        self._held.clear()

    def write(self, refused: Callable[[Fault], None], *, everything: bool) -> Script[list[Raw]]:
        """Gives the image that went out. A block that is refused does not keep the others back."""
        written, blocks = list[Raw](self._plan.safe_image), len(self._plan.writes)
        tries_left, self._tries_left, is_first = self._tries_left, 0, True
        for index in (*range(self._first, blocks), *range(self._first)):
            if not everything and self._held.get(index) == self._newest[1][index]:
                self._listener.wrote(self._name, self._newest[0], self._plan.carried[index])
                continue
            self._held.pop(index, None)
            request, is_first = partial(self._request, index, written, is_first), False
            try:
                yield request
            except Fault as fault:
                self._tries_left = max(self._tries_left, tries_left - 1)
                if fault.answered or isinstance(fault, Doubted):
                    self._listener.wrote(self._name, self._taken[0], ())
                if not fault.answered:
                    # If only replies are lost, this block would feed the watchdog for ever, with the rest on.
                    self._first = (index + 1) % blocks
                    raise
                refused(fault)
                continue
            self._held[index] = written[index]
            self._listener.wrote(self._name, self._taken[0], self._plan.carried[index])
            if self._writes_feed:
                self.report_fed()
        self._first = 0
        return written

    def note_sending(self) -> None:
        self._sent_s = self._clock()

    def report_fed(self) -> None:
        """The last write that was sent has fed the watchdog."""
        self._listener.fed(self._name, int(self._sent_s * 1e6))

    def report_tripped(self) -> None:
        self._listener.tripped(self._name)

    def _request(self, index: int, written: list[Raw], is_first: bool) -> Request:
        """All blocks come from one scan, unless that has grown old while they went out.

        A request that could not be sent yet is made again, and the first then takes the scan that came since.
        """
        self._sent_s = now_s = self._clock()
        if is_first or now_s - self._taken_s > self._plan.device.timeout_us / 1e6:
            self._taken, self._taken_s = self._newest, now_s
        items = written[index] = self._taken[1][index]
        last = self._requests.get(index)  # outputs seldom change, and this stands between scan and write
        if last is None or last[0] is not items:
            single = self._plan.device.profile.single_writes
            last = self._requests[index] = items, write_request(self._plan.writes[index], items, single)
        return last[1]
