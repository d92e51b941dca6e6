"""One running instance of a Program."""

from collections.abc import Callable, Mapping, Sequence
from itertools import compress, repeat
from operator import is_not

from wayside.engine.compiled import Compiled, compile_engine
from wayside.engine.memory import Reader, RungFault
from wayside.engine.passes import StillMoving
from wayside.engine.state import EngineState, carried_image, cold_image, match_slots
from wayside.files.names import name_list
from wayside.files.quantities import MAX_INT
from wayside.files.values import Value
from wayside.logic.expressions import Constant, Read
from wayside.logic.program import SIGNAL_ROLES, TIMING_KEYS, Invariant, Program, Rung
from wayside.logic.steps import MAX_PASSES, Flash, Timer


class ScanFault(Exception):
    """A rung could not be evaluated. The engine is left as the last whole scan left it."""

    def __init__(self, rung: Rung, cause: str) -> None:
        super().__init__(rung, cause)
        self.rung, self.cause = rung, cause
        self.reached: Sequence[Value] = ()  # every slot, as far as the scan had got

    def __str__(self) -> str:
        return f"{self.rung.place}: fault in {self.rung.name}: {self.cause}"


class Unsettled(ScanFault):
    """The rungs of a settled ladder were still changing at the limit of passes. `relays` names them."""

    relays: tuple[str, ...] = ()


def _unsettled(program: Program, moving: StillMoving) -> Unsettled:
    slots = (program.slots[index] for index in moving.slots)
    names = [slot.key for slot in slots if slot.role in SIGNAL_ROLES]
    cause = f"the rungs do not settle in {MAX_PASSES} passes"
    if moving.for_good:
        cause += f": {name_list(names, 20)} buzz{'es' * (len(names) == 1)}"
    else:
        cause += ", since a change must pass too many contacts that read from below"
    fault = Unsettled(program.rungs[moving.rung], cause)
    fault.relays = tuple(names)
    return fault


