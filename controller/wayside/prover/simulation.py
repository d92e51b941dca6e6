"""Works a model out on given inputs, to guess which of its memories are always equal."""

import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from wayside.logic.program import Input
from wayside.prover.model import SINCE_LAST_SCAN, Model
from wayside.prover.replay import Rig
from wayside.prover.scan import validity_name, value_name
from wayside.prover.terms import Kind, Node, Sort, stand_in
from wayside.prover.wandering import random_run
from wayside.trace.stimulus import Moment

_MAX_RUNS = 24
_MAX_WORK = 50_000  # terms times runs
_MEANINGS: dict[Kind, Callable[..., Any]] = {
    Kind.CONSTANT: lambda value: value,
    Kind.NOT: lambda _, term: not term,
    Kind.AND: lambda _, *terms: all(terms),
    Kind.IF: lambda _, condition, chosen, otherwise: chosen if condition else otherwise,
    Kind.EQUAL: lambda _, left, right: left == right,
    Kind.AT_MOST: lambda _, left, right: left <= right,
    Kind.SUM: lambda _, left, right: left + right,
    Kind.SCALE: lambda factor, term: term * factor,
    Kind.MOD: lambda divisor, term: term % divisor,
    Kind.REAL: lambda _, term: term,
}


def simulate(
    model: Model,
    terms: Sequence[int],
    sources: Sequence[Input],
    moments: Iterable[Moment],
    free: Callable[[Node, list[Any]], Any],
) -> Iterator[dict[int, Any]]:
    """The values in each scan. `terms` are in order, and hold all that they read."""
    nodes, memories, last_us = model.graph.nodes, model.memories, 0
    kept: dict[int, Any] = {}
    for now_us, inputs, valid, restart in moments:
        given: dict[str, Any] = {SINCE_LAST_SCAN: now_us - last_us}
        for source, value, is_valid in zip(sources, inputs, valid, strict=True):
            given[value_name(source.name)] = stand_in(value, source.type)
            given[validity_name(source.name)] = is_valid
        if restart:
            kept = {term: value for term, value in kept.items() if memories[term].retain}
        values: dict[int, Any] = {}
        for term in terms:
            node = nodes[term]
            operands = [values[each] for each in node.operands]
            if node.kind is Kind.MEMORY:
                result = kept.get(term, nodes[memories[term].initial].data)
            elif node.kind is Kind.GIVEN:
                result = given[node.data[0]]
            elif node.kind is Kind.FREE:
                result = free(node, operands)
            else:
                result = _MEANINGS[node.kind](node.data, *operands)
            values[term] = Fraction(result) if node.sort is Sort.REAL else result
        kept, last_us = {term: values[memories[term].after] for term in terms if term in memories}, now_us
        yield values


def histories(model: Model, terms: Sequence[int], rig: Rig) -> dict[int, Hashable]:
    """What each memory among the terms held in some random runs, if it ever changed."""
    chance, held = random.Random(0), {term: list[Any]() for term in terms if term in model.memories}
    for _ in range(min(_MAX_RUNS, _MAX_WORK // len(terms))):
        for values in simulate(model, terms, rig.sources, random_run(rig, chance), _arbitrary):
            for term, history in held.items():
                history.append(values[term])
    return {term: tuple(history) for term, history in held.items() if len(set(history)) > 1}


def _arbitrary(node: Node, operands: list[Any]) -> int:
    return hash(tuple(sorted(operands))) % (2 if node.sort is Sort.BOOL else 7)
