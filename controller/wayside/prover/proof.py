"""Proves a ladder's claims, and checks that the proof says something: that the logic runs on, and moves."""

import math
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, partial

from wayside.engine.engine import Unsettled
from wayside.logic.program import Invariant, Program, Rung
from wayside.prover import coverage
from wayside.prover.counterexample import Counterexample, describe
from wayside.prover.deadline import GRACE_S, Deadline
from wayside.prover.endless_run import EndlessRun
from wayside.prover.pool import SolverPool
from wayside.prover.program_checker import LARGE_TERMS, ProgramChecker, slot_claim
from wayside.prover.progress import ProgressCallback, ProgressReporter
from wayside.prover.random_simulation import search_randomly
from wayside.prover.replay import Claim, Harness, Verdict, explain_unknown
from wayside.prover.shrink import Shrinker
from wayside.prover.stuck import find_stuck
from wayside.trace.stimulus import Moment, stimulus_text

_MIN_COILS_S = 4  # faults, and the search for a stuck state, get half as long
_TERMS_PER_SECOND = 2000  # a large ladder gets longer
_MAX_STUCK_S = 2
_MAX_ENDLESS_S = 20
_MAX_DESCRIBING_S = 20
_MAX_TABLES = 10  # of more reachable states, only the lengths of the runs are shown


@dataclass
class Proof:
    """The result of `prove`. Each claim is that something never happens, so a run for it is a violation."""

    program: Program
    possible: Callable[[Moment], Moment]  # a moment of a run, as it was played
    invariants: list[Claim] = field(default_factory=list)  # in the program's order
    reachable: list[Claim] = field(default_factory=list)
    sources: dict[Claim, Invariant] = field(default_factory=dict)  # of both of those
    given_blocks: Container[Claim] = ()  # their runs also choose what Python blocks give
    settles: Claim | None = None  # only for a ladder with loops
    passes: int | None = None  # enough for it to settle
    buzzing: str = ""  # what the engine says of the run on which it does not
    no_run: str = ""  # why the claims mean nothing, if no run goes on
    stands: Claim | None = None  # that no output ever moves
    stuck: Claim | None = None  # violated by a run after which none does
    coils: dict[Claim, Rung] = field(default_factory=dict)  # each claims that its coil never picks up
    faults: dict[Claim, Rung] = field(default_factory=dict)  # each claims that its rung never faults
    abstracted: list[tuple[Rung, str]] = field(default_factory=list)  # what is not modelled exactly
    coverage: "coverage.Coverage | None" = None
    counterexamples: dict[Claim, Counterexample] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def proven(self) -> bool:
        """Every claim is met, and the proof is not empty."""
        holding = [*self.invariants, *([self.settles] if self.settles else [])]
        return (
            all(claim.verdict is Verdict.PROVEN for claim in holding)
            and all(claim.is_violated for claim in self.reachable)
            and not (self.no_run or self.is_idle)
            and not (self.coverage and (self.coverage.empty or self.interrupted))
        )

    @cached_property
    def stimuli(self) -> dict[Claim, str]:
        """The runs that `trace` can play. One run often reaches many states, and is written once."""
        texts, found = dict[tuple[int, ...], str](), {}
        for claim in (*self.sources, self.settles, self.stuck):
            if claim and claim.is_violated and claim not in self.given_blocks:
                if (moments := tuple(map(id, claim.run))) not in texts:
                    texts[moments] = stimulus_text(self.program, list(map(self.possible, claim.run)))
                found[claim] = texts[moments]
        return found

    @property
    def is_idle(self) -> bool:
        return self.stands is not None and self.stands.verdict is Verdict.PROVEN

    def coils_that(self, verdict: Verdict) -> list[Rung]:
        return [rung for claim, rung in self.coils.items() if claim.verdict is verdict]

    @property
    def may_fault(self) -> dict[Claim, Rung]:
        return {claim: rung for claim, rung in self.faults.items() if claim.verdict is not Verdict.PROVEN}


