"""Proves a ladder's invariants, and also checks which coils never pick up and which rungs may fault."""

import math
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial

from wayside.logic.program import Program, Rung
from wayside.prover.counterexample import Counterexample, describe
from wayside.prover.deadline import GRACE_S, Deadline
from wayside.prover.obligations import ModelChecker, Obligation
from wayside.prover.pool import SolverPool
from wayside.prover.progress import ProgressCallback, ProgressReporter
from wayside.prover.random_simulation import search_randomly
from wayside.prover.replay import Claim, Harness, Verdict, explain_unknown
from wayside.prover.scheduler import AttemptScheduler
from wayside.prover.terms import TermGraph

_MIN_COILS_S = 4  # faults get half as long
_TERMS_PER_SECOND = 500  # a large ladder gets longer
_LARGE_TERMS = 8000
_SMALL_SLICE_TERMS = 800


@dataclass
class Proof:
    """The result of `prove`."""

    program: Program
    invariants: list[Claim]  # in the program's order
    coils: dict[Claim, Rung] = field(default_factory=dict)  # each claims that its coil never picks up
    faults: dict[Claim, Rung] = field(default_factory=dict)  # each claims that its rung never faults
    abstracted: list[tuple[Rung, str]] = field(default_factory=list)  # what is not modelled exactly
    counterexamples: dict[Claim, Counterexample] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def proven(self) -> bool:
        return all(claim.verdict is Verdict.PROVEN for claim in self.invariants)

    def coils_that(self, verdict: Verdict) -> list[Rung]:
        return [rung for claim, rung in self.coils.items() if claim.verdict is verdict]

    @property
    def may_fault(self) -> dict[Claim, Rung]:
        return {claim: rung for claim, rung in self.faults.items() if claim.verdict is not Verdict.PROVEN}


class ExtraChecks(Enum):
    """How much time goes into the checks of coils and faults."""

    NONE = auto()
    BRIEF = auto()
    THOROUGH = auto()  # all the time that is left


def prove(
    program: Program,
    seconds: float,
    on_progress: ProgressCallback | None = None,
    *,
    extra_checks: ExtraChecks = ExtraChecks.NONE,
) -> Proof:
    """Gives each invariant a verdict. Ctrl-C ends it early, with the verdicts so far."""
    proof = Proof(
        program, [Claim(each.name, partial(_reads, each.slot, False)) for each in program.invariants]
    )
    for rung in program.rungs:
        if rung.kind == "coil" and (slot := program.signal(rung.name)):
            proof.coils[Claim(rung.name, partial(_reads, slot.index, True))] = rung
    deadline, progress = Deadline.after(seconds), ProgressReporter(on_progress)
    pool = SolverPool(progress.tick)
    try:
        progress.begin("invariants", proof.invariants)
        harness = Harness(program)
        _Prover(proof, ModelChecker.of(harness, pool, TermGraph(), deadline), progress).run(
            deadline, extra_checks
        )
    except KeyboardInterrupt:
        proof.interrupted = True
    finally:
        pool.stop(idle_too=True)
    deadline = Deadline.after(GRACE_S)
    for claim in (each for each in proof.invariants if each.is_violated):
        proof.counterexamples[claim] = describe(harness, claim, [(0, claim.name)], deadline)
    explain_unknown(proof.invariants, interrupted=proof.interrupted)
    return proof


def _reads(slot: int, value: bool, harness: Harness) -> bool:
    return harness.read(slot) == value


def _faulted(rung: Rung, harness: Harness) -> bool:
    return any(fault and fault.rung is rung for fault in harness.faults)


