"""Proves many claims at once from the relays alone, by property-directed reachability (IC3).

A cube is a set of states: those in which all its literals hold. Frame N lists cubes that no run of N scans
reaches. What one claim teaches serves all the others, which is why a yard is quick.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count

from pysat.solvers import Minisat22

from wayside.prover.gates import Gates
from wayside.prover.runs import Budget, Undecided

Cube = tuple[int, ...]
_MAX_SPENT = 600  # variables of clauses that were needed once; they slow the solver, so it is then renewed


def proven_claims(gates: Gates, *budgets: Budget) -> list[bool]:
    frames = _Frames(gates, budgets)
    with suppress(Undecided):
        frames.search()
    return _certified(gates, [cube for frame in frames.frames for cube in frame])


def _afters(gates: Gates) -> dict[int, int]:
    return {sign * each.variable: sign * each.after for each in gates.latches for sign in (1, -1)}


def _start(gates: Gates) -> list[int]:
    return [each.variable if each.initial else -each.variable for each in gates.latches]


def _certified(gates: Gates, cubes: list[Cube]) -> list[bool]:
    """Checks afresh which cubes are never entered and which claims follow, trusting no search."""
    after, start = _afters(gates), set(_start(gates))
    cubes = [cube for cube in cubes if not start.issuperset(cube)]
    while True:  # each round leaves fewer
        with Minisat22(gates.clauses()) as solver:
            solver.append_formula([-each for each in cube] for cube in cubes)
            kept = [cube for cube in cubes if not solver.solve([after[each] for each in cube])]
            if len(kept) == len(cubes):
                return [not solver.solve([-claim]) for claim in gates.claims]
        cubes = kept


class _Frames:
    def __init__(self, gates: Gates, budgets: tuple[Budget, ...]) -> None:
        self.gates, self.budgets = gates, budgets
        self.after, self.start = _afters(gates), _start(gates)
        self.at_start = set(self.start)
        self.frames: list[dict[Cube, None]] = [{}, {}]  # a cube is in the last frame for which it is known
        self.calls = count()
        self._renew()

    def search(self) -> None:
        live = [claim for claim in dict.fromkeys(self.gates.claims) if not self._solve(0, [-claim])]
        while live := [claim for claim in live if self._holds_in_last_frame(claim)]:
            self.frames.append({})
            self.switches.append(self._variable())
            if self._pushed_to_a_fixed_point():
                return

    def _renew(self) -> None:
        self.solver, self.size = Minisat22(self.gates.clauses()), self.gates.size
        self.switches = [self._variable() for _ in self.frames]
        self.solver.append_formula([-self.switches[0], each] for each in self.start)
        for switch, frame in zip(self.switches, self.frames, strict=True):
            self.solver.append_formula([-switch, *(-each for each in cube)] for cube in frame)

    def _variable(self) -> int:
        self.size += 1
        return self.size

    def _solve(self, level: int, assumed: list[int]) -> bool:
        if next(self.calls) % 32 == 0 and any(budget.left_s <= 0 for budget in self.budgets):
            raise Undecided
        return bool(self.solver.solve(self.switches[level:] + assumed))

    def _holds_in_last_frame(self, claim: int) -> bool:
        last = len(self.frames) - 1
        while self._solve(last, [-claim]):
            pending = [self._cause([-claim])]  # each leads to the one before it
            while pending:
                level = last + 1 - len(pending)
                if self.at_start.issuperset(pending[-1]):
                    return False
                if (cube := self._unreached(pending[-1], level, pending)) is not None:
                    self._learn(cube, level)
                    pending.pop()
        return True

    def _cause(self, literals: Iterable[int]) -> Cube:
        """The few latches of the solver's last model that, with its inputs, make the literals true."""
        model, gates, after = self.solver.get_model(), self.gates.gates, self.after
        seen = set(pending := list(literals))
        while pending:
            inputs = gates.get(abs(literal := pending.pop()))
            if inputs and literal > 0:
                fresh = [each for each in inputs if each not in seen]
            elif inputs:
                false = [-each for each in inputs if model[abs(each) - 1] != each]
                fresh = [min(false, key=lambda each: (each in after, abs(each)))] * seen.isdisjoint(false)
            else:
                continue
            seen.update(fresh)
            pending += fresh
        return tuple(sorted(each for each in seen if each in after))

    def _unreached(self, cube: Cube, level: int, causes: list[Cube] | None = None) -> Cube | None:
        """The part of the cube that shows that nothing in the frame before leads into it, if nothing does."""
        if self.size > self.gates.size + len(self.frames) + _MAX_SPENT:
            self._renew()
        outside, entered = self._variable(), [self.after[each] for each in cube]
        self.solver.add_clause([-outside, *(-each for each in cube)])
        part = None
        if not self._solve(level - 1, [outside, *entered]):
            core = set(self.solver.get_core() or ())
            part = tuple(each for each in cube if self.after[each] in core)
            if self.at_start.issuperset(part):
                part = tuple(sorted((*part, next(each for each in cube if each not in self.at_start))))
        elif causes is not None:
            causes.append(self._cause(entered))
        self.solver.add_clause([-outside])
        return part

    def _learn(self, cube: Cube, level: int) -> None:
        for literal in cube:
            smaller = tuple(each for each in cube if each != literal)
            if len(smaller) < len(cube) and not self.at_start.issuperset(smaller):
                cube = self._unreached(smaller, level) or cube
        while level + 1 < len(self.frames) and (part := self._unreached(cube, level + 1)):
            cube, level = part, level + 1
        self._note(cube, level)

    def _note(self, cube: Cube, level: int) -> None:
        self.frames[level][cube] = None
        self.solver.add_clause([-self.switches[level], *(-each for each in cube)])

    def _pushed_to_a_fixed_point(self) -> bool:
        for level, frame in list(enumerate(self.frames))[1:-1]:
            for cube in list(frame):
                if not self._solve(level, [self.after[each] for each in cube]):
                    del frame[cube]
                    self._note(cube, level + 1)
            if not frame:
                del self.frames[:level]
                return True
        return False
