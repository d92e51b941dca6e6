"""A scenario's conditions: the ladder's expressions, without functions, over signals and plant facts."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Refused
from wayside.files.tree import Scalar
from wayside.files.values import Type, format_value
from wayside.language.parser import parse
from wayside.logic.syntax import Call, Literal, Name, Prefix, Series, Syntax, room_to_recurse, spell
from wayside_sim.trials import codes
from wayside_sim.trials.runner import Runner
from wayside_sim.trials.scope import ScenarioScope, ValueSource, constant

_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_SUMS = {"+": operator.add, "-": operator.sub}
_JOINS: dict[str, Callable[[Any], bool]] = {
    "and": all,
    "or": any,
    "xor": lambda values: reduce(operator.ne, values),
}
_FAMILY = {
    Type.BOOL: "true or false",
    Type.INT: "a number",
    Type.REAL: "a number",
    Type.DURATION: "a duration",
}


class Condition:
    """A checked condition of a scenario."""

    def __init__(self, written: Scalar, scope: ScenarioScope) -> None:
        self._scope = scope
        self._named: dict[str, ValueSource] = {}
        self.place = written.place
        with room_to_recurse():
            syntax = parse(written, scope.declared, scope.report)
            self.text = spell(syntax)
            self.holds: Callable[[Runner], bool] = self._bool(syntax).read

    def __str__(self) -> str:
        return f"'{self.text}'"

    def values(self, runner: Runner) -> str:
        """All that it reads, to explain a failure."""
        named = self._named.items()
        told = ", ".join(f"{name} = {format_value(term.read(runner), term.type)}" for name, term in named)
        return told or "it names no signal, and is never true"

    def _term(self, syntax: Syntax) -> ValueSource:
        match syntax:
            case Name():
                term = self._named[syntax.text] = self._scope.term(syntax.text, syntax.place)
                if term.type not in _FAMILY:
                    raise self._refuse(
                        syntax, f"{syntax.text} is of type {term.type}, which cannot be compared"
                    )
                return term
            case Literal():
                return self._literal(syntax)
            case Prefix(operator="not"):
                inner = self._bool(syntax.operand)
                return ValueSource(Type.BOOL, lambda runner: not inner.read(runner))
            case Prefix():
                (number,) = self._alike(syntax, (syntax.operand,), ordered=True)
                return ValueSource(number.type, lambda runner: -number.read(runner))
            case Series():
                return self._series(syntax)
            case Call():
                advice = "For time, give the step 'within', 'after' or 'for'."
                raise self._refuse(syntax, f"a scenario's conditions cannot use {syntax.function}()", advice)

    def _series(self, syntax: Series) -> ValueSource:
        first = syntax.operators[0]
        if first in _JOINS:
            join, reads = _JOINS[first], [self._bool(operand).read for operand in syntax.operands]
            return ValueSource(Type.BOOL, lambda runner: join([read(runner) for read in reads]))
        if first in _COMPARISONS:
            left, right = self._alike(syntax, syntax.operands, ordered=first not in ("==", "!="))
            compare = _COMPARISONS[first]
            return ValueSource(Type.BOOL, lambda runner: compare(left.read(runner), right.read(runner)))
        if first not in _SUMS:
            raise self._refuse(
                syntax, "a scenario's conditions cannot multiply or divide", "Give the result."
            )
        start, *rest = self._alike(syntax, syntax.operands, ordered=True)
        signed = [(_SUMS[word](0, 1), term.read) for word, term in zip(syntax.operators, rest, strict=True)]
        return ValueSource(
            start.type, lambda runner: start.read(runner) + sum(k * read(runner) for k, read in signed)
        )

    def _literal(self, syntax: Literal) -> ValueSource:
        if isinstance(syntax.value, bool):
            return constant(Type.BOOL, syntax.value)
        if syntax.value.unit is None:
            return constant(Type.REAL, float(syntax.value.amount))
        try:
            return constant(Type.DURATION, syntax.value.microseconds)
        except ValueError as error:
            raise self._scope.report.refuse(file_codes.VALUE, syntax.place, str(error)) from None

    def _bool(self, syntax: Syntax) -> ValueSource:
        term = self._term(syntax)
        if term.type is not Type.BOOL:
            raise self._refuse(syntax, f"{spell(syntax)} is {_FAMILY[term.type]}, not true or false")
        return term

    def _alike(self, whole: Syntax, operands: tuple[Syntax, ...], ordered: bool) -> list[ValueSource]:
        terms = [self._term(operand) for operand in operands]
        families = list(dict.fromkeys(_FAMILY[term.type] for term in terms))
        if len(families) > 1:
            raise self._refuse(whole, f"{spell(whole)} mixes {' with '.join(families)}")
        if ordered and terms[0].type is Type.BOOL:
            raise self._refuse(whole, f"{spell(whole)} takes true or false for a number")
        return terms

    def _refuse(self, syntax: Syntax, message: str, advice: str = "") -> Refused:
        return self._scope.report.refuse(codes.CONDITION, syntax.place, message, advice)
