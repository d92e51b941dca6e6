"""Builds typed expressions, and folds constants.

A ladder is lowered with these alone. Its checksum covers the exact tree, so they must never fold more.
"""

from contextlib import suppress

from wayside.files.values import ZERO, Type
from wayside.logic.evaluation import evaluate
from wayside.logic.expressions import Apply, Chain, ChainLink, Constant, Expression, operands
from wayside.logic.operator_table import BOOL, INT, OPERATORS, REAL, Op, link_type, operand_types

TRUE, FALSE = Constant(BOOL, True), Constant(BOOL, False)


def zero(type: Type) -> Constant:
    return Constant(type, ZERO[type])


def converted(term: Expression, wanted: Type) -> Expression:
    """The only implicit conversion is from int to real. Raises TypeError for any other."""
    if term.type is INT and wanted is REAL:
        return Apply(REAL, Op.REAL, (term,))
    if term.type is not wanted:
        raise TypeError(f"{term.type} stands where {wanted} is needed")
    return term


def apply(op: Op, *terms: Expression) -> Apply:
    """The operator on these operands, not folded. Raises TypeError if it does not take them."""
    row = OPERATORS[op]
    if not row.arity[0] <= len(terms) <= row.arity[1]:
        raise TypeError(f"{op} does not take {len(terms)} operands")
    terms = tuple(map(converted, terms, operand_types(op, [term.type for term in terms])))
    return Apply(row.gives or terms[-1].type, op, terms)


def chain(first: Expression, sign: str, *rest: Expression) -> Chain:
    """`first sign rest[0] sign rest[1] ...`, not folded. Raises TypeError if that has no meaning."""
    links, so_far = [], first.type
    for term in rest:
        if (result := link_type(so_far, sign, term.type)) is None:
            raise TypeError(f"{so_far} {sign} {term.type} has no meaning")
        links.append(ChainLink(sign, term, so_far := result))
    return Chain(so_far, first, tuple(links))


def folded(expression: Apply | Chain) -> Expression:
    """Its value if all of its operands are constants, and otherwise itself."""
    for operand in operands(expression):
        if type(operand) is not Constant:
            return expression
    with suppress(ArithmeticError):  # it may stand in a branch that is never taken
        return Constant(expression.type, evaluate(expression))
    return expression


# Short forms for circuits that are known to be well typed. They fold, and check nothing.


def and_(*terms: Expression) -> Expression:
    return terms[0] if len(terms) == 1 else folded(Apply(BOOL, Op.AND, terms))


def or_(*terms: Expression) -> Expression:
    return terms[0] if len(terms) == 1 else folded(Apply(BOOL, Op.OR, terms))


def not_(term: Expression) -> Expression:
    return folded(Apply(BOOL, Op.NOT, (term,)))


def if_else(condition: Expression, chosen: Expression, otherwise: Expression) -> Expression:
    return folded(Apply(chosen.type, Op.SELECT, (condition, chosen, otherwise)))
