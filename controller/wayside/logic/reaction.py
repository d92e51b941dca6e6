"""How many scans a change at an input may need to reach each output, timers aside."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from wayside.logic.expressions import slots_read
from wayside.logic.program import Program
from wayside.logic.steps import PythonCall, expressions, slots_written

# By source and target: whether the target sees the last scan's value.
Edges = Mapping[int, Mapping[int, bool]]


def reaction_scans(program: Program) -> dict[int, int]:
    """For each slot that an input can reach, a bound on the scans along any path that repeats no relay.

    A path takes one scan, and one more for each contact on it that reads the last scan's value.
    """
    edges = _edges(program)
    scans = {slot: 1 for each in program.sources for slot in (each.slot, each.validity)}
    for loop in _loops_in_order(edges, len(program.slots)):
        entering = [scans[slot] for slot in loop if slot in scans]
        if not entering:
            continue
        # Within a loop, a path can pass each late-read slot once.
        late = sum(any(late and target in loop for target, late in edges[slot].items()) for slot in loop)
        worst = max(entering) + late
        for slot in loop:
            scans[slot] = worst
            for target, is_late in edges[slot].items():
                if target not in loop:
                    scans[target] = max(scans.get(target, 0), worst + is_late)
    return scans


def _edges(program: Program) -> Edges:
    writers = {slot: (at, step.rung) for at, step in enumerate(program.steps) for slot in slots_written(step)}
    edges: dict[int, dict[int, bool]] = defaultdict(dict)
    for at, step in enumerate(program.steps):
        is_echo = program.slots[step.target].echoes is not None
        for source in slots_read(*expressions(step)) - {step.target}:
            written_at, rung = writers.get(source, (-1, -1))
            late = written_at >= at
            own_memory = late and rung == step.rung and not is_echo and program.slots[source].echoes is None
            if not own_memory:
                edges[source].update(
                    dict.fromkeys(step.outputs if isinstance(step, PythonCall) else [step.target], late)
                )
    return edges


def _loops_in_order(edges: Edges, count: int) -> Iterator[set[int]]:
    """Strongly connected sets, each before those that it feeds (Kosaraju, without recursion)."""
    finished, seen = [], set()
    sources: dict[int, list[int]] = defaultdict(list)
    for root in range(count):
        stack = [] if root in seen else [(root, iter(edges[root]))]
        seen.add(root)
        while stack:
            slot, targets = stack[-1]
            target = next(targets, None)
            if target is None:
                finished.append(stack.pop()[0])
                continue
            sources[target].append(slot)
            if target not in seen:
                seen.add(target)
                stack.append((target, iter(edges[target])))
    for root in reversed(finished):
        loop, pending = set(), [root]
        while pending:
            if (slot := pending.pop()) in seen:
                seen.remove(slot)
                loop.add(slot)
                pending += sources[slot]
        if loop:
            yield loop
