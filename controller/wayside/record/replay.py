"""Gives a program the recorded inputs, scan by scan, and finds where it differs from the record."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from wayside.control.wired_logic import checked_scan
from wayside.engine.calls import Caller
from wayside.engine.compiled import Compiled, compile_engine
from wayside.engine.engine import Engine
from wayside.engine.state import EngineState, carried_image, cold_image
from wayside.files.values import ZERO, Type, Value
from wayside.logic.program import Program, Slot
from wayside.logic.steps import PythonCall, Step, slots_written
from wayside.record.cursor import Cursor, QuietScans, Scanned
from wayside.record.doubts import Doubts, doubts_of
from wayside.record.errors import RecordError
from wayside.record.program_snapshot import ProgramSnapshot, takes_bursts
from wayside.record.recorded_blocks import RecordedBlock


class Difference(NamedTuple):
    """A signal's two values have begun to differ or, if they are equal, agree again."""

    time_us: int
    slot: Slot
    recorded: Value
    replayed: Value


class FaultMismatch(NamedTuple):
    """Only the record or only the replay faulted. Nothing is compared until the next checkpoint."""

    time_us: int
    cause: str  # empty if it was the recorded one


@dataclass(frozen=True)
class _WithStandIns(Compiled):
    stand_in: Callable[[PythonCall, Caller], Caller]

    def caller(self, call: PythonCall) -> Caller:
        return self.stand_in(call, super().caller(call))


def _is_recorded(step: Step) -> bool:
    return isinstance(step, PythonCall) and isinstance(step.plugin, RecordedBlock)


