"""The typed expression tree that every source language builds and every back end reads."""

from typing import assert_never

from wayside.files.nodes import lasting
from wayside.files.values import Type, Value
from wayside.logic.operator_table import OPERATORS
from wayside.logic.operator_table import Op as Op


@lasting
class Constant:
    """A value that is known before the first scan."""

    type: Type
    value: Value


@lasting
class Read:
    """The value that a slot has at this point of the scan."""

    type: Type
    slot: int


@lasting
class Apply:
    """An operator on operands that already have the types that it takes."""

    type: Type
    op: Op
    operands: tuple["Expression", ...]


@lasting
class ChainLink:
    """One step of a chain: the result so far, `sign`, `operand`, giving `type`.

    Beside a real, an int counts as a real. A duration scaled by a real, or divided, is rounded.
    """

    sign: str  # + - * /
    operand: "Expression"
    type: Type


@lasting
class Chain:
    """Arithmetic from left to right. It is flat so that a sum of thousands of terms is not deep."""

    type: Type
    first: "Expression"
    links: tuple[ChainLink, ...]


@lasting
class SinceLastScan:
    """The time since the last scan, which a ladder calls dt(). It is 0 in the first scan."""

    type: Type = Type.DURATION


@lasting
class Elapsed:
    """How long a clock has run: 0 while it is stopped."""

    clock: int
    type: Type = Type.DURATION


Expression = Constant | Read | Apply | Chain | SinceLastScan | Elapsed
_LEAVES = (Read, Constant, SinceLastScan, Elapsed)


def operands(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Apply):
        return expression.operands
    if isinstance(expression, Chain):
        return (expression.first, *(link.operand for link in expression.links))
    if isinstance(expression, _LEAVES):
        return ()
    assert_never(expression)


def can_fault(term: Expression) -> bool:
    if not isinstance(term, Apply):
        return isinstance(term, Chain)
    return OPERATORS[term.op].can_fault or any(map(can_fault, term.operands))


def slots_read(*roots: Expression) -> set[int]:
    found, pending = set(), list(roots)
    while pending:
        expression = pending.pop()
        if isinstance(expression, Read):
            found.add(expression.slot)
        elif isinstance(expression, Elapsed):
            found.add(expression.clock)
        else:
            pending += operands(expression)
    return found
