"""How a condition is wired: which of its terms stand in series, and which in parallel."""

from dataclasses import dataclass

from wayside.logic.expressions import Apply, Constant, Expression
from wayside.logic.operator_table import FUNCTIONS, INFIX, Op
from wayside.logic.syntax import Call, Literal, Prefix, Series, Syntax, spell


@dataclass(frozen=True, slots=True)
class Conductor:
    """A contact or a box. It conducts while `expression` is true or, if it is negated, false."""

    syntax: Syntax
    expression: Expression
    negated: bool


@dataclass(frozen=True, slots=True)
class Circuit:
    """Parts in series or in parallel."""

    parallel: bool
    parts: tuple["Network", ...]


Network = Conductor | Circuit
WIRE = Circuit(parallel=False, parts=())


def network(syntax: Syntax, expression: Expression, negated: bool = False) -> Network:
    """`not` is pushed down until it stands on a term. An operator that is not named here is drawn as a box.

    The syntax, which gives the labels, has the expression's shape except where constants were folded.
    """
    if isinstance(syntax, Literal) and syntax.value != negated:
        return WIRE
    if isinstance(syntax, Prefix) and isinstance(expression, Apply):
        return network(syntax.operand, expression.operands[0], not negated)
    if isinstance(syntax, Prefix) and isinstance(expression, Constant):
        return network(syntax.operand, Constant(expression.type, not expression.value), not negated)
    if isinstance(syntax, Series | Call):
        op = FUNCTIONS.get(syntax.function) if isinstance(syntax, Call) else INFIX.get(syntax.operators[0])
        if op in (Op.AND, Op.OR) and len(syntax.operands) == 1:
            return network(syntax.operands[0], expression, negated)
        if op in (Op.AND, Op.OR, Op.XOR) and isinstance(expression, Apply):
            pairs = list(zip(syntax.operands, expression.operands, strict=True))
            if op is not Op.XOR:
                return _circuit(
                    [network(*pair, negated) for pair in pairs], parallel=(op is Op.OR) != negated
                )
            if len(pairs) == 2 and all(map(_is_small, syntax.operands)):  # wired as a two-way switch
                first, second = pairs
                ways = [[network(*first, down), network(*second, down == negated)] for down in (False, True)]
                return _circuit([_circuit(way, parallel=False) for way in ways], parallel=True)
    return Conductor(syntax, expression, negated)


def _circuit(parts: list[Network], *, parallel: bool) -> Network:
    flat: list[Network] = []
    for part in parts:
        flat += part.parts if isinstance(part, Circuit) and part.parallel == parallel else [part]
    return flat[0] if len(flat) == 1 else Circuit(parallel, tuple(flat))


def _is_small(syntax: Syntax) -> bool:
    """A two-way switch draws each side twice, so one within another would double at each level."""
    return len(text := spell(syntax)) < 80 and " xor " not in text
