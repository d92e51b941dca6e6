"""An expression's text to its syntax."""

from collections.abc import Mapping

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Refused, Report, quoted
from wayside.files.quantities import parse_quantity
from wayside.files.tree import Scalar
from wayside.language import codes
from wayside.language.tokens import END, NAME, NUMERAL, Token, tokens
from wayside.logic.syntax import (
    COMPARISON_STRENGTH,
    MAX_NESTING,
    MINUS_STRENGTH,
    NOT_STRENGTH,
    STRENGTH,
    Call,
    Literal,
    Name,
    Prefix,
    Series,
    Syntax,
)

_TIME_WORDS = ("msec", "sec", "secs", "second", "seconds", "mins", "minute", "minutes", "hr", "hour", "hours")


def parse(source: Scalar, declared: Mapping[str, str], report: Report) -> Syntax:
    if source.anchored:
        raise report.refuse(file_codes.ANCHOR, source.place, "an expression cannot carry an anchor")
    if source.comment_word.casefold() in declared:
        message = f"YAML drops '#{source.comment_word}' and all after it as a comment"
        report.add(codes.GLUED_COMMENT, source.place_of(len(source.text)), message)
    parser = _Parser(source, tokens(source, declared, report), report)
    syntax = parser.expression(0, 0)
    parser.expect(END, "an operator")
    return syntax


class _Parser:
    def __init__(self, source: Scalar, found: list[Token], report: Report) -> None:
        self.source, self.report = source, report
        self.pending = found[::-1]

    def expression(self, min_strength: int, nesting: int) -> Syntax:
        left, pending = self.operand(min_strength, nesting), self.pending
        while (strength := STRENGTH.get(pending[-1][0], -1)) >= min_strength:
            operands = [left]
            operators: list[str] = []
            while STRENGTH.get(pending[-1][0]) == strength:
                operator, _, offset = pending.pop()
                if operators and strength == COMPARISON_STRENGTH:
                    place, advice = self.source.place_of(offset), "Write 'A < B and B < C'."
                    raise self.report.refuse(codes.EXPRESSION, place, "comparisons do not chain", advice)
                operators.append(operator)
                operands.append(self.expression(strength + 1, nesting))
            left = Series(left.place, tuple(operands), tuple(operators))
        return left

    def operand(self, min_strength: int, nesting: int) -> Syntax:
        kind, text, offset = token = self.pending.pop()
        place = self.source.place_of(offset)
        if nesting > MAX_NESTING:
            message = f"the expression is nested deeper than the limit of {MAX_NESTING}"
            raise self.report.refuse(file_codes.LIMIT, place, message, "Give parts of it rungs of their own.")
        if kind == NAME:
            if self.pending[-1][0] != "(":
                return Name(place, text)
            return Call(place, text.casefold(), self.arguments(nesting + 1))
        if kind == "not" and min_strength <= NOT_STRENGTH:
            return Prefix(place, kind, self.expression(NOT_STRENGTH, nesting + 1))
        if kind == "-":
            return Prefix(place, kind, self.expression(MINUS_STRENGTH, nesting + 1))
        if kind == "(":
            inner = self.expression(0, nesting + 1)
            self.expect(")", "')'")
            return inner
        if kind in ("true", "false"):
            return Literal(place, kind, kind == "true")
        if kind != NUMERAL:
            raise self.unexpected(token, "a name, a value or '('")
        try:
            return Literal(place, "".join(text.split()), parse_quantity(text))
        except ValueError as error:
            raise self.report.refuse(file_codes.VALUE, place, str(error)) from None

    def arguments(self, nesting: int) -> tuple[Syntax, ...]:
        self.pending.pop()
        found: list[Syntax] = []
        while self.pending[-1][0] != ")":
            if found:
                self.expect(",", "',' or ')'")
            found.append(self.expression(0, nesting))
        self.pending.pop()
        return tuple(found)

    def expect(self, kind: str, expected: str) -> None:
        if (token := self.pending.pop())[0] != kind:
            raise self.unexpected(token, expected)

    def unexpected(self, token: Token, expected: str) -> Refused:
        kind, text, offset = token
        found, advice = quoted(text), ""
        if kind == END:
            found = "the end of the expression"
            if "')'" in expected and self.source.plain:
                advice = "Close the bracket. Inside { } an expression that holds a comma needs quotes."
        elif kind == "not":
            advice = "Put 'and' or 'or' before 'not', or brackets round it and its operand."
        elif kind == NAME and text.casefold() in _TIME_WORDS:
            advice = "The units of time are ms, s, min and h."
        elif kind == ",":
            advice = "A number takes a decimal point, not a comma."
        place = self.source.place_of(offset)
        return self.report.refuse(codes.EXPRESSION, place, f"expected {expected}, found {found}", advice)
