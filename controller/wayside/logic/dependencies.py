"""Which slots feed which."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from wayside.logic.expressions import slots_read
from wayside.logic.steps import Step, expressions, slots_written

T = TypeVar("T")


def feeds(steps: Iterable[Step]) -> dict[int, set[int]]:
    """For each slot that a step writes, the slots on which its value depends directly."""
    found: dict[int, set[int]] = {}
    for step in steps:
        written = slots_written(step)
        sources = slots_read(*expressions(step)).union(written)
        for slot in written:
            found.setdefault(slot, set()).update(sources)
    return found


def cone(fed_by: Mapping[int, set[int]], roots: Iterable[int]) -> set[int]:
    """The roots and every slot that can affect them, in this scan or a later one."""
    return reachable(roots, lambda slot: fed_by.get(slot, ()))


def reachable(roots: Iterable[T], following: Callable[[T], Iterable[T]]) -> set[T]:
    """The roots, and all that `following` leads to from them in any number of steps."""
    found = set(roots)
    pending = list(found)
    while pending:
        fresh = set(following(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found
