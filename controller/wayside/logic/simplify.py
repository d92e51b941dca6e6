"""Short ways to build typed expressions, folding constants on the way."""

from contextlib import suppress

from wayside.files.values import ZERO, Type
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Link, Op, operands
from wayside.logic.operators import evaluate

TRUE, FALSE = Constant(Type.BOOL, True), Constant(Type.BOOL, False)


def zero(type: Type) -> Constant:
    return Constant(type, ZERO[type])


def folded(expression: Apply | Chain) -> Expression:
    for operand in operands(expression):
        if type(operand) is not Constant:
            return expression
    with suppress(ArithmeticError):  # it may stand in a branch that is never taken
        return Constant(expression.type, evaluate(expression))
    return expression


def logic(op: Op, *terms: Expression) -> Expression:
    """An operator that gives a bool."""
    if len(terms) == 1 and op in (Op.AND, Op.OR):
        return terms[0]
    applied = Apply(Type.BOOL, op, terms)
    return applied if terms and type(terms[0]) is not Constant else folded(applied)


def every(*terms: Expression) -> Expression:
    return logic(Op.AND, *terms)


def either(*terms: Expression) -> Expression:
    return logic(Op.OR, *terms)


def negation(term: Expression) -> Expression:
    return logic(Op.NOT, term)


def select(condition: Expression, chosen: Expression, otherwise: Expression) -> Expression:
    return folded(Apply(chosen.type, Op.SELECT, (condition, chosen, otherwise)))


def plus(first: Expression, second: Expression) -> Expression:
    return folded(Chain(first.type, first, (Link("+", second, first.type),)))


def as_real(number: Expression) -> Expression:
    return folded(Apply(Type.REAL, Op.REAL, (number,))) if number.type is Type.INT else number
