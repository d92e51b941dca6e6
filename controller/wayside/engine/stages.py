"""A scan's steps in another order, which brings together the relays that can be solved all at once.

Every step still reads what it would have read, and steps that can fault keep their order. So the values and
the first fault are those of the order in which they were written.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from wayside.engine.truth import Truth, truth_of
from wayside.logic.expressions import can_fault, slots_read
from wayside.logic.steps import Call, Step, expressions, slots_written

Tier = list[Truth]  # all of them read their contacts, and then all of them move


class Stage(NamedTuple):
    """The tiers in turn, and then the steps in turn."""

    tiers: list[Tier]
    steps: list[Step]


def in_stages(steps: Sequence[Step], least_in_a_tier: int) -> list[Stage]:
    stages = [Stage([], [])]
    for _, turn in sorted(_turns(steps).items()):
        tier = [truth for _, truth in turn if truth]
        if len(tier) < least_in_a_tier:
            stages[-1].steps.extend(step for step, _ in turn)
        elif stages[-1].steps:
            stages.append(Stage([tier], []))
        else:
            stages[-1].tiers.append(tier)
    return stages


def _turns(steps: Sequence[Step]) -> dict[int, list[tuple[Step, Truth | None]]]:
    """Each step at its earliest turn: an even one if it has a truth table, and else an odd one."""
    writers = Counter(slot for step in steps for slot in slots_written(step))
    turns = defaultdict(list)
    ready: dict[int, int] = defaultdict(int)  # by slot, the first turn that sees its latest value
    needed: dict[int, int] = defaultdict(int)  # and the last turn that has read it
    last_fallible = 0
    for step in steps:
        written = slots_written(step)
        # A tier keeps its own copy of its relays, so nothing else may move them.
        truth = truth_of(step) if writers[step.target] == 1 else None
        read = truth.contacts if truth else slots_read(*expressions(step))
        fallible = not truth and (isinstance(step, Call) or any(map(can_fault, expressions(step))))
        turn = max(
            last_fallible if fallible else 0,
            *map(ready.__getitem__, (*read, *written)),
            *map(needed.__getitem__, written),
        )
        turn = turn + turn % 2 if truth else turn | 1
        turns[turn].append((step, truth))
        for slot in read:
            if needed[slot] < turn:
                needed[slot] = turn
        for slot in written:
            ready[slot] = turn | 1
        if fallible:
            last_fallible = turn
    return turns
