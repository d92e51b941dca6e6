"""What SCADA and people write: queued so that a scan sees every write, and ended as `writable` says."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from wayside.control.declined import Declined
from wayside.control.retained import retained_inputs
from wayside.control.setpoints import Setpoints
from wayside.control.wired_logic import WiredLogic
from wayside.files.values import Value, format_value
from wayside.site.site import Site

MAX_WAITING = 1024
NOT_MET = "its condition is not met, since "  # begins the refusal of a write with `only_if`
# Told once what became of something asked: why it was declined, or nothing if it was done.
Done = Callable[[str], None]


@dataclass(frozen=True, slots=True)
class Write:
    """One write of SCADA points or setpoints, taken whole or not at all, and by its deadline or never."""

    values: dict[str, Value]  # by name in upper case; one scan sees them all
    deadline_us: int | None
    done: Done | None
    by: str
    only_if: Mapping[str, Value] | None  # what these signals must have been at the end of the scan before
    awaits_disk: bool  # `done` is told only once its setpoints are stored
    replaced: dict[str, Value] = field(default_factory=dict)  # the values that its setpoints had


class Requests:
    """The queue of SCADA writes, and the written values that have yet to end."""

    def __init__(self, site: Site, setpoints: Setpoints) -> None:
        self._setpoints = setpoints
        self._points = {each.name.upper(): each for each in site.scada if each.point.writable}
        self._waiting: list[Write] = []
        self._in_scan: list[Write] = []
        self._pulses: set[str] = set()
        self._ends_us: dict[str, int] = {}

    def check(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """The same by names in upper case. Raises Declined."""
        return {name.upper(): self._accepted(name, value) for name, value in values.items()}

    def _accepted(self, name: str, value: Value) -> Value:
        if name.upper() in self._setpoints.by_name:
            try:
                return self._setpoints.accepted(name.upper(), value)
            except ValueError as error:
                raise Declined(str(error)) from None
        point = self._points.get(name.upper())
        if point is None:
            raise Declined(f"{name} is not a writable SCADA point")
        if why := point.out_of_range(value):
            raise Declined(why)
        return value

    def check_again(self) -> None:
        """After an online change, which may have narrowed or removed a setpoint."""
        waiting, self._waiting = self._waiting, []
        for write in waiting:
            try:
                self._waiting.append(replace(write, values=self.check(write.values)))
            except Declined as why:
                _notify([write], str(why))

    def add(self, write: Write) -> None:
        if len(self._waiting) >= MAX_WAITING:
            raise Declined(f"{MAX_WAITING} writes are already waiting")
        self._waiting.append(write)

    def start(self, logic: WiredLogic, retained: Mapping[str, Value]) -> None:
        """A cold start: every point is at its safe value, or its retained one."""
        self._pulses.clear()
        self._ends_us.clear()
        for name, point in self._points.items():
            if name in logic.source_of:
                logic.give(name, point.safe)
        for name in retained_inputs(logic.site):
            logic.give(name, retained[logic.site.program.inputs[logic.source_of[name]].name])

    def give(self, logic: WiredLogic, now_us: int, link_us: int, *, reloading: bool = False) -> None:
        """Ends what has run out, then takes the writes that this scan can see without hiding another."""
        if not (self._waiting or self._pulses or self._ends_us):
            return
        # A pulse is over for a scan before the next begins, so that each is an edge.
        blocked, self._pulses = self._pulses, set()
        for name in [*blocked, *(name for name, end_us in self._ends_us.items() if end_us <= now_us)]:
            self._ends_us.pop(name, None)
            logic.give(name, self._points[name].safe)
        if reloading:  # the new logic's limits are to judge these
            blocked.update(self._setpoints.by_name)
        waiting, self._waiting = self._waiting, []
        taken: dict[str, Value] = {}
        for write in waiting:
            if write.deadline_us is not None and link_us > write.deadline_us:
                _notify([write], "it could not reach the scan in time")
            elif any(name in blocked or taken.get(name, new) != new for name, new in write.values.items()):
                self._waiting.append(write)
                blocked.update(write.values)  # later writes to these points keep their order
            elif write.only_if and (why := unmet_condition(write.only_if, logic)):
                _notify([write], why)
            else:
                self._apply(write, logic, now_us)
                taken |= write.values
                blocked |= self._pulses

    def _apply(self, write: Write, logic: WiredLogic, now_us: int) -> None:
        self._in_scan.append(write)
        for name, value in write.values.items():
            if name in self._setpoints.by_name:
                write.replaced[name] = logic.given(name)
            logic.give(name, value)
            if name in write.replaced:
                continue
            writable = self._points[name].point.writable
            assert writable
            if writable.mode == "pulse":
                self._pulses.add(name)
            elif writable.mode == "timed":
                self._ends_us[name] = now_us + writable.lasts_us

    def seen(self) -> None:
        """The scan was completed."""
        if self._in_scan:
            in_scan, self._in_scan = self._in_scan, []
            for write in in_scan:
                once_stored = write.done if write.replaced and write.awaits_disk else None
                if write.replaced:
                    self._setpoints.changed(write.replaced, write.values, write.by, once_stored)
                if not once_stored:
                    _notify([write], "")

    def decline_all(self, why: str) -> None:
        writes, self._in_scan, self._waiting = self._in_scan + self._waiting, [], []
        _notify(writes, why)

    def next_due(self, now_us: int) -> int | None:
        if self._waiting or self._pulses:
            return now_us
        return min(self._ends_us.values()) if self._ends_us else None


def unmet_condition(only_if: Mapping[str, Value], logic: WiredLogic) -> str:
    for name, value in only_if.items():
        if (slot := logic.site.program.signal(name)) is None:
            return f"no signal is named {name}"
        if (found := logic.engine.read(slot.index)) != value:
            return f"{NOT_MET}{slot.key} is {format_value(found, slot.type)}"
    return ""


def _notify(writes: list[Write], why: str) -> None:
    for write in writes:
        if write.done:
            write.done(why)
