"""Statements over variables, and their terms. The builders fold constants, so that rungs stay short."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from wayside.files.values import ZERO, Type, Value

BOOL, INT, REAL, DURATION = Type.BOOL, Type.INT, Type.REAL, Type.DURATION
COMPARISONS = {"GT": ">", "GE": ">=", "EQ": "==", "LE": "<=", "LT": "<", "NE": "!="}
EXTENSION = "urn:wayside:plcopen:1"  # names our own addData


class Use(Enum):
    INPUT = auto()
    OUTPUT = auto()
    CONSTANT = auto()
    SHARED = auto()  # a global, which something outside may read or write
    LOCAL = auto()
    INNER = auto()  # within a block
    PASSING = auto()  # it only hands a value on, and needs no rung if the value can stand in its place


@dataclass(eq=False, slots=True)
class Cell:
    """A variable."""

    name: str  # as wished: it may yet clash, or be forbidden
    type: Type
    use: Use
    initial: Value | None = None
    retain: bool = False
    about: str = ""
    iec_type: str = ""
    address: str = ""
    original: str = ""  # what it was in the ladder that it was exported from
    writes: int = 0

    @property
    def start(self) -> "Const":
        return Const(self.type, ZERO[self.type] if self.initial is None else self.initial)

    @property
    def now(self) -> "Ref":
        return Ref(self.type, self, self.writes)


class Const(NamedTuple):
    type: Type
    value: Value


class Ref(NamedTuple):
    type: Type
    cell: Cell
    writes: int  # it is read after so many of this scan's writes


class Op(NamedTuple):
    type: Type
    op: str  # as a ladder spells it; also `negate`, and `real` for an int that counts as one
    operands: tuple["Term", ...]
    size: int
    depth: int


Term = Const | Ref | Op
TRUE, FALSE = Const(BOOL, True), Const(BOOL, False)


@dataclass(eq=False, slots=True)
class Write:
    target: Ref
    value: Term
    notes: list[str] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Call:
    """One run of a standard block."""

    instance: Cell
    type: str
    inputs: dict[str, Term]
    outputs: dict[str, Ref]
    notes: list[str] = field(default_factory=list)


Statement = Write | Call


def size(term: Term) -> int:
    return term.size if isinstance(term, Op) else 1


def depth(term: Term) -> int:
    return term.depth if isinstance(term, Op) else 0


def applied(type: Type, op: str, *operands: Term) -> Op:
    count, deepest = len(operands), 0
    for operand in operands:
        if isinstance(operand, Op):
            count, deepest = count + operand.size - 1, max(deepest, operand.depth)
    return Op(type, op, operands, count, deepest + 1)


def parts(term: Term, op: str) -> tuple[Term, ...]:
    return term.operands if isinstance(term, Op) and term.op == op else (term,)


def _gate(op: str, neutral: Const, terms: Sequence[Term]) -> Term:
    kept: list[Term] = []
    for term in terms:
        if type(term) is Const:
            if term != neutral:
                return negation(neutral)
        elif type(term) is Op and term.op == op:
            kept += term.operands
        else:
            kept.append(term)
    return applied(BOOL, op, *kept) if len(kept) > 1 else kept[0] if kept else neutral


def every(*terms: Term) -> Term:
    return _gate("and", TRUE, terms)


def either(*terms: Term) -> Term:
    return _gate("or", FALSE, terms)


def negation(term: Term) -> Term:
    if isinstance(term, Const):
        return Const(BOOL, not term.value)
    return term.operands[0] if isinstance(term, Op) and term.op == "not" else applied(BOOL, "not", term)


def select(condition: Term, chosen: Term, otherwise: Term) -> Term:
    if isinstance(condition, Const):
        return chosen if condition.value else otherwise
    if isinstance(chosen, Op) and chosen.op == "select" and chosen.operands[0] == condition:
        chosen = chosen.operands[1]
    if chosen == otherwise:
        return chosen
    if chosen.type is BOOL and isinstance(chosen, Const):
        return either(condition, otherwise) if chosen.value else every(otherwise, negation(condition))
    if otherwise == FALSE:
        return every(condition, chosen)
    return applied(chosen.type, "select", condition, chosen, otherwise)


def rebuilt(term: Op, operands: Sequence[Term]) -> Term:
    if term.op in ("and", "or"):
        return every(*operands) if term.op == "and" else either(*operands)
    if term.op == "not":
        return negation(operands[0])
    return select(*operands) if term.op == "select" else applied(term.type, term.op, *operands)


def refs(*terms: Term) -> Iterator[Ref]:
    pending = list(terms)
    while pending:
        term = pending.pop()
        if isinstance(term, Ref):
            yield term
        elif isinstance(term, Op):
            pending += term.operands


def reads(statement: Statement) -> Iterator[Ref]:
    return refs(statement.value) if isinstance(statement, Write) else refs(*statement.inputs.values())


def targets(statement: Statement) -> tuple[Ref, ...]:
    return (statement.target,) if isinstance(statement, Write) else tuple(statement.outputs.values())
