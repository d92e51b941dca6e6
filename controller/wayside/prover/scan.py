"""One scan of a Program, step by step, as terms of a Model."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import assert_never

from wayside.files.tables import Table
from wayside.files.values import Type
from wayside.logic.expressions import Elapsed, Expression, Read, SinceLastScan
from wayside.logic.program import Program
from wayside.logic.steps import Assign, Call, Flash, Step, Timer, slots_written
from wayside.logic.syntax import room_to_recurse
from wayside.prover.formulas import Formulas
from wayside.prover.model import Memory, Model, Part
from wayside.prover.terms import FALSE, Kind, Range, Sort, sort_of


def value_name(source: str) -> str:
    return source.casefold()


def validity_name(source: str) -> str:
    return f"{source.casefold()}:valid"


@dataclass
class Scan:
    """`side` tells apart two programs in one model. They share the inputs of the same name."""

    program: Program
    side: str = ""
    values: dict[int, int] = field(default_factory=dict)  # by slot, as the scan ends
    memories: dict[str, int] = field(default_factory=dict)  # by a key that survives an edit
    faults: dict[int, int] = field(default_factory=dict)  # by rung
    freed: dict[int, str] = field(default_factory=dict)  # by rung: what of it is not modelled

    def part(self, rung: int) -> Part:
        block = self.program.rungs[rung].name.rpartition(".")[0] if self.program.rungs else ""
        return (self.side, block or rung)

    def rewritten(self, images: list[int]) -> "Scan":
        return replace(
            self,
            values={slot: images[term] for slot, term in self.values.items()},
            memories={key: images[term] for key, term in self.memories.items()},
            faults={rung: images[term] for rung, term in self.faults.items()},
        )


def add_scan(model: Model, program: Program, side: str = "") -> Scan:
    scan = Scan(program, side)
    with room_to_recurse():
        _Stepper(model, scan).run()
    return scan


class _Stepper:
    def __init__(self, model: Model, scan: Scan) -> None:
        self.model, self.graph, self.scan, self.program = model, model.graph, scan, scan.program
        self.formulas = Formulas(self.graph, self._leaf, self._freed)
        self.writers = Counter(slot for step in self.program.steps for slot in slots_written(step))
        self.remembered: dict[int, int] = {}  # by slot
        self.elapsed: dict[int, int] = {}  # by clock
        self.rung = 0

    def run(self) -> None:
        self._take_inputs()
        graph, scan, writer = self.graph, self.scan, dict[int, int]()
        for step in self.program.steps:
            self.rung, graph.touched = step.rung, set()
            faults = self._step(step)
            if faults != FALSE:
                scan.faults[step.rung] = graph.either(scan.faults.get(step.rung, FALSE), faults)
            self.model.give(scan.part(step.rung), graph.touched - self._others_memories(graph.touched))
            writer |= dict.fromkeys(slots_written(step), step.rung)
        for index, term in self.remembered.items():
            slot = self.program.slots[index]
            initial = graph.literal(slot.initial, slot.type)
            self.model.memories[term] = Memory(initial, scan.values[index], slot.retain)
            if index in writer and index != self.program.first_scan:  # which every slice keeps
                self.model.give(scan.part(writer[index]), [term])

    def _others_memories(self, terms: set[int]) -> set[int]:
        """A slot's memory belongs to the rung that writes it, which may come later."""
        nodes = self.graph.nodes
        return {term for term in terms if nodes[term].kind is Kind.MEMORY and term not in self.model.memories}

    def _take_inputs(self) -> None:
        graph, values = self.graph, self.scan.values
        for source in self.program.sources:
            range = Range.WORD if source.type in (Type.INT, Type.DURATION) else Range.ANY
            values[source.slot] = graph.variable(
                Kind.GIVEN, sort_of(source.type), value_name(source.name), range
            )
        for source in self.program.inputs:
            values[source.validity] = graph.variable(Kind.GIVEN, Sort.BOOL, validity_name(source.name))

    def _memory(self, key: str, type: Type, range: Range = Range.ANY) -> int:
        term = self.graph.variable(Kind.MEMORY, sort_of(type), (self.scan.side, key), range)
        self.scan.memories[key.casefold()] = term
        return term

    def _read(self, index: int) -> int:
        if index not in self.scan.values:
            slot = self.program.slots[index]
            self.scan.values[index] = self.remembered[index] = self._memory(slot.key, slot.type)
        return self.scan.values[index]

    def _leaf(self, expression: Expression) -> int:
        if isinstance(expression, Read):
            return self._read(expression.slot)
        if isinstance(expression, Elapsed):
            return self.elapsed[expression.clock]
        assert isinstance(expression, SinceLastScan)
        return self.graph.select(self._read(self.program.first_scan), self.graph.constant(0), self.model.dt)

    def _freed(self, what: str) -> None:
        self.scan.freed.setdefault(self.rung, what)

    def _step(self, step: Step) -> int:
        """Gives the term that says that the step faults."""
        if isinstance(step, Assign):
            return self._assign(step)
        if isinstance(step, Timer):
            return self._timer(step)
        if isinstance(step, Flash):
            return self._flash(step)
        if isinstance(step, Call):
            return self._call(step)
        assert_never(step)

    def _call(self, step: Call) -> int:
        """All that is known of a Python block is that two alike, given the same, do the same."""
        self._freed(f"the outputs of {step.block}")
        settings = tuple(
            (name, repr((value.columns, value.rows) if isinstance(value, Table) else value))
            for name, value in step.settings
        )
        block = (step.block, step.version, settings)
        given = [*(self.formulas.of(each).value for each in step.inputs), *map(self._read, step.state)]
        for position, index in enumerate(slots_written(step)):
            sort = sort_of(self.program.slots[index].type)
            self.scan.values[index] = self.graph.free(sort, (block, position), *given)
        return self.graph.free(Sort.BOOL, block, *given)

    def _assign(self, step: Assign) -> int:
        graph = self.graph
        value, faults = self.formulas.of(step.value)
        if step.when is not None:
            when = self.formulas.of(step.when)
            value = graph.select(when.value, value, self._read(step.target))
            faults = graph.either(when.faults, graph.every(when.value, faults))
        if step.on_error is not None:
            fallback = self.formulas.of(step.on_error)
            value, faults = graph.select(faults, fallback.value, value), graph.every(faults, fallback.faults)
        self.scan.values[step.target] = value
        return faults

    def _timer(self, step: Timer) -> int:
        graph, target = self.graph, self.program.slots[step.target]
        when, faults = self.formulas.of(step.when)
        delay = self.formulas.of(step.delay).value
        was_running, age = self._clock(step.clock)
        grown, zero = graph.plus(age, self.model.dt), graph.constant(0)
        over = graph.select(was_running, graph.at_most(delay, grown), graph.at_most(delay, zero))
        alone = self.writers[step.target] == 1
        if not alone or graph.value(delay) is None or target.retain or target.initial:
            over = graph.either(self._read(step.target), over)
        up = self.scan.values[step.target] = graph.every(when, over)
        timing = graph.every(when, graph.negation(up))
        # If nothing else drops the relay its clock may run on, and timers of one condition then share it.
        self._run_clock(step.clock, when if alone else timing)
        self.elapsed[step.clock] = graph.select(graph.every(timing, was_running), grown, zero)
        return faults

    def _flash(self, step: Flash) -> int:
        graph, zero = self.graph, self.graph.constant(0)
        when, faults = self.formulas.of(step.when)
        on, off = self.formulas.of(step.on).value, self.formulas.of(step.off).value
        age = self.elapsed[step.clock] = self._run_clock(step.clock, when)
        lit = graph.below(self.formulas.remainder(age, graph.plus(on, off)), on)
        lit = graph.either(graph.at_most(off, zero), lit)
        self.scan.values[step.target] = graph.every(when, graph.below(zero, on), lit)
        return faults

    def _clock(self, clock: int) -> tuple[int, int]:
        """Whether it ran in the last scan, and for how long it had run by then."""
        key = self.program.slots[clock].key
        return self._memory(f"{key}:running", Type.BOOL), self._memory(key, Type.DURATION, Range.NATURAL)

    def _run_clock(self, clock: int, running: int) -> int:
        graph, zero = self.graph, self.graph.constant(0)
        was_running, age = self._clock(clock)
        after = graph.select(graph.every(running, was_running), graph.plus(age, self.model.dt), zero)
        self.model.memories[was_running] = Memory(FALSE, running)
        self.model.memories[age] = Memory(zero, after)
        return after
