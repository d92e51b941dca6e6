"""What a service is given, and the loop that keeps one service's failures from all the others."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import ExitStack
from typing import Any

from wayside.control.requests import Declined
from wayside.control.snapshot import Cycle, Snapshot
from wayside.files.values import Value, format_value
from wayside.record import notes
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.messages import WritePoints
from wayside.services.mirror import RETRY_S, Mirror, SignalValue
from wayside.site.bindings import Binding
from wayside.site.site import Site

_STEADY_S = 5  # a service that has run this long has recovered


class ControllerView:
    """The running controller, as one service sees it. Use it only from the event loop's thread.

    It is always at the end of a whole cycle, and moves on only while the service awaits something.
    """

    def __init__(
        self, mirror: Mirror, name: str, on_error: Callable[[BaseException], None], cleanup: ExitStack
    ) -> None:
        self._mirror, self._name, self._on_error, self._cleanup = mirror, name, on_error, cleanup
        own = {id(point) for points in mirror.site.io_map.services[name].points.values() for point in points}
        self._points = tuple(each for each in mirror.site.scada if id(each.point) in own)
        self._writable = {each.name.upper(): each for each in self._points if each.point.writable}
        self._callbacks: list[Callable[[Cycle], None]] = []
        mirror.followers.append(self._call_back)
        cleanup.callback(mirror.followers.remove, self._call_back)

    @property
    def site(self) -> Site:
        """After a reload it is another object, whose slots may be numbered otherwise."""
        return self._mirror.site

    @property
    def points(self) -> tuple[Binding[Any], ...]:
        """This service's `points`, bound to their signals. A reload does not change them."""
        return self._points

    @property
    def live(self) -> bool:
        """The logic is running, and its scan has not stalled. Otherwise only SYS signals may be shown."""
        # A port that outlives its failed service must not go on showing the last values as present ones.
        return self._mirror.live and self._call_back in self._mirror.followers

    @property
    def status(self) -> Mapping[str, Value]:
        """The SYS signals, by name in upper case."""
        return self._mirror.status

    @property
    def time_us(self) -> int:
        """The UTC of the last cycle, as the record has it."""
        return self._mirror.time_us

    def snapshot(self) -> Snapshot:
        """The whole state. It copies every slot, so it is not for each cycle of a large ladder."""
        return self._mirror.snapshot()

    def read(self, name: str) -> SignalValue:
        """Any signal or SYS signal, in any letter case. Raises KeyError."""
        return self._mirror.read(name)

    def follow(self, callback: Callable[[Cycle], None]) -> None:
        """Calls it after every cycle. It must not wait. If it raises, the service is started again."""
        self._callbacks.append(callback)

    async def write(self, values: Mapping[str, Value], source: str = "", age_s: float = 0) -> None:
        """Writes this service's writable points, all or none, and returns once a scan has seen that.

        The record notes it with its `source`. `age_s` is how long ago the request arrived, since one that
        is too old is not carried out. Raises Declined.
        """
        written = [self._accepted(name, value) for name, value in values.items()]
        asked = " ".join(f"{each.name}={format_value(value, each.type)}" for each, value in written)
        asked += f" from {source or self._name}"
        deadline_us = self._mirror.deadline_us(monotonic_us() - round(age_s * 1e6))
        try:
            await self._mirror.ask(WritePoints({each.name: value for each, value in written}), deadline_us)
        except Declined as why:
            self._mirror.note(notes.REQUEST, f"{asked}, refused: {why}")
            raise
        self._mirror.note(notes.REQUEST, asked)

    def alarm(self, message: str, suffix: str = "") -> None:
        """Raises the alarm SYS.SERVICES.<SERVICE>.<SUFFIX or ALARM>. An empty message clears it."""
        self._mirror.alarm(self._alarm_name(suffix, "ALARM"), str(message or ""))

    def note(self, text: str) -> None:
        """Adds a line to the record under SYS.SERVICE, at the time of the last cycle."""
        self._mirror.note(notes.SERVICE, f"{self._name}: {text}")

    async def listen(self, place: str, open_port: Callable[[], Awaitable[object]]) -> None:
        """Calls `open_port` until it raises no OSError, with an alarm meanwhile.

        If what `open_port` gives has a `close`, that is called when the service fails or ends.
        Await this before anything else, and `wayside status` answers only after the first attempt.
        """
        opened = await self._mirror.listen(self._name, str(place), open_port, self._alarm_name("", "LISTEN"))
        self._cleanup.callback(self._mirror.listening.pop, self._name, None)
        if close := getattr(opened, "close", None):
            self._cleanup.callback(self._guarded, close)

    def _alarm_name(self, suffix: str, otherwise: str) -> str:
        """An outside service's alarms have a prefix, so that none can clear an alarm of the controller's."""
        if self.site.io_map.services[self._name].plugin.is_own:
            return f"SYS.{self._name}_{suffix}".removesuffix("_").upper()
        return f"SYS.SERVICES.{self._name}.{suffix or otherwise}".upper()

    def _accepted(self, name: str, value: Value) -> tuple[Binding[Any], Value]:
        """The scan trusts the types that it is given."""
        point = self._writable.get(name.upper())
        if point is None:
            raise Declined(f"{name} is not a writable point of {self._name}")
        if (accepted := point.accepted(value)) is None:
            raise Declined(
                f"{point.name} takes a value of type {point.type} within its limits, not {value!r}"
            )
        return point, accepted

    def _call_back(self, cycle: Cycle) -> None:
        for callback in self._callbacks:
            self._guarded(callback, cycle)

    def _guarded(self, function: Callable[..., object], *arguments: object) -> None:
        try:
            function(*arguments)
        except BaseException as error:  # even SystemExit must not end the other services
            self._callbacks.clear()
            self._on_error(error)


async def keep_serving(mirror: Mirror, name: str) -> None:
    """Runs one service until this is cancelled. If it fails, that is an alarm, and it is started again."""
    while True:
        await _serve_until_failure(mirror, name)
        await asyncio.sleep(RETRY_S)


async def _serve_until_failure(mirror: Mirror, name: str) -> None:
    service, alarm = mirror.site.io_map.services[name], f"SYS.SERVICES.{name.upper()}"
    errors: asyncio.Queue[BaseException] = asyncio.Queue()

    async def serve(view: ControllerView) -> None:
        try:
            await service.serve(view)  # it may return, and leave its callbacks and ports to do the work
        except BaseException as error:
            errors.put_nowait(error)

    with ExitStack() as cleanup:
        async with asyncio.TaskGroup() as tasks:
            serving = tasks.create_task(serve(ControllerView(mirror, name, errors.put_nowait, cleanup)))
            healed = asyncio.get_running_loop().call_later(_STEADY_S, mirror.alarm, alarm, "")
            mirror.alarm(alarm, service.plugin.failure(await errors.get()))
            healed.cancel()
            serving.cancel()
