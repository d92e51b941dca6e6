"""Gives a program the recorded inputs, scan by scan, and tells where it parts from the record."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from wayside.engine.calls import Caller
from wayside.engine.compiled import Compiled, compile_engine
from wayside.engine.engine import Engine, ScanFault, State
from wayside.files.values import ZERO, Type, Value
from wayside.logic.program import Program, Slot
from wayside.logic.steps import Call
from wayside.record.edition import Edition, takes_bursts
from wayside.record.playhead import Playhead, Quiet, Scanned
from wayside.record.store import RecordError
from wayside.record.trail import cold_value


class Difference(NamedTuple):
    """The two have parted or, if they are equal, met again."""

    time_us: int
    slot: Slot
    recorded: Value
    replayed: Value


class Fault(NamedTuple):
    """Only one of the two faulted. Nothing is compared from here to the next checkpoint."""

    time_us: int
    cause: str  # empty if it was the recorded one


@dataclass(frozen=True)
class _WithStandIns(Compiled):
    stand_in: Callable[[Call, Caller], Caller]

    def caller(self, call: Call) -> Caller:
        real = super().caller(call)
        return self.stand_in(call, real) if takes_bursts(call) else real


class Replayer:
    """With `own_course` the engine keeps its state from stretch to stretch, as other logic must."""

    _head: Playhead

    def __init__(self, program: Program, compared: Iterable[Slot], own_course: bool) -> None:
        self.program, self._own_course = program, own_course
        self._wanted = [slot for slot in compared if slot.type is not Type.ARRAY]
        compiled = compile_engine(program)
        stand_ins = _WithStandIns(compiled.codes, compiled.rungs, compiled.calls, self._stand_in)
        self._engine = Engine(program, compiled=stand_ins)
        self._edition: Edition | None = None
        self._left: dict[str, Value] = {}  # the recorded retained values at the end of the last stretch
        self._apart: set[int] = set()
        self._faulted = self._in_step = False
        self.scans = 0

    def follow(self, head: Playhead, until_us: int) -> Iterator[Difference | Fault]:
        self._head = head
        if head.edition is not self._edition:
            self._wire(head.edition)
        self._take_up(head)
        for happening in head.play(until_us):
            if self._faulted:
                continue
            if isinstance(happening, Quiet):
                yield from self._quiet(*happening)
            elif isinstance(happening, Scanned):
                yield from self._scan(happening.now_us, happening.failed)
        self._left = self._recorded_retained(head.trail.image)

    def _wire(self, edition: Edition) -> None:
        self._edition, self._twins = edition, edition.twins(self.program)
        twins = self._twins
        for source in self.program.sources:
            if twins[source.slot] is None and source.default is None:
                raise RecordError(
                    f"the record has no {source.type} input {source.name}, and it has no default"
                )
        self._sources = [(twins[each.slot], each.default) for each in self.program.sources]
        self._validities = [twins[each.validity] for each in self.program.inputs]
        self._given = {twin for twin, _ in self._sources}
        self.compared = [slot for slot in self._wanted if twins[slot.index] is not None]
        self._ours = [slot.index for slot in self.compared]
        self._theirs = [twins[index] or 0 for index in self._ours]

    def _take_up(self, head: Playhead) -> None:
        checkpoint, slots = head.checkpoint, self.program.slots
        cold, retained = checkpoint.cause == "start", self._recorded_retained(checkpoint.image)
        if self._own_course and self._in_step and not (checkpoint.after_gap or self._faulted):
            values: dict[str, Any] = dict(self._engine.save().values)
            if cold:
                values = {slot.key: values[slot.key] if slot.retain else cold_value(slot) for slot in slots}
            values |= {key: value for key, value in retained.items() if self._left.get(key, value) != value}
        elif self._own_course and cold:
            values = {slot.key: cold_value(slot) for slot in slots} | retained
        else:
            values = self._from_image(checkpoint.image)
        self._engine.restore(State(values, checkpoint.scanned_us))
        self._faulted, self._in_step = (
            False,
            head.live or cold or (self._in_step and not checkpoint.after_gap),
        )

    def _from_image(self, image: list[Value]) -> dict[str, Any]:
        values: list[Any] = []
        for slot, twin in zip(self.program.slots, self._twins, strict=True):
            unknown = cold_value(slot) if slot.echoes is None else values[slot.echoes]
            values.append(unknown if twin is None else image[twin])
        return {slot.key: value for slot, value in zip(self.program.slots, values, strict=True)}

    def _recorded_retained(self, image: list[Value]) -> dict[str, Value]:
        pairs, workings = zip(self.program.slots, self._twins, strict=True), self._head.edition.workings
        return {
            slot.key: image[at] for slot, at in pairs if slot.retain and at is not None and at not in workings
        }

    def _quiet(self, last_us: int, count: int, step_us: int) -> Iterator[Difference | Fault]:
        """A scan that changed nothing is repeated by those after it, until a timer is due."""
        engine, now_us = self._engine, last_us - (count - 1) * step_us
        while count and not self._faulted:
            yield from self._scan(now_us, failed=False)
            count, now_us = count - 1, now_us + step_us
            if count > 1 and not engine.changed and self._head.running.isdisjoint(self._given):
                due_us = engine.next_due()
                idle = (
                    count - 1 if due_us is None else max(0, min(count - 1, -((now_us - due_us) // step_us)))
                )
                count, now_us, self.scans = count - idle, now_us + idle * step_us, self.scans + idle
                engine.idle_until(now_us - step_us)

    def _scan(self, now_us: int, failed: bool) -> Iterator[Difference | Fault]:
        head, time_us = self._head, now_us + self._head.offset_us
        image, bursts = head.image_at(now_us), head.bursts.get(now_us)
        if bursts:
            image = [bursts.get(slot, value) for slot, value in enumerate(image)]
        values: list[Any] = [default if twin is None else image[twin] for twin, default in self._sources]
        self.scans += 1
        cause = self._solve(values, now_us, [twin is None or bool(image[twin]) for twin in self._validities])
        if cause or failed:
            self._faulted = True
            if not (cause and failed):
                yield Fault(time_us, cause)
            return
        replayed = list(map(self._engine.image().__getitem__, self._ours))
        recorded = list(map(image.__getitem__, self._theirs))
        if self._apart or replayed != recorded:
            for slot, theirs, ours in zip(self.compared, recorded, replayed, strict=True):
                if (theirs != ours) != (slot.index in self._apart):
                    self._apart ^= {slot.index}
                    yield Difference(time_us, slot, theirs, ours)

    def _solve(self, values: list[Value], now_us: int, valid: list[bool]) -> str:
        try:
            self._engine.scan(values, now_us, valid)
        except ScanFault as fault:
            return str(fault)
        return "; ".join(
            f"{each.place}: invariant {each.name} is broken" for each in self._engine.broken()[:5]
        )

    def _stand_in(self, call: Call, real: Caller) -> Caller:
        """The block runs on the bursts that were kept. Elsewhere its recorded results stand."""
        bursts = [index for index, each in enumerate(call.inputs) if each.type is Type.ARRAY]
        made = [self.program.slots[slot] for slot in (*call.outputs, *call.state)]

        def run(now_us: int, inputs: tuple[Any, ...], state: tuple[Any, ...]) -> list[Any]:
            if all(inputs[index] for index in bursts):
                return real(now_us, inputs, state)
            image, twins = self._head.image_at(now_us), self._twins
            return [ZERO[slot.type] if (twin := twins[slot.index]) is None else image[twin] for slot in made]

        return run
