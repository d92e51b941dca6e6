"""What the operators do to values. It folds constants, and the engine calls its rarer parts."""

import math
import operator
from collections.abc import Callable
from typing import Any, NoReturn

from wayside.files.quantities import MAX_INT
from wayside.files.values import Type, Value
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Op

MIN_INT = -MAX_INT - 1


def overflow() -> NoReturn:
    raise OverflowError("the result does not fit 64 bits")


def not_finite() -> NoReturn:
    raise OverflowError("the result is not a finite number")


def cause_of(error: ArithmeticError) -> str:
    return "division by zero" if isinstance(error, ZeroDivisionError) else str(error)


def rounded(number: float) -> int:
    """Halves go away from zero. Adding 0.5 first would misround the real just below it."""
    if not math.isfinite(number):
        not_finite()
    whole = int(number)
    if abs(number - whole) >= 0.5:
        whole += 1 if number > 0 else -1
    return whole if MIN_INT <= whole <= MAX_INT else overflow()


def fitted(number: Value, type: Type) -> Value:
    if type is Type.REAL:
        return number if math.isfinite(number) else not_finite()
    if isinstance(number, float):
        return rounded(number)
    return number if MIN_INT <= number <= MAX_INT else overflow()


SIGNS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
STRICT: dict[Op, Callable[..., Any]] = {
    Op.XOR: lambda *terms: sum(terms) % 2 == 1,
    Op.NOT: operator.not_,
    Op.AT_MOST_ONE: lambda *terms: sum(terms) <= 1,
    Op.LT: operator.lt,
    Op.LE: operator.le,
    Op.GT: operator.gt,
    Op.GE: operator.ge,
    Op.EQ: operator.eq,
    Op.NE: operator.ne,
    Op.NEGATE: operator.neg,
    Op.MIN: min,
    Op.MAX: max,
    Op.ABS: abs,
    Op.ROUND: rounded,
    Op.MOD: operator.mod,
    Op.REAL: float,
}


def evaluate(expression: Expression, look: Callable[[Expression], Value] | None = None) -> Value:
    """`look` gives the value of each slot or time that it reads. Raises ArithmeticError as a scan faults."""
    if isinstance(expression, Constant):
        return expression.value
    if isinstance(expression, Chain):
        result = evaluate(expression.first, look)
        for link in expression.links:
            result = fitted(SIGNS[link.sign](result, evaluate(link.operand, look)), link.type)
        return result
    if not isinstance(expression, Apply):
        assert look
        return look(expression)
    op, terms = expression.op, expression.operands
    if op is Op.SELECT:
        return evaluate(terms[1] if evaluate(terms[0], look) else terms[2], look)
    values = (evaluate(term, look) for term in terms)
    if op in (Op.AND, Op.OR):
        return (all if op is Op.AND else any)(values)
    return fitted(STRICT[op](*values), expression.type)
