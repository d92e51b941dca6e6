"""Finds the controllers' timers that may be meant to outlast a time limit of the model.

A proof keeps track of which of such a pair started first. A pair too many costs a little time, and one too
few leaves a claim undecided. Neither can make a proof false.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from wayside.files.values import Value
from wayside.logic.expressions import Apply, Constant, Expression, Op, Read, slots_read
from wayside.logic.ranges import settable_delays
from wayside.logic.steps import Assign, Timer
from wayside.prover.closed_loop.builder import ClosedLoop

_RUNGS_FROM_AN_INPUT = 2
_RUNGS_TO_AN_OUTPUT = 2


class Race(NamedTuple):
    """Two clocks and a relay, as slots."""

    limit: int  # the model's clock
    timer: int  # a controller's
    about: int


def find_races(loop: ClosedLoop) -> list[Race]:
    steps = [step for step in loop.program.steps if step.rung in loop.logic]
    feeds: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by slot: what it reads, and how far that is
    for step in steps:
        if isinstance(step, Assign) and step.when is None:
            feeds[step.target] += ((each, not _is_a_copy(step.value)) for each in slots_read(step.value))

    def behind(slots: set[int], rungs: int) -> dict[int, int]:
        found = dict.fromkeys(slots, 0)
        for slot in (pending := list(slots)):
            for each, far in feeds.get(slot, ()):
                if found[slot] + far < found.get(each, rungs + 1):
                    found[each] = found[slot] + far
                    pending.append(each)
        return found

    readers: dict[int, list[tuple[Timer, int]]] = defaultdict(list)
    for step in (step for step in steps if isinstance(step, Timer)):
        for slot, far in behind(slots_read(step.when), _RUNGS_FROM_AN_INPUT).items():
            readers[slot].append((step, far))
    longest = {clock: ends[1] for clock, ends in settable_delays(loop.program).items()}
    races: list[Race] = []
    for timer, signal, about in loop.limits:
        near = [other for other, _ in readers[signal]]
        for slot in behind({signal}, _RUNGS_TO_AN_OUTPUT) if signal in feeds else ():
            near += (other for other, far in readers[slot] if not far and slot in feeds)
        races += (Race(timer.clock, other.clock, about) for other in near if _outlasts(other, timer, longest))
    return list(dict.fromkeys(races))


def _is_a_copy(value: Expression) -> bool:
    is_negation = isinstance(value, Apply) and value.op is Op.NOT
    return isinstance(value.operands[0] if isinstance(value, Apply) and is_negation else value, Read)


def _outlasts(timer: Timer, other: Timer, longest: Mapping[int, Value]) -> bool:
    """`longest` has the settable delays, by clock."""
    length = timer.delay.value if isinstance(timer.delay, Constant) else longest.get(timer.clock)
    return length is not None and isinstance(other.delay, Constant) and length >= other.delay.value
