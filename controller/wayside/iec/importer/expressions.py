"""The text on a contact or in a variable box. Editors allow any expression of ST there."""

import re
from collections.abc import Callable

from wayside.files.diagnostics import quoted
from wayside.iec.importer import functions
from wayside.iec.importer.errors import Unsupported
from wayside.iec.importer.literals import literal
from wayside.iec.statements import exceeds
from wayside.logic.build import apply
from wayside.logic.expressions import Constant, Expression
from wayside.logic.operator_table import BOOL, Op

VARIABLE = re.compile(r"%\w+(?:\.\d+)*|(?!\d)\w+(?:\.\w+)*")
_TOKEN = re.compile(
    rf"\w+#[-+]?[\w.#]+|\d[\d_]*(?:\.[\d_]+)?(?:[eE][-+]?\d+)?|{VARIABLE.pattern}|<=|>=|<>|\S", re.IGNORECASE
)
_LEVELS = [
    {"OR": "OR"},
    {"XOR": "XOR"},
    {"AND": "AND", "&": "AND"},
    {"=": "EQ", "<>": "NE"},
    {"<": "LT", "<=": "LE", ">": "GT", ">=": "GE"},
    {"+": "ADD", "-": "SUB"},
    {"*": "MUL", "/": "DIV", "MOD": "MOD"},
]
_MAX_DEPTH, _MAX_SIZE = 32, 2000


class ExpressionParser:
    """Parses and types one expression of ST."""

    def __init__(self, text: str, look_up: Callable[[str], Expression], warn: functions.Warn) -> None:
        self._text, self._look_up, self._warn = text, look_up, warn
        self._tokens = ["", *_TOKEN.findall(text)[::-1]]
        self._nesting = 0

    def whole(self) -> Expression:
        if "[" in self._tokens:
            raise Unsupported(f"{quoted(self._text)} is part of an array, which cannot be imported")
        term = self._operand() if len(self._tokens) == 2 else self._series(0)
        self._expect("")
        return term

    def _refusal(self) -> Unsupported:
        return Unsupported(f"the expression {quoted(self._text)} cannot be imported")

    def _expect(self, token: str) -> None:
        if self._tokens.pop() != token:
            raise self._refusal()

    def _function(self, name: str, *terms: Expression) -> Expression:
        term = functions.call(name, terms, self._warn)
        if exceeds(term, _MAX_SIZE, _MAX_DEPTH):
            raise self._refusal()
        return term

    def _series(self, level: int) -> Expression:
        if level == len(_LEVELS):
            self._nesting += 1
            if self._nesting > _MAX_DEPTH:
                raise self._refusal()
            term = self._operand()
            self._nesting -= 1
            return term
        term = self._series(level + 1)
        while name := _LEVELS[level].get(self._tokens[-1].upper()):
            self._tokens.pop()
            term = self._function(name, term, self._series(level + 1))
        return term

    def _operand(self) -> Expression:
        token = self._tokens.pop()
        if token == "(":
            term = self._series(0)
            self._expect(")")
            return term
        if token in ("-", "+") and self._tokens[-1][:1].isdigit() and "#" not in self._tokens[-1]:
            return literal(token + self._tokens.pop())
        if token.upper() in ("NOT", "-"):
            term = self._series(len(_LEVELS))
            if token != "-":
                return self._function("NOT", term)
            if term.type is BOOL:
                raise self._refusal()
            return Constant(term.type, -term.value) if isinstance(term, Constant) else apply(Op.NEGATE, term)
        if "#" in token or token[:1].isdigit() or token.upper() in ("TRUE", "FALSE"):
            return literal(token)
        if not VARIABLE.fullmatch(token):
            raise self._refusal()
        return self._call(token) if self._tokens[-1] == "(" else self._look_up(token)

    def _call(self, written: str) -> Expression:
        if (name := functions.standard_name(written)) is None:
            raise self._refusal()
        terms: list[Expression] = []
        while self._tokens[-1] == ("," if terms else "("):
            self._tokens.pop()
            terms.append(self._series(0))
        self._expect(")")
        return self._function(name, *terms)
