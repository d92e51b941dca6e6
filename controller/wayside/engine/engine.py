"""One running instance of a Program."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import ne
from typing import Any

from wayside.engine.compiled import Compiled, compile_engine, faulting_rung
from wayside.files.values import Value
from wayside.language.arithmetic import cause_of
from wayside.language.program import Invariant, Program, Role, Rung
from wayside.language.steps import Constant, Flash, Read, Timer


class ScanFault(Exception):
    """A rung could not be worked out. The engine is left as the last whole scan left it."""

    def __init__(self, rung: Rung, cause: str) -> None:
        super().__init__(rung, cause)
        self.rung, self.cause = rung, cause

    def __str__(self) -> str:
        return f"{self.rung.place}: fault in {self.rung.name}: {self.cause}"


@dataclass(frozen=True)
class State:
    """All that an engine remembers."""

    values: Mapping[str, Value | None]  # by slot key; None is a stopped clock
    now_us: int | None  # the last scan's time


class Engine:
    def __init__(
        self, program: Program, retained: Mapping[str, Value] | None = None, compiled: Compiled | None = None
    ) -> None:
        self.program = program
        self._parts = (compiled or compile_engine(program)).parts()
        self._memory: list[Any] = [
            None if slot.role is Role.CLOCK else slot.initial for slot in program.slots
        ]
        if retained:
            for slot in program.slots:
                if slot.retain and slot.key in retained:
                    self._memory[slot.index] = retained[slot.key]
        self._before = self._memory
        self._now_us: int | None = None
        self._clocked = [step for step in program.steps if isinstance(step, Timer | Flash)]
        # The declared inputs have the first slots and their validity one run, so each takes one slice.
        count, first_validity = len(program.inputs), program.inputs[0].validity if program.inputs else 0
        self._validity = slice(first_validity, first_validity + count)
        self._all_valid = [True] * count
        self._status = list(enumerate((each.slot for each in program.status), count))

    def scan(self, values: Sequence[Value], now_us: int, valid: Sequence[bool] | None = None) -> None:
        """Solves every rung once. `values` and `valid` follow `program.sources`, and have its types."""
        count, last_us = len(self._all_valid), self._now_us
        if len(values) != count + len(self._status) or (valid is not None and len(valid) < count):
            raise ValueError("a scan takes one value for each of the program's sources")
        dt_us = 0 if last_us is None else now_us - last_us
        if dt_us < 0:
            raise ValueError("time cannot run backwards")
        memory = self._memory.copy()
        memory[:count] = values[:count]
        memory[self._validity] = self._all_valid if valid is None else valid[:count]
        for index, slot in self._status:
            memory[slot] = values[index]
        try:
            for part in self._parts:
                part(memory, now_us, dt_us)
        except ArithmeticError as error:
            raise ScanFault(self.program.rungs[faulting_rung(error.__traceback__)], cause_of(error)) from None
        self._before, self._memory, self._now_us = self._memory, memory, now_us

    @property
    def now_us(self) -> int | None:
        """The last scan's time."""
        return self._now_us

    def read(self, slot: int) -> Value:
        value: Value = self._memory[slot]
        return value

    def write(self, slot: int, value: Value) -> None:
        """Sets a rung's value between two scans, as a restart with that retained value would."""
        self._memory = self._memory.copy()
        self._memory[slot] = value

    def image(self) -> list[Value]:
        """A copy of every slot, by index."""
        return self._memory.copy()

    @property
    def changed(self) -> bool:
        """False if the last scan left all as it was. Scans like it then do too, until `next_due`."""
        return self._memory != self._before

    def changes(self) -> list[tuple[int, Value]]:
        """The slots that the last scan changed, with their new values."""
        if not self.changed:
            return []
        return list(compress(enumerate(self._memory), map(ne, self._memory, self._before)))

    def broken(self) -> list[Invariant]:
        memory = self._memory
        return [invariant for invariant in self.program.invariants if not memory[invariant.slot]]

    def next_due(self) -> int | None:
        """The first moment after the last scan at which time alone changes a relay."""
        memory = self._memory
        moments = [self._due(step) for step in self._clocked if memory[step.clock] is not None]
        return min((moment for moment in moments if moment is not None), default=None)

    def idle_until(self, now_us: int) -> None:
        """Counts the quiet scans up to this one as done, so that the next has its usual dt()."""
        self._now_us = now_us

    def save(self) -> State:
        return State({slot.key: self._memory[slot.index] for slot in self.program.slots}, self._now_us)

    def restore(self, state: State) -> None:
        """Takes a state that an engine of the same program saved."""
        if state.values.keys() != {slot.key for slot in self.program.slots}:
            raise ValueError("the state is from another program")
        self._before = self._memory = [state.values[slot.key] for slot in self.program.slots]
        self._now_us = state.now_us

    def carry_over(self, old: "Engine") -> None:
        """Goes on from an engine of another program: slots of the same key and type keep their values."""
        old_slots = {(slot.key.casefold(), slot.type): slot.index for slot in old.program.slots}
        twins = [old_slots.get((slot.key.casefold(), slot.type)) for slot in self.program.slots]
        memory = self._memory.copy()
        for slot, twin in zip(self.program.slots, twins, strict=True):
            if twin is not None:
                memory[slot.index] = old._memory[twin]
            elif slot.echoes is not None:  # or a new rose() would see an edge that never was
                memory[slot.index] = memory[slot.echoes]
        self._before, self._memory, self._now_us = memory, memory, old._now_us
        old_timers = {step.clock: step for step in old._clocked if isinstance(step, Timer)}
        for step in self._clocked:
            was = old_timers.get(twins[step.clock] or -1)
            if was and isinstance(step, Timer) and memory[step.clock] is not None:
                # A running timer ends at the later of its old and new times.
                memory[step.clock] += max(0, old._delay(was.delay) - self._delay(step.delay))

    def _delay(self, delay: Constant | Read) -> int:
        return int(delay.value if isinstance(delay, Constant) else self._memory[delay.slot])

    def _due(self, step: Timer | Flash) -> int | None:
        started_us: int = self._memory[step.clock]
        if isinstance(step, Timer):
            return started_us + self._delay(step.delay)
        on_us, off_us = self._delay(step.on), self._delay(step.off)
        if on_us <= 0 or off_us <= 0 or self._now_us is None:
            return None
        phase_us = (self._now_us - started_us) % (on_us + off_us)
        return self._now_us - phase_us + (on_us if phase_us < on_us else on_us + off_us)
