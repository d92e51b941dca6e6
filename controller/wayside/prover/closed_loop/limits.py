"""Holds setpoints at their limits, since a run of the Boolean circuits has no numbers."""

from collections.abc import Iterator
from dataclasses import replace

from wayside.files.values import Type, Value
from wayside.logic.program import Program
from wayside.prover.replay import Harness
from wayside.trace.stimulus import Moment


def _trials(program: Program) -> list[dict[str, Value]]:
    """Values by name: all numbers at their min, all at their max, each alone at either, and the defaults."""
    numbers = [each for each in program.setpoints if each.type is not Type.BOOL and each.ends]
    defaults = {each.name: each.default for each in numbers}
    moved = [{each.name: each.ends[end] for each in numbers} for end in (0, -1)]
    moved += [{each.name: end} for each in numbers for end in each.ends]
    trials = (tuple((defaults | each).items()) for each in (*moved, {}))
    return [dict(each) for each in dict.fromkeys(trials) if each]


def pinned_programs(program: Program) -> list[Program]:
    """In each, the numbers among the setpoints have one value."""

    def pinned(values: dict[str, Value]) -> Program:
        setpoints = (it.pinned(values[it.name]) if it.name in values else it for it in program.setpoints)
        return replace(program, setpoints=tuple(setpoints))

    return list(map(pinned, _trials(program)))


def at_each_limit(harness: Harness, run: list[Moment]) -> Iterator[list[Moment]]:
    """The run with each such set of values, or as it is if there are none."""
    names = [each.name for each in harness.sources]
    for values in _trials(harness.programs[0]) or [{}]:
        yield [it._replace(values=tuple(map(values.get, names, it.values))) for it in run] if values else run
