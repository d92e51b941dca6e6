"""Encodes one scan of a Program, step by step, into a transition system."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple, assert_never

from wayside.files.names import block_of
from wayside.files.tables import Table
from wayside.files.values import Type
from wayside.logic.expressions import Elapsed, Read, SinceLastScan, slots_read
from wayside.logic.program import Program, Slot
from wayside.logic.ranges import settable_delays
from wayside.logic.setpoint import Setpoint
from wayside.logic.steps import MAX_PASSES, Assign, Flash, PythonCall, Step, Timer, expressions, slots_written
from wayside.logic.syntax import room_to_recurse
from wayside.prover.formulas import ExpressionEncoder
from wayside.prover.integer_formulas import wrapped_range
from wayside.prover.model import Constraint, Part, StateVariable, TransitionSystem
from wayside.prover.terms import FALSE, TRUE, Domain, Sort, TermKind, sort_of


def value_name(source: str) -> str:
    return source.casefold()


def validity_name(source: str) -> str:
    return f"{source.casefold()}:valid"


class StateName(NamedTuple):
    """What a state variable keeps. It goes by the slot's index, so no choice of names can join two."""

    side: int
    slot: int
    detail: str = ""  # for a slot that needs more than one


@dataclass
class SymbolicScan:
    """The terms for one scan of a program. Two programs in one model share inputs of the same name."""

    program: Program
    side: int  # which of the model's programs it is
    values: dict[int, int] = field(default_factory=dict)  # by slot, as the scan ends
    states: dict[str, int] = field(default_factory=dict)  # by a key that survives an edit of the ladder
    faults: dict[int, int] = field(default_factory=dict)  # by rung
    abstracted: dict[int, str] = field(default_factory=dict)  # by rung: what is not modelled exactly
    unsettled: dict[int, int] = field(default_factory=dict)  # by rung: the last pass still changes it
    ends: int = TRUE  # this transition ends a scan

    def part(self, rung: int) -> Part:
        block = block_of(self.program.rungs[rung].name) if self.program.rungs else ""
        return (self.side, block or rung)

    def renumbered(self, new_terms: list[int]) -> "SymbolicScan":
        return replace(
            self,
            values={slot: new_terms[term] for slot, term in self.values.items()},
            states={key: new_terms[term] for key, term in self.states.items()},
            faults={rung: new_terms[term] for rung, term in self.faults.items()},
            unsettled={rung: new_terms[term] for rung, term in self.unsettled.items()},
            ends=new_terms[self.ends],
        )


def add_scan(
    model: TransitionSystem,
    program: Program,
    side: int = 0,
    lagging: Iterable[Slot] = (),
    passes: int = MAX_PASSES,
) -> SymbolicScan:
    """`lagging` are the retained numbers that a restart may set back to those of an earlier scan.

    A loop is unrolled to `passes`. The model then lacks the scans that need more.
    """
    scan = SymbolicScan(program, side)
    with room_to_recurse():
        StepEncoder(model, scan, {slot.index for slot in lagging}, passes).run()
    return scan


class _StoredCopy(NamedTuple):
    """The terms that let one retained number lag."""

    state: int  # the value that was last stored
    at_start: int  # what a scan begins with: that value after a restart, or else what the last scan left


