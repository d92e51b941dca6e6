"""Proof obligations on one model, and the methods that try many of them at once."""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from itertools import compress

from wayside.files.quantities import MAX_INT, SECOND_US
from wayside.files.values import Type, Value
from wayside.prover.deadline import Deadline
from wayside.prover.jobs import find_candidates, find_shortest, prove_boolean
from wayside.prover.model import NUMBERS_LOST, SINCE_LAST_SCAN, Part, TransitionSystem
from wayside.prover.pool import SolverJob, SolverPool
from wayside.prover.regions import Regions
from wayside.prover.replay import Claim, Harness, Verdict
from wayside.prover.scan import SymbolicScan, add_scan, validity_name, value_name
from wayside.prover.shrink import Shrinker
from wayside.prover.slices import Abstraction, Slice, SolverValue, Witness
from wayside.prover.terms import TRUE, TermGraph
from wayside.trace.stimulus import Moment

_SHORTEST_SEARCH_S = 1.5


@dataclass(eq=False)
class Obligation:
    """A term that must be true in every scan. A claim is proven when all its obligations are."""

    claim: Claim
    holds: int
    part: Part  # where its first slice is cut
    siblings: list["Obligation"]  # all those of the claim
    proven: bool = False

    @property
    def is_open(self) -> bool:
        return not self.proven and self.claim.is_open


@dataclass
class ModelChecker:
    """A model of one or two programs, with the solvers and the engines that decide claims about it."""

    model: TransitionSystem
    scans: Sequence[SymbolicScan]
    harness: Harness
    pool: SolverPool
    lemmas: dict[Part, list[int]] = field(default_factory=dict)  # proven true in every scan that finishes

    @classmethod
    def of(cls, harness: Harness, pool: SolverPool, graph: TermGraph, deadline: Deadline) -> "ModelChecker":
        """Models the harness's programs in an empty graph."""
        model = TransitionSystem(graph)
        scans = [
            add_scan(model, program, side, harness.lagging[side])
            for side, program in enumerate(harness.programs)
        ]
        model, new_terms = model.reduced(deadline.share(0.2))
        return cls(model, [scan.renumbered(new_terms) for scan in scans], harness, pool)

    @cached_property
    def regions(self) -> Regions:
        return Regions(self.model)

    def obligations(self, claim: Claim, holds: int, part: Part, *, split: bool = True) -> list[Obligation]:
        siblings: list[Obligation] = []
        terms = self.model.graph.conjuncts(holds) if split else [holds]
        siblings += [Obligation(claim, each, part, siblings) for each in terms]
        if holds == TRUE:
            self.mark_proven(siblings[0])
        return siblings

    def mark_proven(self, obligation: Obligation) -> None:
        obligation.proven, claim = True, obligation.claim
        if not claim.about_faults:
            self.lemmas.setdefault(obligation.part, []).append(obligation.holds)
        if claim.is_open and all(each.proven for each in obligation.siblings):
            claim.verdict, claim.reason = Verdict.PROVEN, ""

    def prove_by_region(self, obligations: list[Obligation], deadline: Deadline, widening: int = 1) -> None:
        """Proves what follows from the Boolean logic alone. Regions with equal slices are solved once."""
        by_part: dict[Part, list[Obligation]] = defaultdict(list)
        for obligation in (each for each in obligations if each.is_open):
            by_part[obligation.part].append(obligation)
        waiting: dict[Slice, list[list[Obligation]]] = defaultdict(list)
        proven: dict[Slice, tuple[bool, ...]] = {}

        def conclude(piece: Slice) -> None:
            for group in waiting.pop(piece):
                for obligation in compress(group, proven[piece]):
                    self.mark_proven(obligation)

        def jobs() -> Iterator[SolverJob]:
            for region, parts in self.regions.covering(by_part, widening):
                group = [obligation for part in parts for obligation in by_part[part]]
                piece = Abstraction(self.model, region, [each.holds for each in group]).slice
                waiting[piece].append(group)
                if piece in proven:
                    conclude(piece)
                elif len(waiting[piece]) == 1:
                    yield SolverJob(prove_boolean, piece, 0.8 * deadline.left_s)

        for job, result in self.pool.results(jobs(), deadline):
            proven[job.slice] = result.proven
            conclude(job.slice)

    def search_bounded(self, obligations: list[Obligation], deadline: Deadline) -> None:
        """Looks for short runs that break the claims, all in one search of the whole model."""
        if obligations := [each for each in obligations if each.is_open]:
            whole = Abstraction(self.model, self.model.parts, [each.holds for each in obligations])
            solve = partial(find_candidates, long_gap_us=max([SECOND_US, *self.harness.delays_us]))
            claims = list(dict.fromkeys(each.claim for each in obligations))
            self._replay_runs(SolverJob(solve, whole.slice, 0.7 * deadline.left_s), whole, claims, deadline)

    def shrink(self, claim: Claim, holds: int, deadline: Deadline, *, is_shortest: bool = False) -> None:
        """Makes a violated claim's run short and easy to read."""
        shrinker = Shrinker(self.harness, claim, deadline)
        shrinker.drop_scans()
        if not is_shortest and len(claim.run) > 1 and not deadline.passed:
            deadline = deadline.share(1, _SHORTEST_SEARCH_S)
            whole = Abstraction(self.model, self.model.parts, [holds])
            solve = partial(find_shortest, max_scans=len(claim.run) - 1)
            self._replay_runs(SolverJob(solve, whole.slice, deadline.left_s), whole, [claim], deadline)
        shrinker.simplify()
        self.pool.tick()

    def _replay_runs(
        self, job: SolverJob, whole: Abstraction, claims: list[Claim], deadline: Deadline
    ) -> None:
        for _, result in self.pool.results([job], deadline):
            for witness in result.runs:
                self.replay(claims, whole, witness)

    def replay(self, claims: list[Claim], abstraction: Abstraction, witness: Witness) -> None:
        """Checks the claims on a solver's run, up to the first scan that a stimulus file could not hold."""
        run, now_us, sources = list[Moment](), 0, self.harness.sources
        for inputs, restart in witness:
            given = {name: inputs[term] for term, name in abstraction.input_names.items() if term in inputs}
            now_us += int(given.get(SINCE_LAST_SCAN, SECOND_US)) if run else 0
            values = tuple(
                _engine_value(given.get(value_name(source.name)), source.type, default)
                for source, default in zip(sources, self.harness.defaults, strict=True)
            )
            durations = compress(values, (source.type is Type.DURATION for source in sources))
            if max(map(abs, (now_us, *durations))) > MAX_INT // 2:
                break
            valid = tuple(bool(given.get(validity_name(source.name), True)) for source in sources)
            run.append(Moment(now_us, values, valid, restart, bool(given.get(NUMBERS_LOST))))
        self.harness.check(claims, run)


def _engine_value(value: SolverValue | None, type: Type, default: Value) -> Value:
    if value is None or type is Type.ARRAY:
        return default
    if type is Type.REAL:
        maximum = Fraction(sys.float_info.max)
        return float(max(-maximum, min(value, maximum)))
    return bool(value) if type is Type.BOOL else int(value)
