"""A condition as contacts in series and in parallel. `not` is pushed down until it stands on a contact."""

from dataclasses import dataclass

from wayside.logic import syntax as written
from wayside.logic.expressions import Apply, Constant, Expression, Op
from wayside.logic.syntax import Syntax

_GATES = {"and": Op.AND, "all": Op.AND, "or": Op.OR, "any": Op.OR, "xor": Op.XOR}


@dataclass(frozen=True, slots=True)
class Term:
    """It conducts while `expression` is true or, if it is negated, false."""

    syntax: Syntax
    expression: Expression
    negated: bool


@dataclass(frozen=True, slots=True)
class Series:
    parts: tuple["Network", ...]  # with none it is a plain wire


@dataclass(frozen=True, slots=True)
class Parallel:
    parts: tuple["Network", ...]


Network = Term | Series | Parallel
WIRE = Series(())


def network(syntax: Syntax, expression: Expression, negated: bool = False) -> Network:
    """The two trees have one shape, except where constants were folded. Such a part stays one term."""
    if isinstance(syntax, written.Literal) and syntax.value != negated:
        return WIRE
    if isinstance(syntax, written.Prefix) and isinstance(expression, Apply):
        return network(syntax.operand, expression.operands[0], not negated)
    if isinstance(syntax, written.Prefix) and isinstance(expression, Constant):
        return network(syntax.operand, Constant(expression.type, not expression.value), not negated)
    if isinstance(syntax, written.Series | written.Call):
        op = _GATES.get(syntax.function if isinstance(syntax, written.Call) else syntax.operators[0])
        if op and len(syntax.operands) == 1:
            return network(syntax.operands[0], expression, negated)
        if op and isinstance(expression, Apply):
            pairs = list(zip(syntax.operands, expression.operands, strict=True))
            if op is not Op.XOR:
                kind = Series if (op is Op.AND) != negated else Parallel
                return _joined(kind, [network(*pair, negated) for pair in pairs])
            if len(pairs) == 2 and all(map(_is_small, syntax.operands)):
                return _changeover(pairs[0], pairs[1], negated)
    return Term(syntax, expression, negated)


def _joined(kind: type[Series] | type[Parallel], parts: list[Network]) -> Network:
    flat = [inner for part in parts for inner in (part.parts if isinstance(part, kind) else (part,))]
    return flat[0] if len(flat) == 1 else kind(tuple(flat))


def _changeover(
    first: tuple[Syntax, Expression], second: tuple[Syntax, Expression], negated: bool
) -> Network:
    """An xor, wired as a two-way switch."""
    ways = [[network(*first, down), network(*second, down == negated)] for down in (False, True)]
    return _joined(Parallel, [_joined(Series, way) for way in ways])


def _is_small(syntax: Syntax) -> bool:
    """A changeover draws each side twice, so one within another would double at each level."""
    return len(text := written.spell(syntax)) < 80 and " xor " not in text
