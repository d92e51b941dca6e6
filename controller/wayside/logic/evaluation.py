"""The value of an expression. Every back end must agree with it."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, assert_never

from wayside.files.values import Value
from wayside.logic.arithmetic import SIGNS, fitted
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Read, SinceLastScan
from wayside.logic.operator_table import STRICT, Op

State = TypeVar("State")
Leaf = Read | Elapsed | SinceLastScan
Look = Callable[[Leaf], Value]
Evaluator = Callable[[State], Value]


def evaluate(expression: Expression, look: Look | None = None) -> Value:
    """`look` gives the value of each slot or time that it reads. Raises ArithmeticError as a scan faults."""
    return evaluator(expression, _looked_up)(look)


def _looked_up(leaf: Leaf) -> Evaluator[Any]:
    return lambda look: look(leaf)


def evaluator(expression: Expression, reader: Callable[[Leaf], Evaluator[State]]) -> Evaluator[State]:
    """The expression as a function, to call many times. `reader` gives the function for a slot or a time."""
    match expression:
        case Read() | Elapsed() | SinceLastScan():
            return reader(expression)
        case Constant(value=value):
            return lambda _: value
        case Chain():
            terms = (expression.first, *(link.operand for link in expression.links))
            return _chained(expression, [evaluator(term, reader) for term in terms])
        case Apply():
            return _applied(expression, [evaluator(term, reader) for term in expression.operands])
        case _:
            assert_never(expression)


def _chained(chain: Chain, terms: Sequence[Evaluator[State]]) -> Evaluator[State]:
    def total(state: State) -> Value:
        result = terms[0](state)
        for link, term in zip(chain.links, terms[1:], strict=True):
            result = fitted(SIGNS[link.sign](result, term(state)), link.type)
        return result

    return total


def _applied(call: Apply, terms: Sequence[Evaluator[State]]) -> Evaluator[State]:
    if call.op is Op.SELECT:
        test, if_true, if_false = terms
        return lambda state: if_true(state) if test(state) else if_false(state)
    if call.op in (Op.AND, Op.OR):
        combine = all if call.op is Op.AND else any
        return lambda state: combine(term(state) for term in terms)
    function, type = STRICT[call.op], call.type
    return lambda state: fitted(function(*[term(state) for term in terms]), type)
