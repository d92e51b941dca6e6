"""A step that is only a few contacts and a coil, as a truth table."""

from functools import reduce
from operator import and_, or_, xor
from typing import NamedTuple

from wayside.files.values import Type
from wayside.logic.expressions import Apply, Constant, Expression, Op, Read
from wayside.logic.steps import Assign, Step

MAX_CONTACTS = 8  # so that a row's number is a byte
_ROWS = 1 << MAX_CONTACTS
# A column is a number with a bit for each row. In row n, contact k is up if bit k of n is set.
_UP = (1 << _ROWS) - 1
_CONTACTS = [sum((row >> k & 1) << row for row in range(_ROWS)) for k in range(MAX_CONTACTS)]
_GATES = {Op.AND: and_, Op.OR: or_, Op.XOR: xor, Op.NE: xor}


class Truth(NamedTuple):
    target: int
    contacts: tuple[int, ...]  # slots
    column: int


class _NoTable(Exception):
    """The step has a number in it, or too many contacts."""


def truth_of(step: Step) -> Truth | None:
    if not isinstance(step, Assign):
        return None
    contacts: dict[int, int] = {}
    try:
        column = _column(step.value, contacts)
        if step.when is not None:
            kept = _column(Read(Type.BOOL, step.target), contacts)
            column = _select(_column(step.when, contacts), column, kept)
    except _NoTable:
        return None
    return Truth(step.target, tuple(contacts), column)


def _select(condition: int, chosen: int, otherwise: int) -> int:
    return condition & chosen | ~condition & otherwise


def _column(term: Expression, contacts: dict[int, int]) -> int:
    """Adds to `contacts` each new slot that it meets, with its column."""
    if term.type is not Type.BOOL:
        raise _NoTable
    if isinstance(term, Read):
        if term.slot not in contacts:
            if len(contacts) == MAX_CONTACTS:
                raise _NoTable
            contacts[term.slot] = _CONTACTS[len(contacts)]
        return contacts[term.slot]
    if isinstance(term, Constant):
        return _UP if term.value else 0
    assert isinstance(term, Apply)
    columns = [_column(operand, contacts) for operand in term.operands]
    if term.op in _GATES:
        return reduce(_GATES[term.op], columns)
    if term.op is Op.NOT or term.op is Op.EQ:
        return reduce(xor, columns, _UP)
    if term.op is Op.SELECT:
        return _select(*columns)
    if term.op is not Op.AT_MOST_ONE:
        raise _NoTable
    one = two = 0
    for column in columns:
        one, two = one | column, two | one & column
    return _UP ^ two