class Replayer:
    """Runs one program over a record's segments.

    With `keeps_own_state` the engine is not set to each checkpoint, since other logic must go its own way.
    What depends on a value with a deadband is compared only in the scans that the record has exactly, from
    the recorded state. Other logic has no recorded state, so there it is not compared at all.
    """

    _cursor: Cursor

    def __init__(self, program: Program, compared: Iterable[Slot], keeps_own_state: bool) -> None:
        self.program, self._keeps_own_state = program, keeps_own_state
        self._wanted = [slot for slot in compared if slot.type is not Type.ARRAY]
        self._has_recorded_blocks = any(map(_is_recorded, program.steps))
        self._has_python_blocks = any(isinstance(step, PythonCall) for step in program.steps)
        compiled = compile_engine(program)
        stand_ins = _WithStandIns(
            compiled.codes, compiled.rungs, compiled.calls, self._stand_in, loops=compiled.loops
        )
        self._engine = Engine(program, compiled=stand_ins)
        self._recorded: ProgramSnapshot | None = None
        self._left: dict[int, Value] = {}  # the recorded retained values at the end of the last segment
        self._differing: set[int] = set()
        self._faulted = self._in_step = False
        self.doubts = Doubts()
        self._drifted: frozenset[int] = frozenset()  # in the last segment
        self.scans = self.exact_scans = 0  # the latter counts only where there are doubts
        self.lost_us: int | None = None  # from here to the segment's end a deadband let nothing be compared

    def follow(self, cursor: Cursor, until_us: int) -> Iterator[Difference | FaultMismatch]:
        self._cursor, self.lost_us = cursor, None
        if cursor.recorded is not self._recorded:
            self._wire(cursor.recorded)
        self._restore(cursor)
        for played in cursor.play(until_us):
            if self._faulted:
                continue
            if isinstance(played, QuietScans):
                yield from self._quiet(*played)
            elif isinstance(played, Scanned):
                yield from self._scan(played.now_us, played.failed)
        self._left, self._drifted = self._recorded_retained(cursor.signals.image), self.doubts.drifting

    def _wire(self, recorded: ProgramSnapshot) -> None:
        self._recorded, self._matches = recorded, recorded.matches(self.program)
        matches = self._matches
        for source in self.program.sources:
            if matches[source.slot] is None and source.default is None:
                raise RecordError(
                    f"the record has no {source.type} input {source.name}, and it has no default"
                )
        pinned = {each.name for each in self.program.setpoints if each.is_pinned and self._keeps_own_state}
        self._sources = [
            (None if it.name in pinned else matches[it.slot], it.default) for it in self.program.sources
        ]
        self._validities = [matches[each.validity] for each in self.program.inputs]
        self._given = {match for match, _ in self._sources}
        self.compared = [slot for slot in self._wanted if matches[slot.index] is not None]
        fed = zip(self.program.sources, self._sources, strict=True)
        given = {source.slot for source, (match, _) in fed if match is not None}
        calls = (step for step in self.program.steps if isinstance(step, PythonCall))
        given.update(
            slot for it in calls if takes_bursts(it) or _is_recorded(it) for slot in slots_written(it)
        )
        self.doubts = doubts_of(self.program, matches, recorded.deadbands.bands.keys(), given)
        self._all = self._paired(self.compared)
        self._sure = self._paired([slot for slot in self.compared if slot.index not in self.doubts.unsure])

    def _paired(self, slots: list[Slot]) -> tuple[list[Slot], list[int], list[int]]:
        """With their indices in the program and in the record."""
        return slots, [slot.index for slot in slots], [self._matches[slot.index] or 0 for slot in slots]

    def _restore(self, cursor: Cursor) -> None:
        checkpoint, slots = cursor.checkpoint, self.program.slots
        cold, retained = checkpoint.cause == "start", self._recorded_retained(checkpoint.image)
        unbroken = self._in_step and not cursor.after_gap
        if self._keeps_own_state and unbroken and not self._faulted:
            image = self._engine.image()
            if self._drifted:
                known = carried_image(slots, self._matches, checkpoint.image)
                image = [known[slot] if slot in self._drifted else value for slot, value in enumerate(image)]
            if cold:
                pairs = zip(slots, cold_image(slots), strict=True)
                image = [image[slot.index] if slot.retain else value for slot, value in pairs]
            # Only those that were set from outside the logic since the last segment.
            retained = {
                slot: value for slot, value in retained.items() if self._left.get(slot, value) != value
            }
        elif self._keeps_own_state and cold:
            image = cold_image(slots)
        else:
            image = carried_image(slots, self._matches, checkpoint.image)
        for slot, value in retained.items():
            image[slot] = value
        self._engine.restore(EngineState(image, checkpoint.scanned_us))
        self._faulted, self._in_step = False, cursor.live or cold or unbroken

    def _recorded_retained(self, image: Sequence[Value]) -> dict[int, Value]:
        pairs, omitted = (
            zip(self.program.slots, self._matches, strict=True),
            self._cursor.recorded.block_state,
        )
        return {
            slot.index: image[at]
            for slot, at in pairs
            if slot.retain and at is not None and at not in omitted
        }

    def _quiet(self, last_us: int, count: int, step_us: int) -> Iterator[Difference | FaultMismatch]:
        """A scan that changed nothing is repeated by those after it, until a timer is due."""
        engine, now_us = self._engine, last_us - (count - 1) * step_us
        while count and not self._faulted:
            yield from self._scan(now_us, failed=False)
            count, now_us = count - 1, now_us + step_us
            if count > 1 and not engine.changed and self._cursor.running.isdisjoint(self._given):
                due_us = engine.next_due()
                idle = (
                    count - 1 if due_us is None else max(0, min(count - 1, -((now_us - due_us) // step_us)))
                )
                count, now_us, self.scans = count - idle, now_us + idle * step_us, self.scans + idle
                engine.idle_until(now_us - step_us)

    def _scan(self, now_us: int, failed: bool) -> Iterator[Difference | FaultMismatch]:
        cursor, time_us = self._cursor, now_us + self._cursor.offset_us
        image, bursts = cursor.image_at(now_us), cursor.bursts.get(now_us)
        if bursts:
            image = [bursts.get(slot, value) for slot, value in enumerate(image)]
        values: list[Any] = [default if match is None else image[match] for match, default in self._sources]
        self.scans += 1
        valid = [match is None or bool(image[match]) for match in self._validities]
        is_sure = not self.doubts.unsure or self._makes_exact()
        cause = (checked_scan if is_sure else self.doubts.checked_scan)(self._engine, values, now_us, valid)
        if cause is None or (failed and not cause and not is_sure and self.doubts.may_fault):
            self._faulted, self.lost_us = True, time_us
            return
        if cause or failed:
            self._faulted = True
            # A recorded fault may have been that of a block which is not run.
            if not (failed and (cause or self._has_recorded_blocks or self.doubts.blocks)):
                yield FaultMismatch(time_us, cause)
            return
        compared, our_slots, their_slots = self._all if is_sure else self._sure
        replayed = list(map(self._engine.image().__getitem__, our_slots))
        recorded = list(map(image.__getitem__, their_slots))
        if self._differing or replayed != recorded:
            for slot, theirs, ours in zip(compared, recorded, replayed, strict=True):
                # A block's last digits depend on the processor and on numpy's release.
                if self._has_python_blocks and slot.type is Type.REAL and math.isclose(ours, theirs):
                    ours = theirs
                if (theirs != ours) != (slot.index in self._differing):
                    self._differing ^= {slot.index}
                    yield Difference(time_us, slot, theirs, ours)

    def _makes_exact(self) -> bool:
        """If the record has the scan at hand exactly, puts what has drifted back to where that scan began."""
        if self._keeps_own_state or not self._cursor.is_exact:
            return False
        signals, image = self._cursor.signals, self._engine.image()
        for slot in self.doubts.drifting:
            if (match := self._matches[slot]) is not None:
                image[slot] = signals.previous.get(match, signals.image[match])
        self._engine.restore(EngineState(image, self._engine.now_us))
        self.exact_scans += 1
        return True

    def _stand_in(self, call: PythonCall, real: Caller) -> Caller:
        """The block runs on the bursts that were kept. Elsewhere its recorded results stand.

        So they do if it depends on a value with a deadband, since only checkpoints hold its state.
        """
        bursts = [index for index, each in enumerate(call.inputs) if each.type is Type.ARRAY]
        made = [self.program.slots[slot] for slot in (*call.outputs, *call.state)]

        def run(now_us: int, inputs: tuple[Any, ...], state: tuple[Any, ...]) -> list[Any]:
            is_known = not _is_recorded(call) and call.target not in self.doubts.drifting
            if is_known and all(inputs[index] for index in bursts):
                return real(now_us, inputs, state)
            image, matches = self._cursor.image_at(now_us), self._matches
            return [
                ZERO[slot.type] if (match := matches[slot.index]) is None else image[match] for slot in made
            ]

        return run
