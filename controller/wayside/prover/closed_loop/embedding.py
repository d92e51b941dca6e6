"""Puts a controller's program into a closed loop, where its power can fail while the rest goes on."""

from collections import Counter
from dataclasses import replace
from typing import assert_never

from wayside.files.values import ZERO, Type, Value
from wayside.logic.expressions import (
    Apply,
    Chain,
    Constant,
    Elapsed,
    Expression,
    Read,
    SinceLastScan,
    slots_read,
)
from wayside.logic.program import Input, Program, Role, Slot
from wayside.logic.steps import Assign, Flash, Loop, PythonCall, Step, Timer, expressions, slots_written
from wayside.logic.syntax import room_to_recurse
from wayside.prover.closed_loop.builder import Habit, LoopBuilder
from wayside.prover.closed_loop.conditions import all_of, not_, select
from wayside.trace.retained_numbers import lagging_numbers


class Embedded:
    """A scan with `off` up is none: it leaves the retained values as they were, and the rest as at a start.

    The program's own assumptions are not used, so they exclude no run.
    """

    def __init__(self, loop: LoopBuilder, program: Program, label: str) -> None:
        self.loop, self.program, self.label = loop, program, label
        self._prefix = f"{label}/" if label else ""
        self._offset, self._first_rung = len(loop.slots), len(loop.rungs)
        for slot in program.slots:
            moved = replace(slot, index=slot.index + self._offset, key=self._prefix + slot.key)
            loop.slots.append(replace(moved, role=_role(slot), retain=False, echoes=None))
        loop.rungs += (replace(rung, name=self._prefix + rung.name, contacts=()) for rung in program.rungs)
        loop.logic.update(range(self._first_rung, len(loop.rungs)))
        self.off = loop.choice(f"{self._prefix}controller off", Habit.RARELY)
        loop.everywhere |= {self.off.slot, program.first_scan + self._offset}
        self.free = {each.name.casefold(): each for each in program.sources}  # those that nothing drives
        self.usual: dict[str, tuple[Value, Habit]] = {}  # for some of those, what random runs should give
        self._kept: list[tuple[int, int, Expression]] = []  # slot, rung, and its value after a restart
        self.given: dict[str, Read] = {}  # after `scan`: the value of each of them

    def signal(self, name: str) -> Read:
        slot = self.program.signal(name)
        assert slot is not None
        return Read(slot.type, slot.index + self._offset)

    def drive(self, name: str, value: Expression, valid: Expression | None) -> None:
        """Gives an input its value for this scan."""
        source, rung = self.free.pop(name.casefold()), self.loop.rung(f"{self._prefix}{name} read")
        self.loop.steps.append(Assign(rung, source.slot + self._offset, value))
        if valid is not None:
            self.loop.steps.append(Assign(rung, source.validity + self._offset, valid))

    def _leave_free(self, source: Input) -> None:
        name, is_status = self._prefix + source.name, source in self.program.status
        usual = self.usual.get(source.name.casefold())
        is_rare = is_status or source.default is not None
        default, habit = usual or (source.default, Habit.RARE_LEVEL if is_rare else Habit.LEVEL)
        value = self.loop.source(f"{name} given", source.type, default or ZERO[source.type], habit)
        self.given[source.name] = value
        if setpoint := next((each for each in self.program.setpoints if each.name == source.name), None):
            self.loop.setpoints.append(replace(setpoint, name=self.loop.slots[value.slot].key))
            self.drive(source.name, value, None)
            return
        self.drive(
            source.name,
            value,
            None if is_status else not_(self.loop.choice(f"{name} not valid", Habit.RARELY)),
        )

    def scan(self) -> None:
        loop, program = self.loop, self.program
        for source in list(self.free.values()):
            self._leave_free(source)
        self._kept = [(at, rung, self._after_a_restart(at, rung)) for at, rung in self._carried().items()]
        with room_to_recurse():
            for steps, repeated in program.stretches():
                start = len(loop.steps)
                loop.steps += map(self._moved_step, steps)
                loop.loops += [Loop(start, len(loop.steps))] if repeated else []

    def end_scan(self) -> None:
        """Once the outputs have been read."""
        lagging = {slot.index for slot in lagging_numbers(self.program)}
        for index, rung, kept in self._kept:
            value = self._stored(index, rung) if index in lagging else kept
            self.loop.steps.append(Assign(rung, index + self._offset, value, when=self.off))

    def _carried(self) -> dict[int, int]:
        """The slots that a scan takes from the one before, each with the rung that writes it."""
        steps, slots = self.program.steps, self.program.slots
        read, writer = set[int](), dict[int, int]()
        timers = {step.target for step in steps if isinstance(step, Timer)}
        others = Counter(at for step in steps if not isinstance(step, Timer) for at in slots_written(step))
        for step in steps:
            needs = slots_read(*expressions(step))
            if not isinstance(step, Assign) or step.when is not None:
                needs.update(slots_written(step))
            read.update(each for each in needs if each not in writer)
            writer |= dict.fromkeys(slots_written(step), step.rung + self._first_rung)

        def stops_by_itself(index: int) -> bool:
            """No timer runs while the power is off."""
            slot = slots[index]
            is_plain = index in timers and not (others[index] or slot.retain or slot.initial)
            return is_plain or slot.role is Role.CLOCK

        return {at: writer[at] for at in sorted(read) if at in writer and not stops_by_itself(at)}

    def _after_a_restart(self, index: int, rung: int) -> Expression:
        slot = self.program.slots[index]
        if not slot.retain:
            return Constant(slot.type, slot.initial)
        kept = self.loop.slot(f"{self._prefix}{slot.key} retained", slot.type)
        self.loop.steps.append(Assign(rung, kept.slot, Read(slot.type, index + self._offset)))
        return kept

    def _stored(self, index: int, rung: int) -> Read:
        """A retained number goes back to that of some earlier scan."""
        slot, loop = self.program.slots[index], self.loop
        stored = loop.slot(f"{self._prefix}{slot.key} stored", slot.type, initial=slot.initial)
        lost = loop.choice(f"{self._prefix}{slot.key} not stored", Habit.RARELY)
        is_stored = all_of(not_(self.off), not_(lost))
        loop.steps.append(Assign(rung, stored.slot, Read(slot.type, index + self._offset), when=is_stored))
        return stored

    def _moved_step(self, step: Step) -> Step:
        rung, by, moved = step.rung + self._first_rung, self._offset, self._moved
        match step:
            case Assign():
                when, on_error = (each and moved(each) for each in (step.when, step.on_error))
                return Assign(rung, step.target + by, moved(step.value), when, on_error)
            case Timer():
                running = all_of(moved(step.when), not_(self.off))
                return Timer(rung, step.target + by, step.clock + by, running, self._plain(step.delay))
            case Flash():
                running, on, off = all_of(moved(step.when), not_(self.off)), step.on, step.off
                return Flash(
                    rung, step.target + by, step.clock + by, running, self._plain(on), self._plain(off)
                )
            case PythonCall():
                outputs, state = (tuple(at + by for at in each) for each in (step.outputs, step.state))
                inputs = tuple(map(self._plain, step.inputs))
                return replace(step, rung=rung, inputs=inputs, outputs=outputs, state=state)
        assert_never(step)

    def _plain(self, value: Constant | Read) -> Constant | Read:
        return Read(value.type, value.slot + self._offset) if isinstance(value, Read) else value

    def _moved(self, value: Expression) -> Expression:
        match value:
            case Read() | Constant():
                return self._plain(value)
            case Apply():
                return Apply(value.type, value.op, tuple(map(self._moved, value.operands)))
            case Chain():
                links = tuple(replace(link, operand=self._moved(link.operand)) for link in value.links)
                return Chain(value.type, self._moved(value.first), links)
            case Elapsed():
                return Elapsed(value.clock + self._offset)
            case SinceLastScan():
                first_scan = Read(Type.BOOL, self.program.first_scan + self._offset)
                return select(first_scan, Constant(Type.DURATION, 0), value)
        assert_never(value)


def _role(slot: Slot) -> Role:
    """Rungs give the inputs their values."""
    return Role.MEMORY if slot.role in (Role.INPUT, Role.STATUS, Role.VALIDITY) else slot.role