class Engine:
    """A running program. `compiled` decides whether its steps run as Python or as machine code."""

    def __init__(
        self, program: Program, retained: Mapping[str, Value] | None = None, compiled: Compiled | None = None
    ) -> None:
        self.program = program
        self._memory = memory = (compiled or compile_engine(program)).memory(program)
        image = cold_image(program.slots)
        if retained:
            for slot in program.slots:
                if slot.retain and slot.key in retained:
                    image[slot.index] = retained[slot.key]
        memory.load(image)
        self.read: Callable[[int], Value] = memory.read
        self._now_us: int | None = None
        self.last_fault: ScanFault | None = None
        self._clocked = list(
            {step.clock: step for step in program.steps if isinstance(step, Timer | Flash)}.values()
        )
        self._clocks = memory.reader([step.clock for step in self._clocked])
        self._invariants = memory.reader([invariant.slot for invariant in program.invariants])
        self._assumptions = memory.reader([each.slot for each in program.assumptions])
        self._all_valid = [True] * len(program.inputs)
        self._source_count = len(program.sources)

    def scan(self, values: Sequence[Value], now_us: int, valid: Sequence[bool] | None = None) -> None:
        """Solves the rungs. `values` and `valid` follow `program.sources`, and have its types."""
        last_us = self._now_us
        if len(values) != self._source_count or (valid is not None and len(valid) < len(self._all_valid)):
            raise ValueError("a scan takes one value for each of the program's sources")
        dt_us = 0 if last_us is None else now_us - last_us
        if dt_us < 0:
            raise ValueError("time cannot run backwards")
        if now_us > MAX_INT:
            raise ValueError("the time does not fit 64 bits of microseconds")
        try:
            self._memory.scan(values, self._all_valid if valid is None else valid, now_us, dt_us)
        except RungFault as fault:
            raise self._noted(ScanFault(self.program.rungs[fault.rung], fault.cause)) from None
        except StillMoving as moving:
            raise self._noted(_unsettled(self.program, moving)) from None
        self._now_us = now_us

    def _noted(self, fault: ScanFault) -> ScanFault:
        self.last_fault, fault.reached = fault, self._memory.reached
        return fault

    @property
    def now_us(self) -> int | None:
        """The last scan's time."""
        return self._now_us

    def reader(self, slots: Sequence[int]) -> Reader:
        """Gives a function that reads these slots together, much faster than `read` does one by one."""
        return self._memory.reader(slots)

    def write(self, slot: int, value: Value) -> None:
        """Sets a rung's value between two scans, as a restart with that retained value would."""
        self._memory.write(slot, value)

    def image(self) -> list[Value]:
        """A copy of every slot, by index."""
        return self._memory.image()

    def image_before(self) -> list[Value]:
        """Every slot as the last whole scan found it."""
        return self._memory.image_before()

    @property
    def changed(self) -> bool:
        """Whether the last scan changed a slot. If not, the same inputs change none until `next_due`."""
        return self._memory.changed()

    def changes(self) -> list[tuple[int, Value]]:
        """The slots that the last scan changed, with their new values."""
        return self._memory.changes()

    def broken(self) -> list[Invariant]:
        holding = self._invariants()
        if all(holding):
            return []
        return [each for each, holds in zip(self.program.invariants, holding, strict=True) if not holds]

    def broken_assumptions(self) -> list[Invariant]:
        pairs = zip(self.program.assumptions, self._assumptions(), strict=True)
        return [each for each, holds in pairs if not holds]

    def next_due(self) -> int | None:
        """The first moment after the last scan at which time alone changes a relay."""
        clocks = self._clocks()
        if clocks.count(None) == len(clocks):
            return None
        running = compress(zip(self._clocked, clocks, strict=True), map(is_not, clocks, repeat(None)))
        moments = [moment for step, at in running if (moment := self._due(step, at)) is not None]
        return min(moments) if moments else None

    def idle_until(self, now_us: int) -> None:
        """Counts the idle scans up to this time as done, so that the next scan has its usual dt()."""
        self._now_us = now_us

    def save(self) -> EngineState:
        return EngineState(self.image(), self._now_us)

    def restore(self, state: EngineState) -> None:
        """Takes a state that an engine of the same program saved."""
        if len(state.image) != len(self.program.slots):
            raise ValueError("the state is from another program")
        self._memory.load(list(state.image))
        self._now_us = state.scanned_us

    def carry_over(self, old: "Engine") -> None:
        """Takes over from an engine of another program: slots of the same key and type keep their values."""
        slots = self.program.slots
        matches = match_slots(slots, old.program.slots)
        image = carried_image(slots, matches, old.image(), self.image())
        old_timers = {step.clock: step for step in old._clocked if isinstance(step, Timer)}
        for step in self._clocked:
            old_step = old_timers.get(matches[step.clock] or -1)
            if old_step and isinstance(step, Timer) and image[step.clock] is not None:
                # A running timer ends at the later of its old and new times.
                sooner_us = _delay(old_step.delay, old.read) - _delay(step.delay, image.__getitem__)
                image[step.clock] = min(image[step.clock] + max(0, sooner_us), MAX_INT)
                if isinstance(step.when, Read) and slots[step.when.slot].key.endswith(TIMING_KEYS):
                    image[step.when.slot] = True  # it is new if the change has put the relay on a loop
        self._memory.load(image)
        self._now_us = old._now_us

    def _due(self, step: Timer | Flash, started_us: int) -> int | None:
        if isinstance(step, Timer):
            return started_us + _delay(step.delay, self.read)
        on_us, off_us = _delay(step.on, self.read), _delay(step.off, self.read)
        if on_us <= 0 or off_us <= 0 or self._now_us is None:
            return None
        phase_us = (self._now_us - started_us) % (on_us + off_us)
        return self._now_us - phase_us + (on_us if phase_us < on_us else on_us + off_us)


def _delay(delay: Constant | Read, read: Callable[[int], Value]) -> int:
    return int(delay.value if isinstance(delay, Constant) else read(delay.slot))