class StepEncoder:
    """Adds the terms of one program's scan to a model."""

    def __init__(self, model: TransitionSystem, scan: SymbolicScan, lagging: set[int], passes: int) -> None:
        self.model, self.graph, self.scan, self.program = model, model.graph, scan, scan.program
        self.expressions = ExpressionEncoder(self.graph, self._read, self._note_abstracted)
        self.encode = self.expressions.encode
        # A settled ladder has two steps for one timer, and they count as one writer.
        timers = {step.clock: step for step in self.program.steps if isinstance(step, Timer)}
        steps = [*timers.values(), *(step for step in self.program.steps if not isinstance(step, Timer))]
        self.writers = Counter(slot for step in steps for slot in slots_written(step))
        self.carried: dict[int, int] = {}  # the state variable of each slot that is read before it is written
        self.lagging, self.passes = lagging, passes
        self.stored: dict[int, _StoredCopy] = {}  # for each of those slots that lags
        self.elapsed: dict[int, int] = {}  # by clock
        self.ran_on: dict[int, int] = {}  # by clock: it has not stopped since the last scan
        self.last_writer: dict[int, int] = {}  # the rung, by slot
        self.delays = settable_delays(self.program)
        self.rung = 0

    def run(self) -> None:
        self._declare_inputs()
        for steps, loop in self.program.stretches():
            (self._add_loop if loop else self._add_steps)(steps)
        self._add_states()

    @contextmanager
    def _within(self, rung: int) -> Iterator[Part]:
        """The terms that are built meanwhile join that rung's part."""
        self.rung, self.graph.touched = rung, set()
        yield (part := self.scan.part(rung))
        self.model.add_to_part(part, filter(self._belongs_to_step, self.graph.touched))

    def _add_steps(self, steps: Iterable[Step]) -> None:
        faults = self.scan.faults
        for step in steps:
            with self._within(step.rung):
                if (fault := self._step(step)) != FALSE:
                    faults[step.rung] = self.graph.any_of(faults.get(step.rung, FALSE), fault)
            self.last_writer |= dict.fromkeys(slots_written(step), step.rung)

    def _add_loop(self, steps: Sequence[Step]) -> None:
        graph, values, unsettled = self.graph, self.scan.values, self.scan.unsettled
        rungs = {step.target: step.rung for step in steps}
        reads = [list(slots_read(*expressions(step))) for step in steps]
        last_read: list[list[int | None] | None] = [None] * len(steps)
        for _ in range(self.passes):
            before = {slot: self._slot(slot) for slot in rungs}
            for at, step in enumerate(steps):
                if last_read[at] != (read := [values.get(slot) for slot in reads[at]]):
                    last_read[at] = read
                    self._add_steps([step])
            if all(values[slot] == term for slot, term in before.items()):
                return
        for slot, rung in rungs.items():
            with self._within(rung) as part:
                if (stays := graph.equal(before[slot], values[slot])) != TRUE:
                    self.model.constraints.append(Constraint(stays, part))
                    unsettled[rung] = graph.any_of(unsettled.get(rung, FALSE), graph.negation(stays))

    def _add_states(self) -> None:
        graph, scan, last_writer = self.graph, self.scan, self.last_writer
        for index, term in self.carried.items():
            slot = self.program.slots[index]
            initial = graph.literal(slot.initial, slot.type)
            self.model.states[term] = StateVariable(initial, scan.values[index], slot.retain)
            terms = [term]
            if copy := self.stored.get(index):
                next_stored = graph.select(self.model.numbers_lost, copy.state, scan.values[index])
                self.model.states[copy.state] = StateVariable(initial, next_stored, retain=True)
                terms += [*copy, next_stored]
            if index in last_writer and slot.type is Type.INT:
                self._state_range(
                    last_writer[index], [term, copy.state] if copy else [term], [initial, scan.values[index]]
                )
            if index in last_writer and index != self.program.first_scan:  # which every slice keeps
                self.model.add_to_part(scan.part(last_writer[index]), terms)

    def _state_range(self, rung: int, states: list[int], values: list[int]) -> None:
        """A number that wraps stays in its range. The solvers are slow to find that out by themselves."""
        if ends := wrapped_range(self.graph, values, states):
            with self._within(rung) as part:
                within = self.graph.all_of(*(self.graph.between(ends[0], each, ends[1]) for each in states))
                self.model.constraints.append(Constraint(within, part, within))

    def _belongs_to_step(self, term: int) -> bool:
        """A slot's state variable belongs to the rung that writes the slot, which may come later."""
        return self.graph.nodes[term].kind is not TermKind.STATE or term in self.model.states

    def _declare_inputs(self) -> None:
        variable, values = self.graph.variable, self.scan.values
        for each in self.program.sources:
            domain = Domain.INT64 if each.type in (Type.INT, Type.DURATION) else Domain.ANY
            values[each.slot] = variable(TermKind.INPUT, sort_of(each.type), value_name(each.name), domain)
        for each in self.program.inputs:
            values[each.validity] = variable(TermKind.INPUT, Sort.BOOL, validity_name(each.name))
        setpoints = {each.name: each for each in self.program.setpoints}
        for each in (each for each in self.program.sources if each.name in setpoints):
            given = values[each.slot]
            values[each.validity] = TRUE  # first, since a closed loop's sources have one slot for both
            values[each.slot] = self._possible(setpoints[each.name], given)

    def _possible(self, setpoint: Setpoint, given: int) -> int:
        """`Setpoint.possible` as a term. Unlike a constraint, it leaves no run that cannot be played."""
        graph, value = self.graph, given
        if setpoint.is_pinned:
            return graph.literal(setpoint.default, setpoint.type)
        if setpoint.minimum is not None:
            low = graph.literal(setpoint.minimum, setpoint.type)
            value = graph.select(graph.at_most(low, given), value, low)
        if setpoint.maximum is not None:
            high = graph.literal(setpoint.maximum, setpoint.type)
            value = graph.select(graph.at_most(given, high), value, high)
        if setpoint.clamped(setpoint.default) != setpoint.default:
            default = graph.literal(setpoint.default, setpoint.type)
            value = graph.select(graph.equal(given, default), default, value)
        return value

    def _state(self, index: int, type: Type, detail: str = "", domain: Domain = Domain.ANY) -> int:
        name = StateName(self.scan.side, index, detail)
        term = self.graph.variable(TermKind.STATE, sort_of(type), name, domain)
        self.scan.states[f"{self.program.slots[index].key}{detail}".casefold()] = term
        return term

    def _slot(self, index: int) -> int:
        if index not in self.scan.values:
            slot = self.program.slots[index]
            self.scan.values[index] = self.carried[index] = self._state(index, slot.type)
            if index in self.lagging:
                self.scan.values[index] = self._add_stored_copy(slot).at_start
        return self.scan.values[index]

    def _add_stored_copy(self, slot: Slot) -> _StoredCopy:
        state, first_scan = self._state(slot.index, slot.type, ":stored"), self._slot(self.program.first_scan)
        at_start = self.graph.select(first_scan, state, self.carried[slot.index])
        self.graph.touched.discard(at_start)  # like a state variable, it belongs to the rung that writes it
        self.stored[slot.index] = _StoredCopy(state, at_start)
        return self.stored[slot.index]

    def _read(self, expression: Read | Elapsed | SinceLastScan) -> int:
        match expression:
            case Read():
                return self._slot(expression.slot)
            case Elapsed():
                return self.elapsed[expression.clock]
            case SinceLastScan():
                first_scan = self._slot(self.program.first_scan)
                return self.graph.select(first_scan, self.graph.constant(0), self.model.dt)
        assert_never(expression)

    def _note_abstracted(self, what: str) -> None:
        self.scan.abstracted.setdefault(self.rung, what)

    def _step(self, step: Step) -> int:
        """Returns the term that says that the step faults."""
        match step:
            case Assign():
                return self._assign(step)
            case Timer():
                return self._timer(step)
            case Flash():
                return self._flash(step)
            case PythonCall():
                return self._call(step)
        assert_never(step)

    def _call(self, step: PythonCall) -> int:
        """A Python block is an uninterpreted function of its inputs and state."""
        self._note_abstracted(f"the outputs of {step.block}")
        settings = tuple(
            (name, repr((value.columns, value.rows) if isinstance(value, Table) else value))
            for name, value in step.settings
        )
        block = (step.block, step.version, settings)
        arguments = [*(self.encode(each).value for each in step.inputs), *map(self._slot, step.state)]
        for position, index in enumerate(slots_written(step)):
            sort = sort_of(self.program.slots[index].type)
            self.scan.values[index] = self.graph.uninterpreted(sort, (block, position), *arguments)
        return self.graph.uninterpreted(Sort.BOOL, block, *arguments)

    def _assign(self, step: Assign) -> int:
        graph = self.graph
        value, faults = self.encode(step.value)
        if step.when is not None:
            when = self.encode(step.when)
            value = graph.select(when.value, value, self._slot(step.target))
            faults = graph.any_of(when.faults, graph.all_of(when.value, faults))
        if step.on_error is not None:
            fallback = self.encode(step.on_error)
            value, faults = graph.select(faults, fallback.value, value), graph.all_of(faults, fallback.faults)
        self.scan.values[step.target] = value
        return faults

    def _timer(self, step: Timer) -> int:
        graph, target = self.graph, self.program.slots[step.target]
        when, faults = self.encode(step.when)
        delay = self.encode(step.delay).value
        was_running, age = self._clock(step.clock)
        new_age, zero = graph.plus(age, self.model.dt), graph.constant(0)

        def has_run(length: int) -> int:
            return graph.select(was_running, graph.at_most(length, new_age), graph.at_most(length, zero))

        expired = has_run(delay)
        only_writer = self.writers[step.target] == 1
        if not only_writer or graph.value(delay) is None or target.retain or target.initial:
            expired = graph.any_of(self._slot(step.target), expired)  # the clock alone does not tell
        is_settable = step.clock in self.delays and graph.value(delay) is None
        if is_settable and only_writer and not (target.retain or target.initial):
            # The limits of a settable delay add nothing, but the Boolean circuits can only follow constants.
            least, most = (has_run(graph.literal(each, Type.DURATION)) for each in self.delays[step.clock])
            expired = graph.all_of(least, graph.any_of(most, expired))
        up = self.scan.values[step.target] = graph.all_of(when, expired)
        timing = graph.all_of(when, graph.negation(up))
        # If nothing else drops the relay its clock may run on, and timers of one condition then share it.
        self._run_clock(step.clock, when if only_writer else timing)
        self.elapsed[step.clock] = graph.select(graph.all_of(timing, was_running), new_age, zero)
        return faults

    def _flash(self, step: Flash) -> int:
        graph, zero = self.graph, self.graph.constant(0)
        when, faults = self.encode(step.when)
        on, off = self.encode(step.on).value, self.encode(step.off).value
        age = self.elapsed[step.clock] = self._run_clock(step.clock, when)
        lit = graph.below(self.expressions.remainder(age, graph.plus(on, off)), on)
        lit = graph.any_of(graph.at_most(off, zero), lit)
        self.scan.values[step.target] = graph.all_of(when, graph.below(zero, on), lit)
        return faults

    def _clock(self, clock: int) -> tuple[int, int]:
        """Whether it has run on since the last scan, and for how long it had run by that scan."""
        was_running = self._state(clock, Type.BOOL, ":running")
        return self.ran_on.get(clock, was_running), self._state(clock, Type.DURATION, domain=Domain.NATURAL)

    def _run_clock(self, clock: int, running: int) -> int:
        """Returns how long it has run by this scan."""
        graph, zero = self.graph, self.graph.constant(0)
        was_running, age = self._clock(clock)
        self.ran_on[clock] = graph.all_of(running, was_running)
        next_age = graph.select(self.ran_on[clock], graph.plus(age, self.model.dt), zero)
        self.model.states[self._state(clock, Type.BOOL, ":running")] = StateVariable(FALSE, running)
        self.model.states[age] = StateVariable(zero, next_age)
        return next_age
