"""An expression as two terms: its value, and whether working it out faults.

Ints and durations are unbounded here, and agree with the engine in every scan that does not fault. A real is
the exact fraction that its 64 bits stand for, so comparing reals is exact; what rounds is left free.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from wayside.files.quantities import MAX_INT
from wayside.files.values import Type
from wayside.logic.expressions import Apply, Chain, Constant, Expression, Link, Op
from wayside.logic.operators import MIN_INT, SIGNS, STRICT, fitted
from wayside.prover.terms import FALSE, TRUE, Graph, Sort, sort_of

_DUAL = {Op.AND: Op.OR, Op.OR: Op.AND}
_EXACT_AS_REAL = 2**53
_MAX_PAIRED = 12  # at_most_one of so few is written pair by pair, and each pair can be proven alone


class Formula(NamedTuple):
    value: int
    faults: int = FALSE


class Formulas:
    def __init__(self, graph: Graph, leaf: Callable[[Expression], int], freed: Callable[[str], None]) -> None:
        self.graph, self._leaf, self._freed = graph, leaf, freed

    def of(self, expression: Expression) -> Formula:
        if isinstance(expression, Constant):
            return Formula(self.graph.literal(expression.value, expression.type))
        if isinstance(expression, Chain):
            return self._chain(expression)
        if isinstance(expression, Apply):
            return self._apply(expression)
        return Formula(self._leaf(expression))

    def _apply(self, expression: Apply) -> Formula:
        graph, op = self.graph, expression.op
        if op is Op.AND or op is Op.OR:
            parts = list(self._joined(expression, op))
            gate = graph.every if op is Op.AND else graph.either
            return Formula(gate(*(part.value for part in parts)), self._faults_until_decided(parts, op))
        parts = [self.of(operand) for operand in expression.operands]
        values = [part.value for part in parts]
        if op is Op.SELECT:
            taken = graph.select(values[0], parts[1].faults, parts[2].faults)
            return Formula(graph.select(*values), graph.either(parts[0].faults, taken))
        if expression.type is Type.BOOL:
            result = Formula(self._logic(op, values))
        else:
            result = self._number(op, values, expression.type)
        return Formula(result.value, graph.either(*(part.faults for part in parts), result.faults))

    def _joined(self, expression: Expression, op: Op, negated: bool = False) -> Iterator[Formula]:
        """The contacts in series, or in parallel, however they were bracketed: like rungs give one term."""
        if isinstance(expression, Apply) and expression.op is Op.NOT:
            yield from self._joined(expression.operands[0], op, not negated)
        elif isinstance(expression, Apply) and expression.op is (_DUAL[op] if negated else op):
            for operand in expression.operands:
                yield from self._joined(operand, op, negated)
        else:
            value, faults = self.of(expression)
            yield Formula(self.graph.negation(value) if negated else value, faults)

    def _faults_until_decided(self, parts: list[Formula], op: Op) -> int:
        graph, faults = self.graph, FALSE
        for part in reversed(parts):
            if faults != FALSE:
                faults = graph.every(part.value if op is Op.AND else graph.negation(part.value), faults)
            faults = part.faults if faults == FALSE else graph.either(part.faults, faults)
        return faults

    def _logic(self, op: Op, terms: list[int]) -> int:
        graph = self.graph
        if op is Op.NOT:
            return graph.negation(terms[0])
        if op is Op.XOR:
            return reduce(lambda left, right: graph.negation(graph.equal(left, right)), terms, FALSE)
        if op is Op.AT_MOST_ONE:
            return self._at_most_one(terms)
        left, right = reversed(terms) if op in (Op.GE, Op.LT) else terms
        result = graph.equal(left, right) if op in (Op.EQ, Op.NE) else graph.at_most(left, right)
        return graph.negation(result) if op in (Op.NE, Op.LT, Op.GT) else result

    def _at_most_one(self, terms: list[int]) -> int:
        graph = self.graph
        if len(terms) <= _MAX_PAIRED:
            clashes = [graph.every(*pair) for pair in combinations(terms, 2)]
            return graph.every(*map(graph.negation, clashes))
        seen = clash = FALSE
        for term in terms:
            seen, clash = graph.either(seen, term), graph.either(clash, graph.every(seen, term))
        return graph.negation(clash)

    def _number(self, op: Op, terms: list[int], type: Type) -> Formula:
        graph, first = self.graph, terms[0]
        if op is Op.MIN:
            return Formula(reduce(lambda a, b: graph.select(graph.at_most(a, b), a, b), terms))
        if op is Op.MAX:
            return Formula(reduce(lambda a, b: graph.select(graph.at_most(b, a), a, b), terms))
        if op is Op.NEGATE or op is Op.ABS:
            kept = graph.at_most(graph.scale(first, 0), first) if op is Op.ABS else FALSE
            value = graph.select(kept, first, graph.scale(first, -1))
            return Formula(value) if type is Type.REAL else self._fitted(value, type, first)
        if op is Op.REAL:
            exact = graph.between(-_EXACT_AS_REAL, first, _EXACT_AS_REAL)
            return Formula(graph.select(exact, graph.real(first), graph.free(Sort.REAL, op, first)))
        if op is Op.MOD and type is not Type.REAL:
            return Formula(self.remainder(*terms), self._is_zero(terms[1]))
        return self._rounding(op, terms, type)

    def remainder(self, number: int, divisor: int) -> int:
        graph, known = self.graph, self.graph.value(divisor)
        if known:
            sign = 1 if known > 0 else -1
            return graph.scale(graph.mod(graph.scale(number, sign), abs(known)), sign)
        self._freed("a remainder by a variable")
        zero, some = graph.constant(0), graph.free(Sort.INT, Op.MOD, number, divisor)

        def fits(term: int) -> int:
            upward = graph.every(graph.at_most(zero, term), graph.below(term, divisor))
            return graph.either(upward, graph.every(graph.below(divisor, term), graph.at_most(term, zero)))

        return graph.select(fits(number), number, graph.select(fits(some), some, zero))

    def _chain(self, chain: Chain) -> Formula:
        value, first_faults = self.of(chain.first)
        faults = [first_faults]
        for link in chain.links:
            operand = self.of(link.operand)
            value, link_faults = self._link(value, link, operand.value)
            faults += [operand.faults, link_faults]
        return Formula(value, self.graph.either(*faults))

    def _link(self, left: int, link: Link, right: int) -> Formula:
        graph = self.graph
        if link.sign == "/" or Sort.REAL in (graph.sort(left), graph.sort(right)):
            return self._rounding(link.sign, [left, right], link.type)
        if link.sign != "*":
            value = graph.plus(left, right if link.sign == "+" else graph.scale(right, -1))
        elif graph.value(left) is not None:
            value = graph.scale(right, graph.value(left))
        elif graph.value(right) is not None:
            value = graph.scale(left, graph.value(right))
        else:
            self._freed("a product of variables")
            value = graph.free(Sort.INT, "product", left, right, commutes=True)
        return self._fitted(value, link.type, left, right)

    def _fitted(self, value: int, type: Type, *operands: int) -> Formula:
        """An int operand fits, or the scan has faulted before. A clock has no such limit."""
        graph = self.graph
        known = [graph.between(MIN_INT, each, MAX_INT) for each in operands if type is Type.INT]
        return Formula(value, graph.every(graph.negation(graph.between(MIN_INT, value, MAX_INT)), *known))

    def _rounding(self, operator: str, terms: list[int], type: Type) -> Formula:
        graph = self.graph
        if all(graph.value(term) is not None for term in terms):
            return self._worked_out(operator, terms, type)
        self._freed("real arithmetic")
        function, commutes = (operator, type), operator in ("+", "*")
        by_zero = self._is_zero(terms[1]) if operator in ("/", Op.MOD) else FALSE
        too_large = (
            FALSE if operator == Op.MOD else graph.free(Sort.BOOL, function, *terms, commutes=commutes)
        )
        value = graph.free(sort_of(type), function, *terms, commutes=commutes)
        return Formula(value, graph.either(by_zero, too_large))

    def _worked_out(self, operator: str, terms: list[int], type: Type) -> Formula:
        graph = self.graph
        numbers = [(float if graph.sort(term) is Sort.REAL else int)(graph.value(term)) for term in terms]
        function = STRICT[operator] if isinstance(operator, Op) else SIGNS[operator]
        try:
            return Formula(graph.constant(fitted(function(*numbers), type), sort_of(type)))
        except ArithmeticError:
            return Formula(graph.constant(0, sort_of(type)), TRUE)

    def _is_zero(self, term: int) -> int:
        return self.graph.equal(term, self.graph.scale(term, 0))
