"""Writes an expression as ladder text."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import assert_never

from wayside.files.values import format_value
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Read, SinceLastScan
from wayside.logic.operator_table import OPERATORS
from wayside.logic.syntax import MINUS_STRENGTH, NOT_STRENGTH, STRENGTH


@dataclass(frozen=True)
class Printer:
    """Prints expressions for one ladder file, whose names it is given."""

    name_of: Callable[[Read | Elapsed], str]
    declared: Container[str] = ()

    def text(self, term: Expression, outer_strength: int = 0) -> str:
        """In brackets, if it binds less tightly than what stands round it."""
        match term:
            case Read() | Elapsed():
                return self.name_of(term)
            case SinceLastScan():
                return "dt()"
            case Constant():
                text = format_value(abs(term.value), term.type)
                while text in self.declared:  # a signal called 2H would hide two hours
                    text = "0" + text
                return "-" + text if term.value < 0 else text
            case Chain():
                strength = STRENGTH[term.links[0].sign]
                text = self.text(term.first, strength)
                for link in term.links:
                    text, strength = _bracketed(text, strength, STRENGTH[link.sign]), STRENGTH[link.sign]
                    text += f" {link.sign} {self.text(link.operand, strength + 1)}"
                return _bracketed(text, strength, outer_strength)
            case Apply():
                return self._operator(term, outer_strength)
            case _:
                assert_never(term)

    def _operator(self, term: Apply, outer_strength: int) -> str:
        row = OPERATORS[term.op]
        if row.prefix:
            strength, sign = (NOT_STRENGTH, "not ") if row.prefix == "not" else (MINUS_STRENGTH, row.prefix)
            text = sign + self.text(term.operands[0], max(strength, STRENGTH["+"]))
        elif row.infix and len(term.operands) > 1:
            strength = STRENGTH[row.infix]
            inner = max(strength + 1, NOT_STRENGTH)  # brackets round an `and` in an `or` show the branches
            text = f" {row.infix} ".join([self.text(each, inner) for each in term.operands])
        elif row.function:
            return f"{row.function}({', '.join([self.text(each) for each in term.operands])})"
        else:
            return self.text(term.operands[0], outer_strength)
        return _bracketed(text, strength, outer_strength)


def _bracketed(text: str, strength: int, outer_strength: int) -> str:
    return f"({text})" if strength < outer_strength else text
