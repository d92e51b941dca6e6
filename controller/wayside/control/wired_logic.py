"""A site's engine, wired to what a scan is given and to the outputs."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from itertools import compress
from operator import ne

from wayside.control.failure import MAX_RUNGS
from wayside.control.retained import retained_slots
from wayside.control.status import Status
from wayside.engine.compiled import Compiled
from wayside.engine.engine import Engine, ScanFault
from wayside.engine.memory import Reader
from wayside.files.names import is_status
from wayside.files.values import ZERO, Value
from wayside.logic.own_alarms import ASSUMPTION
from wayside.logic.program import Alarm, Invariant, Program
from wayside.site.site import Site


def checked_scan(engine: Engine, values: list[Value], now_us: int, valid: list[bool]) -> str:
    """Scans, and says what is wrong and where; empty if the scan is sound."""
    try:
        engine.scan(values, now_us, valid)
    except ScanFault as fault:
        return str(fault)
    return broken_text(broken) if (broken := engine.broken()) else ""


def broken_text(broken: list[Invariant]) -> str:
    return "; ".join(f"{each.place}: invariant {each.name} is broken" for each in broken[:MAX_RUNGS])


def _alarm_of(assumption: Invariant, program: Program) -> Alarm:
    """It stands while the slot is false. Its name comes from the key, which no other assumption has."""
    name = "".join(program.slots[assumption.slot].key.rsplit(":assumed", 1))
    about = f"{assumption.place}: it is broken, so no proof covers this. {assumption.about}".strip()
    return Alarm(ASSUMPTION + name, assumption.slot, False, assumption.place, about)


class SlotWatch:
    """Finds the changes of a few slots, without a search through them all."""

    def __init__(self, engine: Engine, slots: list[int]) -> None:
        self._slots, self._read = slots, engine.reader(slots)
        self._values: tuple[Value, ...] | None = None

    def changes(self) -> list[tuple[int, Value]]:
        """Since the last call. The first gives every slot."""
        before, self._values = self._values, self._read()
        if self._values == before:
            return []
        pairs = zip(self._slots, self._values, strict=True)
        return list(pairs if before is None else compress(pairs, map(ne, self._values, before)))


class WiredLogic:
    """An engine with its inputs and outputs. A reset or a reload makes a new one.

    Building it does not read `status`, so another thread may do that while the old logic runs.
    """

    def __init__(self, site: Site, compiled: Compiled, status: Status, retained: Mapping[str, Value]) -> None:
        program = site.program
        self.site, self.compiled, self._status = site, compiled, status
        self.engine = Engine(program, retained, compiled)
        self.values = [ZERO[each.type] if each.default is None else each.default for each in program.sources]
        self.valid = [True] * len(self.values)
        self.source_of = {each.name.upper(): index for index, each in enumerate(program.inputs)}
        self._status_sources = [
            (index, each.name.upper()) for index, each in enumerate(program.status, len(program.inputs))
        ]
        self.device_sources = {
            device: [self.source_of[each.name.upper()] for each in wired.inputs]
            for device, wired in site.devices.items()
        }
        self._outputs = {
            device: self._reader_of([each.name for each in wired.outputs])
            for device, wired in site.devices.items()
        }
        written = [each.name for wired in site.devices.values() for each in wired.outputs]
        self.status_written = [name.upper() for name in written if is_status(name)]
        self.status_used = sorted({name for _, name in self._status_sources}.union(self.status_written))
        self.alarms = {alarm.slot: alarm for alarm in program.alarms}
        self.assumptions = {each.slot: _alarm_of(each, program) for each in program.assumptions}
        self.alarms |= self.assumptions
        self.retained = {slot.index: slot for slot in retained_slots(site)}

    def reader(self, name: str) -> Callable[[], Value]:
        """Raises KeyError."""
        if is_status(name):
            return partial(self._status.__getitem__, name.upper())
        slot = self.site.program.signal(name)
        if slot is None:
            raise KeyError(name)
        return partial(self.engine.read, slot.index)

    def _reader_of(self, names: list[str]) -> Reader:
        """SYS signals are read from the status, and not from the engine."""
        signals = (self.site.program.signal(name) for name in names if not is_status(name))
        if len(slots := [slot.index for slot in signals if slot]) == len(names):
            return self.engine.reader(slots)
        readers = list(map(self.reader, names))
        return lambda: tuple([read() for read in readers])

    @cached_property
    def watched(self) -> SlotWatch:
        """The slots on which the controller itself acts."""
        return SlotWatch(self.engine, sorted({*self.alarms, *self.retained}))

    def give(self, name: str, value: Value) -> None:
        self.values[self.source_of[name.upper()]] = value

    def given(self, name: str) -> Value:
        return self.values[self.source_of[name.upper()]]

    def outputs(self, device: str) -> tuple[Value, ...]:
        """In the order of the device's points. Only the gate lets them out."""
        return self._outputs[device]()

    def scan(self, now_us: int, forced: Mapping[str, Value]) -> str:
        """What is wrong, with its place; empty if the scan is sound."""
        for index, name in self._status_sources:
            self.values[index] = self._status[name]
        values, valid = self._given(forced)
        return checked_scan(self.engine, values, now_us, valid)

    def _given(self, forced: Mapping[str, Value]) -> tuple[list[Value], list[bool]]:
        """A force lies over its input, so the true value is there again the moment that it ends."""
        if not forced:
            return self.values, self.valid
        values, valid = self.values.copy(), self.valid.copy()
        for name, value in forced.items():
            values[self.source_of[name]], valid[self.source_of[name]] = value, True
        return values, valid

    def failed_scan_values(self, now_us: int, forced: Mapping[str, Value]) -> list[tuple[int, Value]]:
        """The slots of a scan that has just failed. If a rung faulted, there is only what it was given."""
        if self.engine.now_us == now_us:
            return list(enumerate(self.engine.image()))
        given = zip(self.site.program.sources, *self._given(forced), strict=True)
        return [pair for each, value, valid in given for pair in ((each.slot, value), (each.validity, valid))]

    def carry_over(self, old: "WiredLogic") -> None:
        """Takes over the state and the inputs of logic that has the same points."""
        self.engine.carry_over(old.engine)
        for device, sources in self.device_sources.items():
            for ours, theirs in zip(sources, old.device_sources[device], strict=True):
                self.values[ours], self.valid[ours] = old.values[theirs], old.valid[theirs]
        for each in self.site.scada:
            if each.point.writable and not is_status(each.name):
                self.give(each.name, old.given(each.name))