class _Prover:
    """The order in which the methods are tried, and each one's share of the time."""

    def __init__(self, proof: Proof, checker: ModelChecker, progress: ProgressReporter) -> None:
        self.proof, self.program, self.checker, self.progress = proof, proof.program, checker, progress
        self.graph, self.scan, self.harness = checker.model.graph, checker.scans[0], checker.harness
        self.positions = {id(rung): position for position, rung in enumerate(self.program.rungs)}

    def run(self, deadline: Deadline, extra_checks: ExtraChecks) -> None:
        rungs = self.program.rungs
        self.proof.abstracted = [(rungs[position], what) for position, what in self.scan.abstracted.items()]
        for rung in (rungs[position] for position in self.scan.faults):
            self.proof.faults[Claim(rung.name, partial(_faulted, rung), about_faults=True)] = rung
        self._invariants(deadline)
        if extra_checks is not ExtraChecks.NONE:
            thorough = extra_checks is ExtraChecks.THOROUGH
            max_s = math.inf if thorough else max(_MIN_COILS_S, len(self.graph.nodes) / _TERMS_PER_SECOND)
            self._faults(deadline.share(0.3, max_s / 2))
            self._coils(deadline.share(1, max_s), thorough)

    def _obligations(self, claim: Claim, holds: int, rung: Rung, *, split: bool = True) -> list[Obligation]:
        return self.checker.obligations(claim, holds, self.scan.part(self.positions[id(rung)]), split=split)

    def _invariants(self, deadline: Deadline) -> None:
        claims, checker, obligations = self.proof.invariants, self.checker, list[Obligation]()
        rungs = [rung for rung in self.program.rungs if rung.kind == "invariant"]
        unshrunk: dict[Claim, int] = {}
        for claim, invariant, rung in zip(claims, self.program.invariants, rungs, strict=True):
            unshrunk[claim] = self.scan.values[invariant.slot]
            obligations += self._obligations(claim, unshrunk[claim], rung)

        def shrink_new_runs(until: Deadline, *, is_shortest: bool = False) -> None:
            for claim in [each for each in unshrunk if each.is_violated]:
                checker.shrink(claim, unshrunk.pop(claim), until, is_shortest=is_shortest)

        checker.prove_by_region(obligations, deadline.share(0.7))
        if len(self.graph.nodes) > _LARGE_TERMS:  # then small slices cost less than one search of it all
            AttemptScheduler(checker, deadline.share(0.3), max_terms=_SMALL_SLICE_TERMS).run(obligations)
            checker.prove_by_region(obligations, deadline.share(0.5), widening=2)
        checker.search_bounded(obligations, deadline.share(0.3))
        search_randomly(self.harness, claims, deadline.share(0.1), quick=True)
        shrink_new_runs(deadline.share(0.3))
        AttemptScheduler(checker, deadline, lambda: True).run(obligations)
        shrink_new_runs(deadline.share(0.5, min_s=GRACE_S), is_shortest=True)  # as z3 found them
        search_randomly(self.harness, claims, deadline.share(0.5), quick=False)
        shrink_new_runs(deadline.share(0.5))

    def _faults(self, deadline: Deadline) -> None:
        """One short attempt each: a counter does overflow in the end, and no search will get that far."""
        claims, obligations = list(self.proof.faults), list[Obligation]()
        self.progress.begin("faults", claims)
        for (claim, rung), faults in zip(self.proof.faults.items(), self.scan.faults.values(), strict=True):
            obligations += self._obligations(claim, self.graph.negation(faults), rung)
        search_randomly(self.harness, claims, deadline.share(0.5), quick=True)
        AttemptScheduler(self.checker, deadline, max_terms=_LARGE_TERMS).run(obligations)

    def _coils(self, deadline: Deadline, thorough: bool) -> None:
        claims, obligations = list(self.proof.coils), list[Obligation]()
        self.progress.begin("coils", claims)
        for claim, rung in self.proof.coils.items():
            if slot := self.program.signal(rung.name):
                stays_down = self.graph.negation(self.scan.values[slot.index])
                obligations += self._obligations(claim, stays_down, rung, split=False)
        self.checker.search_bounded(obligations, deadline.share(0.8))
        self.checker.prove_by_region(obligations, deadline.share(0.5))
        search_randomly(self.harness, claims, deadline.share(0.5), quick=True)
        AttemptScheduler(self.checker, deadline, lambda: thorough, _LARGE_TERMS).run(obligations)
        if thorough:
            search_randomly(self.harness, claims, deadline, quick=False)
