"""Gives an expression's syntax its types and slots. On its own it takes constants and parameters only."""

import re
from collections.abc import Callable, Sequence

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Refused, Report, quoted
from wayside.files.quantities import MAX_INT, Quantity, Unit
from wayside.files.tables import Table
from wayside.files.values import Type, Value
from wayside.language import codes
from wayside.language.guards import Fact
from wayside.language.scope import Scope
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Link, Op
from wayside.logic.operators import cause_of, evaluate
from wayside.logic.program import Parameter, Slot
from wayside.logic.simplify import as_real, folded, logic, negation, select
from wayside.logic.syntax import Call, Literal, Name, Prefix, Series, Syntax, spell

BOOL, INT, REAL, DURATION = Type.BOOL, Type.INT, Type.REAL, Type.DURATION
NUMBERS = (INT, REAL)
ANY = 10**9
ARITY = {
    **dict.fromkeys(("min", "max"), (2, ANY)),
    **dict.fromkeys(("all", "any", "at_most_one"), (0, ANY)),
    **dict.fromkeys(("abs", "round", "previous", "rose", "fell", "valid"), (1, 1)),
    **dict.fromkeys(("mod", "held"), (2, 2)),
    **dict.fromkeys(("dt", "first_scan"), (0, 0)),
    "select": (3, 3),
}
_WORDS = {"and": Op.AND, "or": Op.OR, "xor": Op.XOR}
_GATES = {"all": Op.AND, "any": Op.OR, "at_most_one": Op.AT_MOST_ONE}
_GOES_ON = {Op.AND: True, Op.OR: False}  # what a term must be for the next to be reached
_A = {BOOL: "a bool", INT: "an int", REAL: "a real", DURATION: "a duration", Type.ARRAY: "an array"}


def _advice(found: Type, wanted: Type) -> str:
    if Type.ARRAY in (found, wanted):
        return "An array can only be passed on to a block."
    if found is BOOL:
        return "A bool is not a number: write select(CONDITION, 1, 0)."
    if wanted is BOOL:
        return "Compare it with something, or write true or false."
    if wanted is DURATION:
        return "A duration needs a unit: ms, s, min or h. Multiply a number by 1s."
    return "Divide it by 1s to get a number." if found is DURATION else "Use round(), or make it a real."


def link_type(left: Type, sign: str, right: Type) -> Type | None:
    if left in NUMBERS and right in NUMBERS:
        return INT if left is right is INT and sign != "/" else REAL
    if left is right is DURATION:
        return {"+": DURATION, "-": DURATION, "/": REAL}.get(sign)
    scaled = (left is DURATION and right in NUMBERS and sign in "*/") or (
        left in NUMBERS and right is DURATION and sign == "*"
    )
    return DURATION if scaled else None