class ExtraChecks(Enum):
    """How much time goes into the checks of coils, faults and stuck states."""

    NONE = auto()
    BRIEF = auto()
    THOROUGH = auto()  # all the time that is left


def prove(
    program: Program,
    seconds: float,
    on_progress: ProgressCallback | None = None,
    *,
    extra_checks: ExtraChecks = ExtraChecks.NONE,
    only: Container[Invariant] | None = None,
    with_coverage: bool = False,
) -> Proof:
    """Gives each claim a verdict. Ctrl-C ends it early, with the verdicts so far."""
    deadline, progress = Deadline.after(seconds), ProgressReporter(on_progress)
    pool = SolverPool(progress.tick)
    prover = _Prover(ProgramChecker(Harness(program), pool, deadline), progress, only, extra_checks)
    proof = prover.proof
    proof.coverage = coverage.Coverage() if with_coverage else None
    try:
        prover.run(deadline)
    except KeyboardInterrupt:
        proof.interrupted = True
    finally:
        pool.stop(idle_too=True)
    prover.describe_runs(deadline.share(not proof.interrupted, _MAX_DESCRIBING_S, GRACE_S))
    explain_unknown(
        [*proof.sources, *([proof.settles] if proof.settles else [])], interrupted=proof.interrupted
    )
    return proof


def _faulted(rung: Rung, harness: Harness) -> bool:
    return any(fault and fault.rung is rung and not isinstance(fault, Unsettled) for fault in harness.faults)


