"""The standard functions as terms, each with a warning where a PLC's result could differ."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from wayside.iec.importer.faults import Broken, Unsupported
from wayside.iec.importer.literals import RANGES, TYPES, converted
from wayside.iec.terms import (
    BOOL,
    COMPARISONS,
    DURATION,
    INT,
    REAL,
    Const,
    Term,
    applied,
    either,
    every,
    negation,
    parts,
    refs,
    select,
)

Warn = Callable[[str], None]
_MANY = 10**6
_SIGNS = {"ADD": "+", "SUB": "-", "MUL": "*", "DIV": "/"}
_ARITY = {
    **dict.fromkeys(("AND", "OR", "XOR", "ADD", "MUL", "MIN", "MAX", "MUX", *COMPARISONS), (2, _MANY)),
    **dict.fromkeys(("SUB", "DIV", "MOD", "NE"), (2, 2)),
    **dict.fromkeys(("NOT", "MOVE", "ABS"), (1, 1)),
    **dict.fromkeys(("SEL", "LIMIT"), (3, 3)),
}
PINS = {"SEL": ("G", "IN0", "IN1"), "LIMIT": ("MN", "IN", "MX")}
GIVE_BOOLS = ("AND", "OR", "XOR", "NOT", *COMPARISONS)
_ZERO, _ONE = Const(INT, 0), Const(INT, 1)


def standard_name(written: str) -> str | None:
    """Without the type that a name such as ADD_INT may carry. None unless it is a function that we have."""
    name = written.upper()
    if found := re.fullmatch(r"(?:([A-Z]+)_)?TO_([A-Z]+)", name):
        return name if all(TYPES.get(each or "INT") in (BOOL, INT, REAL) for each in found.groups()) else None
    stem, *types = name.split("_")
    return stem if stem in _ARITY and all(not each or each in TYPES for each in types) else None


def apply(name: str, terms: Sequence[Term], warn: Warn) -> Term:
    least, most = _ARITY.get(name, (1, 1))
    if not least <= len(terms) <= most:
        raise Broken(f"{name} has {len(terms)} inputs, and takes {least}{' or more' * (most > least)}")
    if "TO_" in name:
        return _conversion(name, terms[0], warn)
    if name in ("AND", "OR", "XOR", "NOT"):
        return _logic(name, terms)
    if name in COMPARISONS:
        sign, alike = COMPARISONS[name], _alike(terms, bools=name in ("EQ", "NE"))
        return every(*(applied(BOOL, sign, *pair) for pair in pairwise(alike)))
    if name in _SIGNS or name == "MOD":
        return _arithmetic(name, terms, warn)
    if name == "SEL":
        return select(converted(terms[0], BOOL), *_alike(terms[:0:-1], bools=True))
    if name == "MUX":
        warn("with K out of range MUX gives its last input, and PLCs differ")
        return _chosen(converted(terms[0], INT), list(enumerate(_alike(terms[1:], bools=True))))
    if name == "MOVE":
        return terms[0]
    alike = _alike(terms)
    if name == "LIMIT":
        return applied(alike[0].type, "min", applied(alike[0].type, "max", alike[1], alike[0]), alike[2])
    return applied(alike[0].type, name.lower(), *alike)


def _chosen(key: Term, choices: list[tuple[int, Term]]) -> Term:
    if len(choices) > 32:
        raise Unsupported("MUX has more than 32 inputs")
    term = choices[-1][1]
    for number, choice in choices[-2::-1]:
        term = select(applied(BOOL, "==", key, Const(INT, number)), choice, term)
    return term


def _alike(terms: Sequence[Term], *, bools: bool = False) -> list[Term]:
    types = {term.type for term in terms}
    wanted = next((each for each in (DURATION, REAL, BOOL if bools else INT) if each in types), INT)
    return [converted(term, wanted) for term in terms]


def _logic(name: str, terms: Sequence[Term]) -> Term:
    if any(term.type is INT and term not in (_ZERO, _ONE) for term in terms):
        raise Unsupported(f"{name} on the bits of a word cannot be imported")
    bools = [converted(term, BOOL) for term in terms]
    if name == "XOR":
        return applied(BOOL, "xor", *bools)
    return negation(bools[0]) if name == "NOT" else every(*bools) if name == "AND" else either(*bools)


def _arithmetic(name: str, terms: Sequence[Term], warn: Warn) -> Term:
    first, *rest = terms
    if first.type is DURATION and name in ("MUL", "DIV"):
        rest = _alike([_ONE, *rest])[1:]
        converted(rest[0], REAL)
        warn(f"{name} keeps microseconds, where a PLC may drop parts of a millisecond")
    else:
        first, *rest = _alike(terms)
    types = {ref.cell.iec_type for ref in refs(*terms)}
    if name in ("DIV", "MOD") and not (isinstance(rest[0], Const) and rest[0].value):
        warn(f"{name} by zero is a fault, where a PLC may give 0")
    if name == "MOD" or (name == "DIV" and first.type is INT):
        left = _remainder(converted(first, INT), rest[0])
        if name == "MOD":
            return _as_mod(first, rest[0]) or left
        return applied(INT, "round", applied(REAL, "/", applied(INT, "-", first, left), rest[0]))
    if first.type is INT and (narrow := [each for each in RANGES if each in types and each != "LINT"]):
        least, most = RANGES[narrow[0]]
        warn(f"{name} counts in 64 bits, where a PLC's {narrow[0]} wraps round outside {least}..{most}")
    elif first.type is DURATION and name == "SUB":
        warn("SUB may give a negative duration, where a PLC's TIME may wrap round")
    elif first.type is REAL and "REAL" in types:
        warn(f"{name} has 64 bits, where a PLC's REAL has 32")
    return applied(first.type, _SIGNS[name], first, *rest)


def _remainder(number: Term, divisor: Term) -> Term:
    """IEC's has the sign of the number, and a ladder's has that of the divisor."""
    whole = Const(INT, abs(divisor.value)) if isinstance(divisor, Const) else applied(INT, "abs", divisor)
    left = applied(INT, "mod", number, whole)
    below = every(applied(BOOL, "<", number, _ZERO), applied(BOOL, "!=", left, _ZERO))
    return select(below, applied(INT, "-", left, whole), left)


def _as_mod(number: Term, divisor: Term) -> Term | None:
    """(A MOD B + B) MOD B is how a PLC says mod(A, B)."""
    first, *rest = parts(number, "+")
    inner = parts(parts(first, "select")[-1], "mod")[0]
    found = rest == [divisor] and inner is not first and first == _remainder(inner, divisor)
    return applied(INT, "mod", inner, divisor) if found else None


def _conversion(name: str, term: Term, warn: Warn) -> Term:
    source, _, target = (part.strip("_") for part in name.partition("TO_"))
    term, wanted = converted(term, TYPES[source]) if source else term, TYPES[target]
    if term.type is DURATION:
        raise Unsupported(f"{name} of a TIME cannot be imported, since PLCs differ on its unit")
    if wanted is BOOL:
        return term if term.type is BOOL else applied(BOOL, "!=", term, _ZERO)
    if term.type is BOOL:
        return converted(select(term, _ONE, _ZERO), wanted)
    if wanted is REAL:
        return converted(term, REAL)
    (least, most), (low, high) = RANGES[target], RANGES.get(source, RANGES["LINT"])
    if low < least or high > most:
        warn(f"{name} keeps the value, where a PLC wraps round outside {least}..{most}")
    if term.type is REAL:
        warn(f"{name} rounds halves away from zero, where a PLC may round them to even")
    return applied(INT, "round", term) if term.type is REAL else term
