"""A rung's expression as a term of the functions that IEC 61131-3 has."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from wayside.files.diagnostics import Place
from wayside.files.values import ZERO, Type, Value
from wayside.iec.exporter.signals import Signals, is_exported
from wayside.iec.terms import (
    BOOL,
    DURATION,
    INT,
    REAL,
    TRUE,
    Call,
    Cell,
    Const,
    Ref,
    Term,
    Use,
    applied,
    depth,
    either,
    every,
    negation,
    select,
    size,
)
from wayside.language.type_checker import link_type
from wayside.logic.expressions import Op as Operator
from wayside.logic.operators import SIGNS, STRICT, fitted
from wayside.logic.program import Slot
from wayside.logic.syntax import Call as Function
from wayside.logic.syntax import Literal, Name, Prefix, Series, Syntax, spell

_SMALL = 20


class Beyond(Exception):
    """What another PLC cannot be given."""

    def __init__(self, place: Place, what: str) -> None:
        super().__init__(what)
        self.place = place


def _known(term: Term) -> Value | None:
    if isinstance(term, Ref):
        return term.cell.initial if term.cell.use is Use.CONSTANT else None
    if isinstance(term, Const):
        return term.value
    values = [_known(each) for each in term.operands]
    return (
        _worked_out(term.op, term.type, [each for each in values if each is not None])
        if None not in values
        else None
    )


def _worked_out(op: str, type: Type, values: list[Value]) -> Value | None:
    try:
        if op not in SIGNS:
            return fitted(STRICT[Operator(op)](*values), type)
        result = values[0]
        for value in values[1:]:
            result = fitted(SIGNS[op](result, value), type)
    except (ArithmeticError, KeyError, ValueError):
        return None
    return result


@dataclass
class Conditions:
    signals: Signals
    rung: str

    def of(self, syntax: Syntax) -> Term:
        if isinstance(syntax, Literal):
            return _literal(syntax)
        if isinstance(syntax, Name):
            return self._name(syntax)
        if isinstance(syntax, Function):
            return self._function(syntax)
        if isinstance(syntax, Prefix):
            term = self.of(syntax.operand)
            if syntax.operator == "not":
                return negation(term)
            if isinstance(term, Const):
                return Const(term.type, -term.value)
            return self._applied(syntax, term.type, "-", Const(term.type, 0), term)
        return self._series(syntax)

    def timer(self, kind: str, word: str, feed: Term, delay: Term, target: Cell) -> Ref:
        instance = self.signals.add(Cell(f"{self.rung}_{word}", BOOL, Use.INNER, iec_type=kind))
        self.signals.statements.append(Call(instance, kind, {"IN": feed, "PT": delay}, {"Q": target.now}))
        return target.now

    def temporary(self, word: str) -> Cell:
        return self.signals.add(Cell(f"{self.rung}_{word}", BOOL, Use.PASSING))

    def _once(self, term: Term) -> Term:
        """For a term that is drawn twice."""
        return self.signals.coil(f"{self.rung}_part", term, Use.PASSING) if size(term) > _SMALL else term

    def _applied(self, syntax: Syntax, type: Type, op: str, *terms: Term) -> Term:
        """Reals and divisions are exported only where parameters and constants settle them."""
        term = applied(type, op, *terms)
        if op != "/" and all(is_exported(each.type) for each in terms):
            return self._once(term) if depth(term) > _SMALL else term
        if (value := _known(term)) is None:
            raise Beyond(syntax.place, f"{spell(syntax)} {'divides' if op == '/' else 'uses a real'}")
        return Const(type, value)

    def _slot(self, syntax: Syntax) -> Slot | None:
        text = spell(syntax)
        prefix = "" if text.upper().startswith("SYS.") else self.rung[: self.rung.rfind(".") + 1]
        return self.signals.program.signal(prefix + text)

    def _name(self, syntax: Name) -> Term:
        if (slot := self._slot(syntax)) is None:
            return self.signals.parameters[(self.rung[: self.rung.rfind(".") + 1] + syntax.text).casefold()]
        if not is_exported(slot.type):
            raise Beyond(syntax.place, f"{syntax.text} is {'a real' if slot.type is REAL else 'an array'}")
        return self.signals.value(slot)

    def _series(self, syntax: Series) -> Term:
        terms, op = [self.of(each) for each in syntax.operands], syntax.operators[0]
        if op in ("and", "or"):
            return every(*terms) if op == "and" else either(*terms)
        if op not in SIGNS:
            return self._applied(syntax, BOOL, op, *terms)
        result = terms[0]
        for sign, run in groupby(zip(syntax.operators, terms[1:], strict=True), key=lambda link: link[0]):
            operands = [term for _, term in run]
            for some in [operands] if sign == "+" else [[term] for term in operands]:
                type = result.type
                for term in some:
                    type = link_type(type, sign, term.type) or type
                first = sign == "*" and some[0].type is DURATION  # IEC takes the time first
                result = self._applied(syntax, type, sign, *([*some, result] if first else [result, *some]))
        return result

    def _function(self, call: Function) -> Term:
        name, signals = call.function, self.signals
        if name == "dt":
            raise Beyond(call.place, "dt() has no standard function")
        terms = [self.of(each) for each in call.operands]
        if name in ("previous", "valid", "rose", "fell") and (slot := self._slot(call.operands[0])):
            if name in ("rose", "fell"):
                return signals.edge(slot, name)
            return signals.previous(slot) if name == "previous" else signals.validity(slot)
        if name == "first_scan":
            return signals.first_scan.now
        if name == "held":
            relay = self.timer("TON", "timer", terms[0], terms[1], self.temporary("held"))
            signals.statements[-1].notes.append(f"For {self.rung}: {spell(call)}")
            return relay
        if name in ("all", "any"):
            return every(*terms) if name == "all" else either(*terms)
        if name == "at_most_one":
            return _at_most_one([self._once(term) for term in terms])
        if name == "select":
            return self._select(call, *terms)
        return self._number(call, terms)

    def _select(self, call: Function, condition: Term, chosen: Term, otherwise: Term) -> Term:
        if REAL not in (chosen.type, otherwise.type):
            return select(condition, chosen, otherwise)
        if (choice := _known(condition)) is None or (
            value := _known(chosen if choice else otherwise)
        ) is None:
            raise Beyond(call.place, f"{spell(call)} uses a real")
        return Const(REAL, float(value))

    def _number(self, call: Function, terms: list[Term]) -> Term:
        name, type = call.function, REAL if any(term.type is REAL for term in terms) else terms[0].type
        if name == "round":
            return terms[0] if type is INT else self._applied(call, INT, name, *terms)
        if name == "abs" and type is DURATION:
            time = self._once(terms[0])
            return applied(type, "max", time, applied(type, "-", Const(type, ZERO[type]), time))
        if name == "mod" and type is DURATION:
            raise Beyond(call.place, f"{spell(call)} divides a duration")
        if name == "mod" and type is INT:  # IEC's remainder has the sign of the number
            divisor = self._once(terms[1])
            return applied(
                INT, "MOD", applied(INT, "+", applied(INT, "MOD", terms[0], divisor), divisor), divisor
            )
        return self._applied(call, type, name, *terms)


def _literal(syntax: Literal) -> Const:
    if isinstance(quantity := syntax.value, bool):
        return Const(BOOL, quantity)
    if quantity.unit:
        return Const(DURATION, quantity.microseconds)
    whole = re.fullmatch("[0-9]+", syntax.text)
    return Const(INT, int(quantity.amount)) if whole else Const(REAL, float(quantity.amount))


def _at_most_one(terms: Sequence[Term]) -> Term:
    """By halves, so that the contacts do not grow as the square."""
    if len(terms) < 2:
        return TRUE
    left, right = terms[: len(terms) // 2], terms[len(terms) // 2 :]
    return every(negation(every(either(*left), either(*right))), _at_most_one(left), _at_most_one(right))
