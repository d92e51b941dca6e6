"""Gates that know the two things about time on which most proofs turn.

A clock that has passed a delay stays past it, and one that started no later than another is no less far on.
Each is a latch that is up only while it is true of the real clocks, so the gates still lose no behaviour.
"""

from itertools import permutations
from typing import NamedTuple

from wayside.prover.gates import Gates, Latch
from wayside.prover.slices import Slice
from wayside.prover.terms import Kind, Node, Range

_MAX_CLOCKS = 16  # of more, only those with a delay in common are compared


class _Delay(NamedTuple):
    """A term that says that a clock, with the time since the last scan added, has reached a constant."""

    clock: int
    length: int
    passed: int  # a latch: it had by the last scan
    reached: int  # that, or a free choice


class ClockedGates(Gates):
    def _prepare(self, piece: Slice) -> None:
        self._runs, grown = _clocks(piece)
        self._delays: dict[int, _Delay] = {}
        lengths: dict[int, set[int]] = {}
        for term, node in enumerate(piece.nodes):
            if node.kind is Kind.AT_MOST and node.operands[1] in grown:
                clock, limit = grown[node.operands[1]], piece.nodes[node.operands[0]]
                if limit.kind is Kind.CONSTANT:
                    passed = self._variable()
                    reached = self._either(passed, self._variable())
                    self._delays[term] = _Delay(clock, limit.data, passed, reached)
                    lengths.setdefault(clock, set()).add(limit.data)
        self._ahead = {
            (first, second): self._variable()
            for first, second in permutations(lengths, 2)
            if min(lengths[first]) <= max(lengths[second])
            and (len(lengths) <= _MAX_CLOCKS or lengths[first] & lengths[second])
        }

    def _comparison(self, term: int, node: Node, piece: Slice) -> int:
        if (delay := self._delays.get(term)) is None:
            return 0
        reasons = []
        for other in (each for each in self._delays.values() if each.length >= delay.length):
            if other.clock == delay.clock:
                reasons.append(other.reached)
            elif ahead := self._ahead.get((delay.clock, other.clock)):
                reasons.append(self._every(ahead, other.reached))
        return self._either(*reasons)

    def _more_latches(self) -> list[Latch]:
        goes_on = {
            clock: self._every(self.literals[term], -self.restart) for clock, term in self._runs.items()
        }
        return [
            *(
                Latch(delay.passed, False, self._every(goes_on[delay.clock], self.literals[term]))
                for term, delay in self._delays.items()
            ),
            *(
                Latch(ahead, True, -self._every(goes_on[second], -self._every(goes_on[first], ahead)))
                for (first, second), ahead in self._ahead.items()
            ),
        ]


def _clocks(piece: Slice) -> tuple[dict[int, int], dict[int, int]]:
    """The memories that start at 0 and become `select(goes on, itself + dt, 0)`, all with the same dt.

    Gives each one's condition, and for each such sum its memory.
    """
    nodes, runs, grown = piece.nodes, {}, {}
    for term, (initial, after, retain) in piece.memories:
        if nodes[after].kind is Kind.IF and nodes[term].data is Range.NATURAL and not retain:
            condition, total, otherwise = nodes[after].operands
            adds_dt = nodes[total].kind is Kind.SUM and set(nodes[total].operands) == {term, piece.dt}
            if adds_dt and otherwise == initial and nodes[initial].data == 0:
                runs[term], grown[total] = condition, term
    return runs, grown
