"""The typed expression tree that every source language builds and every back end reads."""

from enum import StrEnum

from wayside.files.nodes import lasting
from wayside.files.values import Type, Value


class Op(StrEnum):
    """Operands arrive converted: both have one type, except where a duration is scaled by a number."""

    OR = "or"  # any number of terms, stopping at the one that decides
    AND = "and"
    XOR = "xor"  # any number of terms
    NOT = "not"
    AT_MOST_ONE = "at_most_one"
    LT = "<"
    LE = "<="
    GT = ">"
    GE = ">="
    EQ = "=="
    NE = "!="
    NEGATE = "negate"
    MIN = "min"
    MAX = "max"
    ABS = "abs"
    ROUND = "round"  # halves away from zero
    MOD = "mod"  # takes the divisor's sign
    REAL = "real"  # an int as a real
    SELECT = "select"  # evaluates only the branch that it takes


@lasting
class Constant:
    type: Type
    value: Value


@lasting
class Read:
    type: Type
    slot: int


@lasting
class Apply:
    type: Type
    op: Op
    operands: tuple["Expression", ...]


@lasting
class Link:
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
    links: tuple[Link, ...]


@lasting
class SinceLastScan:
    """dt(): 0 in the first scan."""

    type: Type = Type.DURATION


@lasting
class Elapsed:
    """How long a clock has run: 0 while it is stopped."""

    clock: int
    type: Type = Type.DURATION


Expression = Constant | Read | Apply | Chain | SinceLastScan | Elapsed


def operands(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Apply):
        return expression.operands
    if isinstance(expression, Chain):
        return (expression.first, *(link.operand for link in expression.links))
    return ()


def can_fault(term: Expression) -> bool:
    if not isinstance(term, Apply):
        return isinstance(term, Chain)
    return term.op in (Op.NEGATE, Op.ABS, Op.ROUND, Op.MOD) or any(map(can_fault, term.operands))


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
