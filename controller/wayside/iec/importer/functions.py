"""The standard functions as terms, each with a warning where a PLC's result could differ."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from wayside.iec.importer.errors import InvalidElement, Unsupported
from wayside.iec.importer.literals import RANGES, TYPES, converted, narrower
from wayside.iec.names import ARITHMETIC
from wayside.iec.statements import refs
from wayside.logic.build import apply, chain
from wayside.logic.expressions import Chain, Constant, Expression
from wayside.logic.operator_table import BOOL, COMPARISONS, DURATION, INT, MANY, REAL, Op, common_type
from wayside.logic.simplify import either, every, negation, parts, select

Warn = Callable[[str], None]
_COMPARISONS = [op.name for op in COMPARISONS]  # IEC calls them GT, GE, ... too
_ARITY = {
    **dict.fromkeys(("AND", "OR", "XOR", "ADD", "MUL", "MIN", "MAX", "MUX", *_COMPARISONS), (2, MANY)),
    **dict.fromkeys(("SUB", "DIV", "MOD", "NE"), (2, 2)),
    **dict.fromkeys(("NOT", "MOVE", "ABS"), (1, 1)),
    **dict.fromkeys(("SEL", "LIMIT"), (3, 3)),
}
PINS = {"SEL": ("G", "IN0", "IN1"), "LIMIT": ("MN", "IN", "MX")}
GIVE_BOOLS = ("AND", "OR", "XOR", "NOT", *_COMPARISONS)
_ZERO, _ONE = Constant(INT, 0), Constant(INT, 1)


def standard_name(written: str) -> str | None:
    """Without the type that a name such as ADD_INT may carry. None unless it is a function that we have."""
    name = written.upper()
    if found := re.fullmatch(r"(?:([A-Z]+)_)?TO_([A-Z]+)", name):
        return name if all(TYPES.get(each or "INT") in (BOOL, INT, REAL) for each in found.groups()) else None
    stem, *types = name.split("_")
    return stem if stem in _ARITY and all(not each or each in TYPES for each in types) else None


def call(name: str, terms: Sequence[Expression], warn: Warn) -> Expression:
    """`name` is as `standard_name` gives it."""
    minimum, maximum = _ARITY.get(name, (1, 1))
    if not minimum <= len(terms) <= maximum:
        raise InvalidElement(
            f"{name} has {len(terms)} inputs, and takes {minimum}{' or more' * (maximum > minimum)}"
        )
    if "TO_" in name:
        return _conversion(name, terms[0], warn)
    if name in ("AND", "OR", "XOR", "NOT"):
        return _logic(name, terms)
    if name in _COMPARISONS:
        return every(
            *(apply(Op[name], *pair) for pair in pairwise(_alike(terms, bools=name in ("EQ", "NE"))))
        )
    if name in ARITHMETIC or name == "MOD":
        return _arithmetic(name, terms, warn)
    if name == "SEL":
        return select(converted(terms[0], BOOL), *_alike(terms[:0:-1], bools=True))
    if name == "MUX":
        warn("with K out of range MUX gives its last input, and PLCs differ")
        return _chosen(converted(terms[0], INT), list(enumerate(_alike(terms[1:], bools=True))))
    if name == "MOVE":
        return terms[0]
    if name == "LIMIT":
        low, value, high = _alike(terms)
        return apply(Op.MIN, apply(Op.MAX, value, low), high)
    return apply({"MIN": Op.MIN, "MAX": Op.MAX, "ABS": Op.ABS}[name], *_alike(terms))


def _chosen(key: Expression, choices: list[tuple[int, Expression]]) -> Expression:
    if len(choices) > 32:
        raise Unsupported("MUX has more than 32 inputs")
    term = choices[-1][1]
    for number, choice in choices[-2::-1]:
        term = select(apply(Op.EQ, key, Constant(INT, number)), choice, term)
    return term


def _alike(terms: Sequence[Expression], *, bools: bool = False) -> list[Expression]:
    wanted = common_type(types := {term.type for term in terms})
    if bools and wanted is INT and BOOL in types:  # beside a BOOL, 0 and 1 are BOOLs
        wanted = BOOL
    return [converted(term, wanted) for term in terms]


def _logic(name: str, terms: Sequence[Expression]) -> Expression:
    if any(term.type is INT and term not in (_ZERO, _ONE) for term in terms):
        raise Unsupported(f"{name} on the bits of a word cannot be imported")
    bools = [converted(term, BOOL) for term in terms]
    if name == "XOR":
        return apply(Op.XOR, *bools)
    return negation(bools[0]) if name == "NOT" else every(*bools) if name == "AND" else either(*bools)


def _arithmetic(name: str, terms: Sequence[Expression], warn: Warn) -> Expression:
    first, *rest = terms
    if first.type is DURATION and name in ("MUL", "DIV"):
        rest = _alike([_ONE, *rest])[1:]  # numbers only
        warn(f"{name} keeps microseconds, where a PLC may drop parts of a millisecond")
    else:
        first, *rest = _alike(terms)
    types = {ref.variable.iec_type for ref in refs(*terms)}
    if name in ("DIV", "MOD") and not (isinstance(rest[0], Constant) and rest[0].value):
        warn(f"{name} by zero is a fault, where a PLC may give 0")
    if name == "MOD" or (name == "DIV" and first.type is INT):
        left = _remainder(converted(first, INT), rest[0])
        if name == "MOD":
            return _as_mod(first, rest[0]) or left
        return apply(Op.ROUND, chain(chain(first, "-", left), "/", rest[0]))
    if first.type is INT and (narrow := [each for each in RANGES if each in types and each != "LINT"]):
        low, high = RANGES[narrow[0]]
        warn(f"{name} counts in 64 bits, where a PLC's {narrow[0]} wraps round outside {low}..{high}")
    elif first.type is DURATION and name == "SUB":
        warn("SUB may give a negative duration, where a PLC's TIME may wrap round")
    elif first.type is REAL and "REAL" in types:
        warn(f"{name} has 64 bits, where a PLC's REAL has 32")
    return chain(first, ARITHMETIC[name], *rest)


def _remainder(number: Expression, divisor: Expression) -> Expression:
    """IEC's has the sign of the number, and a ladder's has that of the divisor."""
    whole = Constant(INT, abs(divisor.value)) if isinstance(divisor, Constant) else apply(Op.ABS, divisor)
    left = apply(Op.MOD, number, whole)
    below = every(apply(Op.LT, number, _ZERO), apply(Op.NE, left, _ZERO))
    return select(below, chain(left, "-", whole), left)


def _as_mod(number: Expression, divisor: Expression) -> Expression | None:
    """(A MOD B + B) MOD B is how a PLC says mod(A, B)."""
    if not isinstance(number, Chain):
        return None
    inner = parts(parts(number.first, Op.SELECT)[-1], Op.MOD)[0]
    found = inner.type is INT and number == chain(_remainder(inner, divisor), "+", divisor)
    return apply(Op.MOD, inner, divisor) if found else None


def _conversion(name: str, term: Expression, warn: Warn) -> Expression:
    source, _, target = (part.strip("_") for part in name.partition("TO_"))
    term, wanted = converted(term, TYPES[source]) if source else term, TYPES[target]
    if term.type is DURATION:
        raise Unsupported(f"{name} of a TIME cannot be imported, since PLCs differ on its unit")
    if wanted is BOOL:
        return term if term.type is BOOL else apply(Op.NE, term, _ZERO)
    if term.type is BOOL:
        return converted(select(term, _ONE, _ZERO), wanted)
    if wanted is REAL:
        return converted(term, REAL)
    if limits := narrower(target, source if source in RANGES else "LINT"):
        warn(f"{name} keeps the value, where a PLC wraps round outside {limits}")
    if term.type is REAL:
        warn(f"{name} rounds halves away from zero, where a PLC may round them to even")
    return apply(Op.ROUND, term) if term.type is REAL else term
