"""A slice as AND gates for a SAT solver. Literals are numbered as in DIMACS: -3 is the negation of 3."""

from collections.abc import Iterator
from typing import NamedTuple

from wayside.prover.slices import Slice
from wayside.prover.terms import Kind, Node, Sort

UP = 1


class Latch(NamedTuple):
    variable: int
    initial: bool
    after: int


class Gates:
    """Every comparison of numbers is free in every scan, so the gates can do all that the slice can."""

    def __init__(self, piece: Slice) -> None:
        self.size = UP
        self.gates: dict[int, tuple[int, ...]] = {}
        self.literals: list[int] = []  # by term; 0 for a number that has no bit
        self.restart = self._variable() if piece.restarts else -UP
        self._prepare(piece)
        for term, node in enumerate(piece.nodes):
            if node.sort is not Sort.BOOL:
                self.literals.append(self._number(node))
            else:
                known = self._logic(node, piece) or self._comparison(term, node, piece)
                self.literals.append(known or self._variable())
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

    def _select(self, condition: int, chosen: int, otherwise: int) -> int:
        return -self._every(-self._every(condition, chosen), -self._every(-condition, otherwise))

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

    # The rest is for gates that know something of numbers.

    def _prepare(self, piece: Slice) -> None:
        pass

    def _number(self, node: Node) -> int:
        return 0

    def _comparison(self, term: int, node: Node, piece: Slice) -> int:
        return 0

    def _more_latches(self) -> list[Latch]:
        return []