class _Prover:
    """The order of the stages, and each one's share of the time."""

    def __init__(
        self,
        checker: ProgramChecker,
        progress: ProgressReporter,
        only: Container[Invariant] | None,
        extra_checks: ExtraChecks,
    ) -> None:
        self.checker, self.progress, self.extra_checks = checker, progress, extra_checks
        self.program, self.harness = checker.program, checker.harness
        self.proof = proof = Proof(self.program, self.harness.possible, given_blocks=checker.given_blocks)
        proof.settles = checker.unrollings.settles if checker.unrollings else None

        def claims(written: Iterable[Invariant], value: bool) -> list[Claim]:
            chosen = (each for each in written if only is None or each in only)
            found = {slot_claim(checker, each.name, each.slot, value, each.rung): each for each in chosen}
            proof.sources |= found
            return list(found)

        proof.invariants = claims(self.program.invariants, True)
        proof.reachable = claims(self.program.reachable, False)
        with_coils = only is None or extra_checks is ExtraChecks.THOROUGH
        for index, rung in enumerate(self.program.rungs if with_coils else ()):
            if rung.kind == "coil" and (slot := self.program.signal(rung.name)):
                proof.coils[slot_claim(checker, rung.name, slot.index, False, index)] = rung

    def run(self, deadline: Deadline) -> None:
        proof, checker, rungs = self.proof, self.checker, self.program.rungs
        self.progress.begin("invariants", proof.invariants)
        scan = checker.first.scans[0]
        proof.abstracted = [(rungs[index], what) for index, what in scan.abstracted.items()]
        for index in scan.faults:
            claim = Claim(rungs[index].name, partial(_faulted, rungs[index]), about_faults=True)
            checker.never_faults(claim, index)
            proof.faults[claim] = rungs[index]
        if checker.unrollings:
            self._settling(deadline.share(0.4))
        endless = EndlessRun(checker)
        endless.search(deadline.share(0.5, _MAX_ENDLESS_S, GRACE_S))
        if not endless.run:
            self._without_a_run(endless.ending, deadline)
            return
        brief_s = max(_MIN_COILS_S, len(checker.first.model.graph.nodes) / _TERMS_PER_SECOND)
        self._outputs_move(endless.run, deadline.share(0.2, brief_s))
        self.progress.begin("invariants", proof.invariants)
        checker.decide(proof.invariants, deadline.share(0.7 if proof.reachable or proof.coverage else 1))
        self.progress.begin("reachable", proof.reachable)
        checker.reach(proof.reachable, deadline.share(0.5 if proof.coverage else 1))
        if self.extra_checks is not ExtraChecks.NONE:
            thorough = self.extra_checks is ExtraChecks.THOROUGH
            self._extra_checks(deadline, math.inf if thorough else brief_s)
        if proof.coverage:
            self.progress.begin("coverage", [])
            proven = [proof.sources[each] for each in proof.invariants if each.verdict is Verdict.PROVEN]
            coverage.measure(proof.coverage, checker, proven, deadline)

    def _settling(self, deadline: Deadline) -> None:
        unrollings = self.checker.unrollings
        assert unrollings is not None
        self.progress.begin("settling", [unrollings.settles])
        unrollings.decide(deadline)
        self.proof.passes = unrollings.passes
        if unrollings.settles.is_violated:
            Shrinker(self.harness, unrollings.settles, deadline.share(0.3, 5, GRACE_S)).shrink()

    def _without_a_run(self, ending: str, deadline: Deadline) -> None:
        """A claim may still be broken before the runs end, but none is called proven."""
        proof = self.proof
        proof.no_run, proof.coils = ending, {}
        search_randomly(self.harness, [*proof.sources, *proof.faults], deadline.share(0.5), quick=True)
        for claim in proof.sources:
            if claim.is_violated:
                Shrinker(self.harness, claim, deadline.share(0.5)).simplify()
            else:
                claim.reason = "no run was found that goes on"

    def _outputs_move(self, start: list[Moment], deadline: Deadline) -> None:
        if self.program.outputs:
            *_, _ = self.harness.play(start)
            values = {slot.index: self.harness.read(slot.index) for slot in self.program.outputs}
            self.proof.stands = claim = self.checker.always("", values, 0, split=False)
            search_randomly(self.harness, [claim], deadline.share(0.2), quick=True)
            self.checker.find_runs([claim], deadline)

    def _extra_checks(self, deadline: Deadline, max_s: float) -> None:
        proof, checker = self.proof, self.checker
        faults, coils = list(proof.faults), list(proof.coils)
        self.progress.begin("faults", faults)
        # One short attempt each: a counter does overflow in the end, and no search will get that far.
        until = deadline.share(0.3, max_s / 2)
        search_randomly(self.harness, faults, until.share(0.5), quick=True)
        checker.attempt(faults, until, max_terms=LARGE_TERMS)
        self.progress.begin("coils", coils)
        checker.find_runs(coils, deadline.share(0.9, max_s), thorough=max_s == math.inf)
        if proof.stands and proof.stands.is_violated and (exact := checker.exact):
            played = (each for each in (*proof.reachable, *coils) if each not in proof.given_blocks)
            starts = {id(each.run[-1]): each.run for each in played if each.is_violated}
            proof.stuck = find_stuck(
                exact, starts.values(), deadline.share(0.5, min(max_s / 2, _MAX_STUCK_S))
            )

    def describe_runs(self, deadline: Deadline) -> None:
        proof, harness, rungs = self.proof, self.harness, self.program.rungs
        reached = [each for each in proof.reachable if each.is_violated]
        for claim in (each for each in proof.invariants if each.is_violated):
            proof.counterexamples[claim] = describe(
                harness, claim, [(0, rungs[proof.sources[claim].rung])], deadline
            )
        for claim in reached if len(reached) <= _MAX_TABLES else ():
            played_on = self.checker.given_blocks.get(claim, harness)
            Shrinker(played_on, claim, deadline.share(0.3)).shrink()
            proof.counterexamples[claim] = describe(
                played_on, claim, [(0, rungs[proof.sources[claim].rung])], deadline
            )
        if proof.settles and proof.settles.is_violated:
            harness.breaks([proof.settles], proof.settles.run)
            fault = harness.faults[0]
            assert fault is not None
            proof.buzzing = f"{fault.rung.place}: {fault.cause}"
            proof.counterexamples[proof.settles] = describe(
                harness, proof.settles, [(0, fault.rung)], deadline
            )
        if proof.stuck:
            subjects = [(0, slot.key) for slot in self.program.outputs[:3]]
            proof.counterexamples[proof.stuck] = describe(harness, proof.stuck, subjects, deadline)
