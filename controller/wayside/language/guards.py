"""Decides whether a divisor is plainly not zero, from its form and from the conditions that lead to it.

An operator that is not named here proves nothing, so the divisor gets a warning.
"""

from collections.abc import Iterable

from wayside.logic.expressions import Apply, Chain, Constant, Expression, operands
from wayside.logic.operator_table import COMPARISONS, STRICT, Op

Fact = tuple[Expression, bool]  # a condition, and the value that it has here


def is_guarded(divisor: Expression, facts: list[Fact]) -> bool:
    divisor = _bare(divisor)
    if _is_positive(divisor) or (isinstance(divisor, Constant) and divisor.value != 0):
        return True
    if any(_excludes_zero(divisor, condition, holds) for condition, holds in facts):
        return True
    if isinstance(divisor, Chain) and all(link.sign in "*/" for link in divisor.links):
        return all(is_guarded(factor, facts) for factor in operands(divisor))
    if isinstance(divisor, Apply) and divisor.op is Op.SELECT:
        condition, *branches = divisor.operands
        outcomes = zip(branches, (True, False), strict=True)
        return all(is_guarded(branch, [*facts, (condition, holds)]) for branch, holds in outcomes)
    return False


def _bare(number: Expression) -> Expression:
    """Without the operators that cannot make it zero."""
    while isinstance(number, Apply) and number.op in (Op.REAL, Op.ABS, Op.NEGATE):
        number = number.operands[0]
    return number


def _is_positive(number: Expression) -> bool:
    if isinstance(number, Constant):
        return number.value > 0
    if isinstance(number, Apply) and number.op in (Op.MAX, Op.MIN):
        return (any if number.op is Op.MAX else all)(map(_is_positive, number.operands))
    if isinstance(number, Chain) and all(link.sign == "+" for link in number.links):
        terms = [term for term in operands(number) if not (isinstance(term, Apply) and term.op is Op.ABS)]
        return bool(terms) and all(map(_is_positive, terms))
    return False


def _excludes_zero(divisor: Expression, condition: Expression, holds: bool) -> bool:
    if isinstance(condition, Constant):
        return condition.value != holds  # the division is never reached
    if not isinstance(condition, Apply):
        return False
    op, terms = condition.op, condition.operands
    if op is Op.NOT:
        return _excludes_zero(divisor, terms[0], not holds)
    if op in (Op.AND, Op.OR):
        verdicts: Iterable[bool] = (_excludes_zero(divisor, term, holds) for term in terms)
        return any(verdicts) if (op is Op.AND) == holds else all(verdicts)
    if op not in COMPARISONS:
        return False
    sides = [_bare(term) for term in terms]
    if _is_difference(divisor, sides):
        return bool(STRICT[op](0, 0) != holds)
    at_zero = [
        0 if side == divisor else getattr(term, "value", None)
        for side, term in zip(sides, terms, strict=True)
    ]
    return divisor in sides and None not in at_zero and bool(STRICT[op](*at_zero) != holds)


def _is_difference(divisor: Expression, sides: list[Expression]) -> bool:
    """A / (HIGH - LOW) is guarded by HIGH > LOW."""
    if not (isinstance(divisor, Chain) and [link.sign for link in divisor.links] == ["-"]):
        return False
    return list(operands(divisor)) in (sides, sides[::-1])