class Expressions:
    def __init__(self, scope: Scope, report: Report) -> None:
        self.scope, self.report = scope, report
        self.facts: list[Fact] = []  # what is known wherever the expression at hand is evaluated

    def constant(self, syntax: Syntax, wanted: Type | None = None) -> Constant:
        expression = self.typed_as(syntax, wanted) if wanted else self.typed(syntax)
        try:
            return Constant(expression.type, evaluate(expression))
        except ArithmeticError as error:
            message = f"{quoted(spell(syntax))} cannot be worked out: {cause_of(error)}"
            raise self.report.refuse(
                codes.NOT_CONSTANT, syntax.place, message, "Check its parameters."
            ) from None

    def typed(self, syntax: Syntax) -> Expression:
        if isinstance(syntax, Name):
            return self.name(syntax)
        if isinstance(syntax, Series):
            return self._series(syntax)
        if isinstance(syntax, Prefix):
            return self._prefix(syntax)
        return self._call(syntax) if isinstance(syntax, Call) else self._literal(syntax)

    def typed_as(self, syntax: Syntax, wanted: Type) -> Expression:
        expression = self.typed(syntax)
        return expression if expression.type is wanted else self._converted(expression, wanted, syntax)

    def name(self, syntax: Name) -> Expression:
        head = syntax.text.casefold().partition(".")[0]
        if head == "sys" or (head in self.scope.entries and head not in self.scope.parameter_names):
            raise self._not_constant(syntax)
        found = self.scope.resolve(syntax.text, syntax.place, self.report)
        if isinstance(found, Slot):
            raise self._not_constant(syntax)
        return self.parameter(found, syntax)

    def parameter(self, parameter: Parameter, syntax: Name) -> Expression:
        if parameter.type is None or isinstance(parameter.value, Table):
            raise self.report.refuse(codes.TYPE, syntax.place, f"{syntax.text} is a table, not a value")
        return Constant(parameter.type, parameter.value)

    def measure(self, quantity: Quantity, unit: Unit, syntax: Literal) -> Expression:
        message = f"{quoted(syntax.text)} is a {unit.dimension}, and logic knows no unit but time"
        advice = "Declare it as a parameter." + " For minutes, write 'min'." * (unit.name == "m")
        raise self.report.refuse(codes.TYPE, syntax.place, message, advice)

    def stateful(self, call: Call) -> Expression:
        raise self._not_constant(call)

    def divides_by(self, divisor: Expression, syntax: Syntax) -> None:
        """A constant's division is simply tried."""

    def _not_constant(self, syntax: Syntax) -> Refused:
        return self.report.refuse(
            codes.NOT_CONSTANT, syntax.place, f"{quoted(spell(syntax))} is not a constant"
        )

    def _converted(self, expression: Expression, wanted: Type, syntax: Syntax) -> Expression:
        found = expression.type
        if found is wanted:
            return expression
        if found is INT and wanted is REAL:
            return as_real(expression)
        message = f"{quoted(spell(syntax))} is {_A[found]}, and {_A[wanted]} is needed"
        raise self.report.refuse(codes.TYPE, syntax.place, message, _advice(found, wanted))

    def _each(self, terms: Sequence[Syntax], typed: Callable[[Syntax], Expression]) -> list[Expression]:
        """Goes on after an error, so that all of an expression's errors are told."""
        results = []
        for term in terms:
            try:
                results.append(typed(term))
            except Refused:
                continue
        if len(results) < len(terms):
            raise Refused
        return results

    def _alike(self, results: list[Expression], terms: Sequence[Syntax], *, bools: bool) -> list[Expression]:
        types = {result.type for result in results}
        wanted = next((each for each in (DURATION, REAL, INT) if each in types), BOOL if bools else INT)
        return [self._converted(result, wanted, term) for result, term in zip(results, terms, strict=True)]

    def _amounts(self, terms: Sequence[Syntax], *, bools: bool = False) -> list[Expression]:
        return self._alike(self._each(terms, self.typed), terms, bools=bools)

    def _literal(self, syntax: Literal, sign: int = 1) -> Expression:
        quantity = syntax.value
        if isinstance(quantity, bool):
            return Constant(BOOL, quantity)
        if quantity.unit and quantity.unit.dimension != "duration":
            return self.measure(quantity, quantity.unit, syntax)
        type = DURATION if quantity.unit else INT if re.fullmatch("[0-9]+", syntax.text) else REAL
        try:
            value: Value = quantity.microseconds if quantity.unit else int(quantity.amount) * sign
            if type is INT and not -MAX_INT - 1 <= value <= MAX_INT:
                raise ValueError(f"{quoted(syntax.text)} does not fit 64 bits")
        except ValueError as error:
            raise self.report.refuse(file_codes.VALUE, syntax.place, str(error)) from None
        return Constant(type, float(quantity.amount) if type is REAL else value)

    def _prefix(self, syntax: Prefix) -> Expression:
        if syntax.operator == "not":
            return negation(self.typed_as(syntax.operand, BOOL))
        if isinstance(syntax.operand, Literal) and syntax.operand.text.isdecimal():
            return self._literal(syntax.operand, -1)  # the least int has no positive twin
        (number,) = self._amounts([syntax.operand])
        return folded(Apply(number.type, Op.NEGATE, (number,)))

    def _series(self, syntax: Series) -> Expression:
        operator = syntax.operators[0]
        if operator in _WORDS:
            return self._gate(_WORDS[operator], syntax.operands)
        if operator in ("+", "-", "*", "/"):
            return self._chain(syntax)
        return logic(Op(operator), *self._amounts(syntax.operands, bools=operator in ("==", "!=")))

    def _gate(self, op: Op, terms: Sequence[Syntax]) -> Expression:
        def term(syntax: Syntax) -> Expression:
            result = self.typed_as(syntax, BOOL)
            if goes_on is not None:
                self.facts.append((result, goes_on))
            return result

        known, goes_on = len(self.facts), _GOES_ON.get(op)
        try:
            return logic(op, *self._each(terms, term))
        finally:
            del self.facts[known:]

    def _chain(self, syntax: Series) -> Expression:
        first, *rest = self._each(syntax.operands, self.typed)
        links, so_far = [], first.type
        for sign, operand, term in zip(syntax.operators, rest, syntax.operands[1:], strict=True):
            result = link_type(so_far, sign, operand.type)
            if result is None:
                message = f"{_A[so_far]} {sign} {_A[operand.type]} has no meaning"
                odd = next((each for each in (Type.ARRAY, BOOL) if each in (so_far, operand.type)), INT)
                advice = _advice(odd, DURATION)
                raise self.report.refuse(codes.TYPE, term.place, message, advice)
            if sign == "/":
                self.divides_by(operand, term)
            links.append(Link(sign, operand, so_far := result))
        return folded(Chain(so_far, first, tuple(links)))

    def _call(self, call: Call) -> Expression:
        name, terms = call.function, call.operands
        if name not in ARITY:
            advice = self.report.suggest(name, ARITY)
            raise self.report.refuse(codes.FUNCTION, call.place, f"unknown function {quoted(name)}", advice)
        least, most = ARITY[name]
        if not least <= len(terms) <= most:
            wanted = f"{least}{' or more' * (most == ANY)} argument{'s' * (least != 1)}"
            raise self.report.refuse(codes.FUNCTION, call.place, f"{name}() takes {wanted}, not {len(terms)}")
        if name in _GATES:
            return self._gate(_GATES[name], terms)
        if name == "select":
            return self._select(terms)
        if name == "round":
            number = self.typed(terms[0])
            if number.type is INT:
                return number
            return folded(Apply(INT, Op.ROUND, (self._converted(number, REAL, terms[0]),)))
        if name not in ("min", "max", "abs", "mod"):
            return self.stateful(call)
        amounts = self._amounts(terms)
        if name == "mod":
            self.divides_by(amounts[1], terms[1])
        return folded(Apply(amounts[0].type, Op(name), tuple(amounts)))

    def _select(self, terms: Sequence[Syntax]) -> Expression:
        known, conditions = len(self.facts), []

        def part(syntax: Syntax) -> Expression:
            if syntax is terms[0]:
                conditions.append(self.typed_as(syntax, BOOL))
                return conditions[0]
            self.facts[known:] = [(condition, syntax is terms[1]) for condition in conditions]
            return self.typed(syntax)

        try:
            condition, *branches = self._each(terms, part)
        finally:
            del self.facts[known:]
        return select(condition, *self._alike(branches, terms[1:], bools=True))
