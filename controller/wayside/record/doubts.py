"""What a replay cannot know, since the record has some values only within a deadband."""

from collections.abc import Set
from typing import NamedTuple

from wayside.control.wired_logic import broken_text
from wayside.engine.engine import Engine, ScanFault
from wayside.engine.state import Matches
from wayside.files.values import Value
from wayside.logic.dependencies import cone, feeds, reverse
from wayside.logic.expressions import can_fault
from wayside.logic.program import Program, Role
from wayside.logic.steps import Assign, PythonCall, Step, expressions, slots_written


class Doubts(NamedTuple):
    """By the slots of the program that is replayed."""

    drifting: frozenset[int] = frozenset()  # these may come out otherwise than the true inputs made them
    unsure: frozenset[int] = frozenset()  # those, and the ones that the record has only roughly
    rungs: frozenset[str] = frozenset()  # that write drifting slots
    may_fault: frozenset[str] = frozenset()  # those of them in which a true value might have made a fault
    blocks: frozenset[str] = frozenset()  # the Python blocks among them, whose state is not known

    def checked_scan(self, engine: Engine, values: list[Value], now_us: int, valid: list[bool]) -> str | None:
        """What is wrong whatever was left out, or nothing. None if a rung faults that may not have."""
        try:
            engine.scan(values, now_us, valid)
        except ScanFault as fault:
            return None if fault.rung.name in self.rungs else str(fault)
        return broken_text([each for each in engine.broken() if each.slot not in self.drifting])


def doubts_of(program: Program, matches: Matches, thinned: Set[int], given: Set[int]) -> Doubts:
    """`thinned` are the record's slots. `given` are the program's that a replay takes from the record."""
    rough = {slot for slot, match in enumerate(matches) if match in thinned}
    if not rough:
        return Doubts()
    drifting = frozenset(cone(reverse(feeds(program.steps)), rough & given))
    steps = [(program.rungs[it.rung].name, it) for it in program.steps if drifting & set(slots_written(it))]
    return Doubts(
        drifting,
        drifting | rough,
        frozenset(name for name, _ in steps),
        frozenset(name for name, step in steps if _may_fault(program, step)),
        frozenset(name for name, step in steps if isinstance(step, PythonCall)),
    )


def _may_fault(program: Program, step: Step) -> bool:
    if isinstance(step, PythonCall) or program.slots[step.target].role is Role.INVARIANT:
        return True
    is_caught = isinstance(step, Assign) and step.on_error is not None and not can_fault(step.on_error)
    return not is_caught and any(map(can_fault, expressions(step)))
