"""What a service is given."""

import json
import re
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from itertools import starmap
from pathlib import Path
from typing import Any

from wayside.control.declined import Declined
from wayside.control.requests import NOT_MET
from wayside.control.retained_values import NOT_STORED
from wayside.control.snapshot import Cycle, Snapshot
from wayside.files.values import Value, format_value
from wayside.logic.setpoint import Setpoint
from wayside.logic.status import RESET, status_signal
from wayside.record import notes
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.messages import WritePoints
from wayside.runtime.open_files import allowed_connections
from wayside.services.attempt import Attempt
from wayside.services.moment import Moment, SignalValue
from wayside.services.panel_view import AddedView, PanelView
from wayside.services.people.caller import Caller, Role
from wayside.services.reader_process import ReaderProcess
from wayside.site.bindings import Binding
from wayside.site.site import Site

_Writable = Binding[Any] | Setpoint
_STORING_US = 2_000_000  # by then the scan has stored a setpoint, or said that it cannot


class ConditionNotMet(Declined):
    """The scan did not take a write, since a signal of its `only_if` had another value."""


class ControllerView:
    """The running controller, as one service sees it. Use it only from the event loop's thread.

    It is always at the end of a whole cycle, and moves on only while the service awaits something.
    """

    def __init__(self, attempt: Attempt) -> None:
        mirror, name = attempt.mirror, attempt.service.name
        self._attempt, self._mirror, self._name = attempt, mirror, name
        self._readers: dict[str, ReaderProcess] = {}
        own = {id(point) for points in mirror.site.io_map.services[name].points.values() for point in points}
        self._points = tuple(each for each in mirror.site.scada if id(each.point) in own)
        self._writable = {each.name.upper(): each for each in self._points if each.point.writable}
        self._any_writable = {each.name.upper(): each for each in mirror.site.scada if each.point.writable}

    @property
    def site(self) -> Site:
        """After a reload it is another object, whose slots may be numbered otherwise."""
        return self._mirror.site

    @property
    def points(self) -> tuple[Binding[Any], ...]:
        """This service's `points`, bound to their signals. A reload does not change them."""
        return self._points

    @property
    def scada_points(self) -> tuple[Binding[Any], ...]:
        """The points of every service. A signal with several points stands once for each."""
        return self.site.scada

    @property
    def setpoints(self) -> tuple[Setpoint, ...]:
        """They need not be SCADA points, and a reload may change them."""
        return self.site.program.setpoints

    @property
    def live(self) -> bool:
        """The logic is running, and its scan has not stalled. Otherwise only SYS signals may be shown."""
        # A port that outlives its failed service must not go on showing the last values as present ones.
        return self._mirror.live and not self._attempt.is_over

    @property
    def state_folder(self) -> Path | None:
        """The controller's `--state`. A service may keep files there whose names begin with its own."""
        return self._mirror.state_folder

    @property
    def max_connections(self) -> int:
        """The service's `connections_needed`, or fewer if the limit on open files is too low."""
        return allowed_connections(self.site.io_map, self._name)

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

    def moment(self) -> Moment | None:
        """The last scan, with its timers. It holds until the service next awaits. None unless `live`."""
        return self._mirror.moment() if self.live else None

    def add_view(self, view: PanelView) -> None:
        """Gives the panel a tab, until the service ends or fails."""
        views = self._mirror.added_views
        if view.name in views or not re.fullmatch("[a-z]+", view.name):
            raise ValueError(f"a view cannot be called {view.name!r}: that is taken, or is not a plain word")
        views[view.name] = AddedView(view, self._attempt.report)
        self._attempt.cleanup.callback(views.pop, view.name)

    async def ask_record(self, reader: str, method: str, *arguments: object) -> Any:
        """Calls a method of `reader(state_folder)` in another process, where it may use a RecordTape.

        `reader` names a class as "module:Class". The arguments are JSON data, and the result is a dict of
        such. Raises Declined.
        """
        if (state := self._mirror.state_folder) is None:
            raise Declined("there is no record, since the controller was started without --state")
        if reader not in self._readers:
            self._readers[reader] = ReaderProcess(reader, state)
            self._attempt.cleanup.callback(self._readers[reader].close)
        await self._mirror.update_record()
        return json.loads(await self._readers[reader].ask(method, *arguments))

    def about(self, name: str) -> str:
        """What the ladder says of a signal, or what a SYS signal means. Empty if there is nothing."""
        found = status_signal(name) or self.site.program.signal(name)
        return found.about if found else ""

    def follow(self, callback: Callable[[Cycle], None]) -> None:
        """Calls it after every cycle. It must not wait. If it raises, the service is started again."""
        self._attempt.follow(callback)

    async def sign_in(self, name: str, password: str, place: str) -> Caller:
        """Checks a user's password. `place` is the caller's IP address, with no port. Raises Declined.

        It is recorded, and wrong guesses are limited by name and by `place`.
        """
        return await self._mirror.people.sign_in(name, password, place, f"{place} over {self._name}")

    def holds(self, caller: Caller) -> bool:
        """False once the sign-in has expired, or its user was removed or given another role or password."""
        return self._mirror.people.holds(caller)

    async def write(
        self,
        values: Mapping[str, Value],
        source: str = "",
        age_s: float = 0,
        *,
        caller: Caller | None = None,
        only_if: Mapping[str, Value] | None = None,
    ) -> None:
        """Writes this service's writable points, all or none, and returns once a scan has seen that.

        The record notes it with its `source`. `age_s` is how long ago the request arrived, since one that
        is too old is not carried out. With a `caller`, who must be an operator, it writes any service's
        writable points and any setpoints, and the record says who did. It also waits until a setpoint is
        stored, or the disk has failed. With `only_if`, the scan takes it only if those signals have those
        values at that very moment, or else this raises ConditionNotMet. Raises Declined.
        """
        if caller:
            await self._write_for(caller, values, source, age_s, only_if)
            return
        written = [self._accepted(self._writable, name, value) for name, value in values.items()]
        asked = " ".join(f"{each.name}={format_value(value, each.type)}" for each, value in written)
        asked += f" from {source or self._name}"
        by = f"{self._name} from {source}" if source else self._name
        # A master's timeout need not allow for the disk unless the site declares a setpoint.
        awaits_disk = any(isinstance(each, Setpoint) and each.is_declared for each, _ in written)
        try:
            await self._send(WritePoints(_by_name(written), by, only_if, awaits_disk), age_s)
        except Declined as why:
            self._mirror.note(notes.REQUEST, f"{asked}, refused: {why}")
            raise
        self._mirror.note(notes.REQUEST, asked)

    async def _write_for(
        self,
        caller: Caller,
        values: Mapping[str, Value],
        source: str,
        age_s: float,
        only_if: Mapping[str, Value] | None,
    ) -> None:
        people = self._mirror.people
        points: dict[str, _Writable] = {**self._any_writable, **self.site.setpoints}

        async def work() -> None:
            people.require(caller, Role.ENGINEER if RESET.name in map(str.upper, values) else Role.OPERATOR)
            written = [self._accepted(points, name, value) for name, value in values.items()]
            awaits_disk = any(isinstance(each, Setpoint) for each, _ in written)
            await self._send(WritePoints(_by_name(written), str(caller), only_if, awaits_disk), age_s)

        def spelled(name: str, value: Value) -> str:
            with suppress(Declined):
                point, accepted = self._accepted(points, name, value)
                return f"{point.name}={format_value(accepted, point.type)}"
            return f"{name}={value!r}"

        what = " ".join(["write", *starmap(spelled, values.items())])
        await people.audit.carry_out(f"{what} ({source})" if source else what, caller, work)

    async def _send(self, write: WritePoints, age_s: float) -> None:
        deadline_us = self._mirror.deadline_us(monotonic_us() - round(age_s * 1e6))
        try:
            await self._mirror.ask(write, deadline_us, _STORING_US * write.awaits_disk)
        except Declined as why:
            # A protocol's error means that nothing has changed. The alarm SYS.RETAINED tells of the disk.
            if str(why).startswith(NOT_STORED):
                return
            raise ConditionNotMet(*why.args) if str(why).startswith(NOT_MET) else why from None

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
        await self._attempt.listen(str(place), open_port, self._alarm_name("", "LISTEN"))

    def _alarm_name(self, suffix: str, otherwise: str) -> str:
        """An outside service's alarms have a prefix, so that none can clear an alarm of the controller's."""
        if self.site.io_map.services[self._name].plugin.is_own:
            return f"SYS.{self._name}_{suffix}".removesuffix("_").upper()
        return f"SYS.SERVICES.{self._name}.{suffix or otherwise}".upper()

    def _accepted(self, points: Mapping[str, _Writable], name: str, value: Value) -> tuple[_Writable, Value]:
        """The scan trusts the types that it is given."""
        point = points.get(name.upper())
        if point is None:
            raise Declined(f"{name} is not a writable point of {self._name}")
        if isinstance(point := self.site.setpoints.get(name.upper(), point), Setpoint):
            try:
                return point, point.accepted(value)
            except ValueError as error:
                raise Declined(str(error)) from None
        if (accepted := point.accepted(value)) is None:
            raise Declined(
                f"{point.name} takes a value of type {point.type} within its limits, not {value!r}"
            )
        return point, accepted


def _by_name(written: list[tuple[_Writable, Value]]) -> dict[str, Value]:
    return {each.name: value for each, value in written}
