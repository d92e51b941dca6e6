"""A slice as AND gates for a SAT solver. Literals are numbered as in DIMACS: -3 is the negation of 3."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from wayside.prover.slices import Slice
from wayside.prover.terms import Kind, Node, Sort

UP = 1
_MAX_CASES = 24
_MAX_DEPTH = 40


class Latch(NamedTuple):
    variable: int
    initial: bool
    after: int


class Gates:
    """A comparison of numbers is free in every scan, so the gates can do all that the slice can.

    Only a number that is selected from a few others, such as a code or a step, is compared case by case.
    """

    def __init__(self, piece: Slice) -> None:
        self.size = UP
        self.gates: dict[int, tuple[int, ...]] = {}
        self.literals: list[int] = []  # by term; 0 for a number that has no bit
        self.restart = self._variable() if piece.restarts else -UP
        self._nodes, self._cases = piece.nodes, dict[int, dict[int, int]]()
        self._free: dict[tuple[Kind, int, int], int] = {}
        self._prepare(piece)
        for term, node in enumerate(piece.nodes):
            if node.sort is not Sort.BOOL:
                self.literals.append(self._number(node))
            else:
                known = self._logic(node, piece) or self._comparison(term, node, piece)
                self.literals.append(known or self._case_by_case(node) or self._variable())
        self.latches = self._more_latches()
        for term, memory in piece.memories:
            initial, after = self.literals[memory.initial], self.literals[memory.after]
            if variable := self.literals[term]:
                after = after if memory.retain else self._select(self.restart, initial, after)
                self.latches.append(Latch(variable, initial == UP, after))
        self.facts = [UP, *(self.literals[term] for term in piece.facts)]
        self.claims = [self.literals[term] for term in piece.claims]

    def clauses(self) -> Iterator[list[int]]:
        for output, inputs in self.gates.items():
            yield from ([-output, each] for each in inputs)
            yield [output, *(-each for each in inputs)]
        yield from ([fact] for fact in self.facts)
        yield [self.size, UP]  # so that the solver knows every variable

    def _variable(self) -> int:
        self.size += 1
        return self.size

    def _every(self, *inputs: int) -> int:
        kept = tuple(each for each in inputs if each != UP)
        if -UP in kept or len(kept) < 2:
            return -UP if -UP in kept else next(iter(kept), UP)
        self.gates[output := self._variable()] = kept
        return output

    def _either(self, *inputs: int) -> int:
        return -self._every(*(-each for each in inputs))

    def _select(self, condition: int, chosen: int, otherwise: int) -> int:
        return self._either(self._every(condition, chosen), self._every(-condition, otherwise))

    def _logic(self, node: Node, piece: Slice) -> int:
        """0 if it is not made of bools."""
        operands = [self.literals[each] for each in node.operands]
        if node.kind is Kind.CONSTANT:
            return UP if node.data else -UP
        if node.kind is Kind.NOT:
            return -operands[0]
        if node.kind is Kind.AND:
            return self._every(*operands)
        if node.kind is Kind.IF:
            return self._select(*operands)
        if node.kind is Kind.EQUAL and piece.nodes[node.operands[0]].sort is Sort.BOOL:
            return self._select(operands[0], operands[1], -operands[1])
        return 0

    def _case_by_case(self, node: Node) -> int:
        """0 if it is not a comparison."""
        if node.kind not in (Kind.EQUAL, Kind.AT_MOST):
            return 0
        left, right = (self._cases_of(each, _MAX_DEPTH) for each in node.operands)
        pairs = product(left, right)
        return self._either(
            *(self._every(left[a], right[b], self._compared(node.kind, a, b)) for a, b in pairs)
        )

    def _cases_of(self, term: int, depth: int) -> dict[int, int]:
        """The terms that a number may be, each with the literal that says that it is."""
        node = self._nodes[term]
        if term not in self._cases and node.kind is Kind.IF and node.sort is Sort.INT and depth:
            condition = self.literals[node.operands[0]]
            chosen, otherwise = (self._cases_of(each, depth - 1) for each in node.operands[1:])
            cases = chosen | otherwise
            if len(cases) <= _MAX_CASES and sum(not self._is_constant(each) for each in cases) <= 2:
                self._cases[term] = {
                    each: self._select(condition, chosen.get(each, -UP), otherwise.get(each, -UP))
                    for each in cases
                }
        return self._cases.setdefault(term, {term: UP})

    def _is_constant(self, term: int) -> bool:
        return self._nodes[term].kind is Kind.CONSTANT

    def _compared(self, kind: Kind, left: int, right: int) -> int:
        if left == right:
            return UP
        if self._is_constant(left) and self._is_constant(right):
            first, second = self._nodes[left].data, self._nodes[right].data
            return UP if (first == second if kind is Kind.EQUAL else first <= second) else -UP
        key = (kind, right, left) if kind is Kind.EQUAL and right < left else (kind, left, right)
        if key not in self._free:
            self._free[key] = self._variable()
        return self._free[key]

    # The rest is for gates that know something of numbers.

    def _prepare(self, piece: Slice) -> None:
        pass

    def _number(self, node: Node) -> int:
        return 0

    def _comparison(self, term: int, node: Node, piece: Slice) -> int:
        return 0

    def _more_latches(self) -> list[Latch]:
        return []
