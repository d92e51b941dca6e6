"""Finds runs for many claims at once, in a model in which time either stands still or leaps."""

from fractions import Fraction

from pysat.solvers import Minisat22

from wayside.prover.gates import UP, Gates
from wayside.prover.runs import Answer, Budget, Row, Run
from wayside.prover.slices import Slice
from wayside.prover.terms import Kind, Node, Range, Sort

_MAX_WANTED = 200


def hunt(piece: Slice, most_scans: int, leap_us: int, budget: Budget) -> list[Run]:
    """Each run is likely to break one claim or more. Only the engine can tell."""
    unrolled, runs = _Unrolled(piece), list[Run]()
    left = list(dict.fromkeys(unrolled.gates.claims))
    while left and unrolled.scans < most_scans and budget.left_s > 0:
        unrolled.extend()
        wanted = {-unrolled.at(claim, unrolled.scans - 1): claim for claim in left}
        while wanted and (model := unrolled.satisfying_some(list(wanted), budget)):
            broken = {wanted.pop(each) for each in list(wanted) if model[abs(each) - 1] == each}
            left = [claim for claim in left if claim not in broken]
            runs.append(unrolled.run(model, leap_us))
    return runs


class _TwoSpeeds(Gates):
    """Between two scans lies no time or a very long one, so a clock is one bit: it has seen a long one."""

    def _number(self, node: Node) -> int:
        operands = [self.literals[each] for each in node.operands]
        if node.kind is Kind.CONSTANT:
            return -UP if node.data == 0 else 0
        if node.kind is Kind.MEMORY or node.kind is Kind.GIVEN:
            return self._variable() if node.data is Range.NATURAL else 0
        if not all(operands) or node.kind not in (Kind.SUM, Kind.IF):
            return 0
        return self._select(*operands) if node.kind is Kind.IF else self._either(*operands)

    def _comparison(self, term: int, node: Node, piece: Slice) -> int:
        if node.kind is not Kind.AT_MOST:
            return 0
        limit, amount = piece.nodes[node.operands[0]], node.operands[1]
        return self.literals[amount] if limit.kind is Kind.CONSTANT and limit.data > 0 else 0


class _Unrolled:
    def __init__(self, piece: Slice) -> None:
        self.piece, self.gates = piece, _TwoSpeeds(piece)
        self.clauses, self.solver = list(self.gates.clauses()), Minisat22()
        self.scans, self.size, self.offsets = 0, 0, list[int]()
        self.hopeless: set[int] = set()

    def at(self, literal: int, scan: int) -> int:
        return literal + self.offsets[scan] if literal > 0 else literal - self.offsets[scan]

    def extend(self) -> None:
        scan, offset, add = self.scans, self.size, self.solver.add_clause
        self.offsets.append(offset)
        self.scans, self.size = scan + 1, offset + self.gates.size
        for clause in self.clauses:
            add([each + offset if each > 0 else each - offset for each in clause])
        for variable, initial, after in self.gates.latches:
            if scan == 0:
                add([variable if initial else -variable])
            else:
                add([variable + offset, -self.at(after, scan - 1)])
                add([-variable - offset, self.at(after, scan - 1)])

    def satisfying_some(self, literals: list[int], budget: Budget) -> list[int] | None:
        """A model in which as many of them are true as go together easily, and one at least."""
        while (literals := [each for each in literals if each not in self.hopeless]) and budget.left_s > 0:
            # A refusal comes quickly and a model slowly, so it asks for too much and gives way.
            wanted = literals[:: len(literals) // _MAX_WANTED + 1]
            while wanted and not self.solver.solve(wanted):
                core = self.solver.get_core() or wanted
                if len(core) == 1:
                    self.hopeless.add(core[0])
                wanted.remove(max(core, key=wanted.index))
            if wanted:
                model: list[int] = self.solver.get_model()
                return model
        return None

    def run(self, model: list[int], leap_us: int) -> Run:
        def is_up(literal: int, scan: int) -> bool:
            return model[abs(moved := self.at(literal, scan)) - 1] == moved

        def value(term: int, scan: int) -> Answer:
            up = is_up(self.gates.literals[term], scan)
            return up if nodes[term].sort is Sort.BOOL else Fraction(leap_us * up)

        nodes = self.piece.nodes
        terms = [
            term for term, node in enumerate(nodes) if node.kind is Kind.GIVEN and self.gates.literals[term]
        ]
        return tuple(
            Row({term: value(term, scan) for term in terms}, scan > 0 and is_up(self.gates.restart, scan - 1))
            for scan in range(self.scans)
        )
