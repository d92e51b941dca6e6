"""The value of an expression. Every back end must agree with it."""

from collections.abc import Callable
from typing import assert_never

from wayside.files.values import Value
from wayside.logic.arithmetic import SIGNS, fitted
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Read, SinceLastScan
from wayside.logic.operator_table import STRICT, Op

Look = Callable[[Read | Elapsed | SinceLastScan], Value]


def evaluate(expression: Expression, look: Look | None = None) -> Value:
    """`look` gives the value of each slot or time that it reads. Raises ArithmeticError as a scan faults."""
    match expression:
        case Constant():
            return expression.value
        case Read() | Elapsed() | SinceLastScan():
            assert look
            return look(expression)
        case Chain():
            result = evaluate(expression.first, look)
            for link in expression.links:
                result = fitted(SIGNS[link.sign](result, evaluate(link.operand, look)), link.type)
            return result
        case Apply():
            op, terms = expression.op, expression.operands
            if op is Op.SELECT:
                return evaluate(terms[1] if evaluate(terms[0], look) else terms[2], look)
            values = (evaluate(term, look) for term in terms)
            if op in (Op.AND, Op.OR):
                return (all if op is Op.AND else any)(values)
            return fitted(STRICT[op](*values), expression.type)
        case _:
            assert_never(expression)
