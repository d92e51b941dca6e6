"""Builds conditions in their shortest form, for logic that is to be printed or drawn.

Nested gates are flattened, and constants that decide nothing are dropped. An operand that could fault may
be dropped too, so ladders are not lowered with these.
"""

from collections.abc import Sequence
from typing import assert_never

from wayside.logic.build import FALSE, TRUE
from wayside.logic.expressions import (
    Apply,
    Chain,
    ChainLink,
    Constant,
    Elapsed,
    Expression,
    Read,
    SinceLastScan,
)
from wayside.logic.operator_table import BOOL, Op

_MAX_FACTORED_DEPTH = 24


def parts(term: Expression, op: Op) -> tuple[Expression, ...]:
    """Its operands if it applies `op`, and otherwise itself alone."""
    return term.operands if isinstance(term, Apply) and term.op is op else (term,)


def _gate(op: Op, neutral: Constant, terms: Sequence[Expression]) -> Expression:
    kept: list[Expression] = []
    for term in terms:
        if isinstance(term, Apply) and term.op is op:
            kept += term.operands
        elif not isinstance(term, Constant):
            kept.append(term)
        elif term != neutral:
            return term
    return Apply(BOOL, op, tuple(kept)) if len(kept) > 1 else kept[0] if kept else neutral


def every(*terms: Expression) -> Expression:
    return _gate(Op.AND, TRUE, terms)


def either(*terms: Expression) -> Expression:
    return _gate(Op.OR, FALSE, terms)


def negation(term: Expression) -> Expression:
    if isinstance(term, Constant):
        return Constant(BOOL, not term.value)
    return term.operands[0] if isinstance(term, Apply) and term.op is Op.NOT else Apply(BOOL, Op.NOT, (term,))


def select(condition: Expression, chosen: Expression, otherwise: Expression) -> Expression:
    if isinstance(condition, Constant):
        return chosen if condition.value else otherwise
    if isinstance(chosen, Apply) and chosen.op is Op.SELECT and chosen.operands[0] == condition:
        chosen = chosen.operands[1]
    if chosen == otherwise:
        return chosen
    if chosen.type is BOOL and isinstance(chosen, Constant):
        return either(condition, otherwise) if chosen.value else every(otherwise, negation(condition))
    if otherwise == FALSE:
        return every(condition, chosen)
    return Apply(chosen.type, Op.SELECT, (condition, chosen, otherwise))


def factored(branches: Sequence[Expression]) -> Expression:
    """Like `either`, but the terms with which several branches start are written once."""
    return _factored([parts(branch, Op.AND) for branch in branches], _MAX_FACTORED_DEPTH)


def _factored(paths: list[tuple[Expression, ...]], levels: int) -> Expression:
    if not levels or len(paths) == 1:
        return either(*(every(*path) for path in paths))
    if not all(paths):
        return TRUE
    by_first: dict[Expression, list[tuple[Expression, ...]]] = {}
    for path in paths:
        by_first.setdefault(path[0], []).append(path)
    branches = []
    for group in by_first.values():
        if len(group) == 1:
            branches.append(every(*group[0]))
            continue
        columns = zip(*group, strict=False)
        parted = (at for at, column in enumerate(columns) if column.count(column[0]) < len(column))
        shared = next(parted, min(map(len, group)))
        branches.append(every(*group[0][:shared], _factored([path[shared:] for path in group], levels - 1)))
    return either(*branches)


def with_operands(term: Expression, operands: Sequence[Expression]) -> Expression:
    """The same operation on other operands of the same types, simplified."""
    match term:
        case Apply(op=Op.AND):
            return every(*operands)
        case Apply(op=Op.OR):
            return either(*operands)
        case Apply(op=Op.NOT):
            return negation(*operands)
        case Apply(op=Op.SELECT):
            return select(*operands)
        case Apply():
            return Apply(term.type, term.op, tuple(operands))
        case Chain():
            pairs = zip(term.links, operands[1:], strict=True)
            return Chain(
                term.type, operands[0], tuple(ChainLink(old.sign, new, old.type) for old, new in pairs)
            )
        case Constant() | Read() | Elapsed() | SinceLastScan():
            return term
        case _:
            assert_never(term)
