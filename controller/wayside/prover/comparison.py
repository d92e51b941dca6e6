"""Proves that two ladders give the same outputs, or finds inputs on which they differ."""

from dataclasses import replace
from functools import partial

from wayside.logic.checksum import checksum
from wayside.logic.program import Program
from wayside.logic.steps import MAX_PASSES
from wayside.prover.counterexample import describe
from wayside.prover.deadline import GRACE_S, Deadline
from wayside.prover.ladder_pair import LadderComparison, match_declarations, withdraw_for_own_signals
from wayside.prover.model import NO_PART
from wayside.prover.obligations import ModelChecker, Obligation
from wayside.prover.pool import SolverPool
from wayside.prover.progress import ProgressCallback, ProgressReporter
from wayside.prover.random_simulation import search_randomly
from wayside.prover.replay import Claim, Harness, Verdict, explain_unknown
from wayside.prover.scan import add_scan
from wayside.prover.scheduler import AttemptScheduler
from wayside.prover.signal_correspondence import merge_equal_signals
from wayside.prover.terms import TRUE, TermGraph
from wayside.prover.unrolling import Unrollings
from wayside.trace.retained_numbers import retained_numbers

_AFTER_A_DIFFERENCE_S = 10  # the answer is known by then, and the rest is detail
_MAX_SHOWN = 10  # differences, each with a run


def compare(
    old: Program, new: Program, seconds: float, on_progress: ProgressCallback | None = None
) -> LadderComparison:
    """Gives each output a verdict. Ctrl-C ends it early, with the verdicts so far."""
    deadline, comparison = Deadline.after(seconds), LadderComparison(old, new)
    if not match_declarations(comparison):
        for claim in comparison.claims:
            claim.reason = "the two cannot be given the same inputs"
        return comparison
    # Observers lag here too, or an invariant that is added to one ladder would change what it does.
    old, new = (replace(each, setpoints=()) for each in (old, new))  # both are given the same values
    harness, progress = Harness(old, new, lagging=retained_numbers), ProgressReporter(on_progress)
    pool = SolverPool(progress.tick)
    try:
        progress.begin("outputs", comparison.claims)
        _compare_models(comparison, harness, pool, deadline)
    except KeyboardInterrupt:
        comparison.interrupted = True
    finally:
        pool.stop(idle_too=True)
    withdraw_for_own_signals(comparison)
    deadline = Deadline.after(GRACE_S)
    for claim in comparison.claims:
        if claim.is_violated:
            subjects = _subjects(comparison, harness, claim)
            comparison.counterexamples[claim] = describe(harness, claim, subjects, deadline)
        elif claim.is_open and comparison.behaviour_differs and not comparison.interrupted:
            claim.reason = claim.reason or "not pursued, since the ladders differ anyway"
    explain_unknown(comparison.claims, interrupted=comparison.interrupted)
    return comparison


def _compare_models(
    comparison: LadderComparison, harness: Harness, pool: SolverPool, deadline: Deadline
) -> None:
    passes = MAX_PASSES
    if comparison.old.loops or comparison.new.loops:
        unrollings = Unrollings(harness, pool)
        unrollings.decide(deadline.share(0.4))
        if not (passes := unrollings.exact_passes or 0):
            _only_search(comparison, unrollings, deadline)
            return
    encode = partial(add_scan, passes=passes)
    checker = ModelChecker.of(harness, pool, TermGraph(flatten=True), deadline.share(0.5), encode)
    if set(_agreements(comparison, checker).values()) != {TRUE}:  # then search them as written
        checker = ModelChecker.of(harness, pool, TermGraph(), deadline, encode)
    _decide(comparison, checker, deadline)


def _only_search(comparison: LadderComparison, unrollings: Unrollings, deadline: Deadline) -> None:
    """With no exact model a difference can still be found, but only the same logic is known to have none."""
    if checksum(comparison.old) == checksum(comparison.new):
        for claim in comparison.claims:
            claim.verdict = Verdict.PROVEN
        return
    search_randomly(unrollings.harness, comparison.claims, deadline.share(0.1), quick=True)
    for passes in unrollings.passes_to_search[:2]:
        checker = unrollings.unrolled(passes, deadline)
        terms = {claim: term for claim, term in _agreements(comparison, checker).items() if term != TRUE}
        terms.pop(comparison.faults, None)
        checker.search_bounded(_obligations(checker, terms), deadline.share(0.3, _AFTER_A_DIFFERENCE_S))
    until = deadline.share(1, _AFTER_A_DIFFERENCE_S, GRACE_S)
    for claim in [each for each in comparison.claims if each.is_violated][:_MAX_SHOWN]:
        checker.shrink(claim, TRUE, until, is_shortest=True)
    for claim in (each for each in comparison.claims if each.is_open):
        claim.reason = "a ladder is not shown to settle, and is too large to compare with all its passes"


def _agreements(comparison: LadderComparison, checker: ModelChecker) -> dict[Claim, int]:
    """For each claim, the term that says that the two ladders agree."""
    graph, (old, new) = checker.model.graph, checker.scans
    terms = {
        claim: graph.equal(old.values[before.index], new.values[after.index])
        for claim, (before, after) in comparison.pairs.items()
    }
    either_faults = (graph.any_of(*scan.faults.values(), *scan.unsettled.values()) for scan in checker.scans)
    return terms | {comparison.faults: graph.equal(*either_faults)}


def _obligations(checker: ModelChecker, terms: dict[Claim, int]) -> list[Obligation]:
    """The open ones. Each is first tried in the part that computes the later of the two values compared."""
    model, obligations = checker.model, list[Obligation]()
    for claim, term in terms.items():
        while term not in model.owners and model.graph.nodes[term].operands:
            term = max(model.graph.nodes[term].operands)
        obligations += checker.obligations(claim, terms[claim], model.owners.get(term, NO_PART))
    return [each for each in obligations if each.is_open]


def _decide(comparison: LadderComparison, checker: ModelChecker, deadline: Deadline) -> None:
    roots = [each.holds for each in _obligations(checker, _agreements(comparison, checker))]
    checker = merge_equal_signals(checker, roots, deadline.share(0.5))
    terms = _agreements(comparison, checker)
    obligations = _obligations(checker, terms)
    checker.search_bounded(obligations, deadline.share(0.3))
    search_randomly(checker.harness, comparison.claims, deadline.share(0.1), quick=True)
    until = deadline.share(1, _AFTER_A_DIFFERENCE_S) if comparison.behaviour_differs else deadline
    checker.prove_by_region(obligations, until.share(0.5))
    AttemptScheduler(checker, until, lambda: not comparison.behaviour_differs).run(obligations)
    if not comparison.behaviour_differs:
        search_randomly(checker.harness, comparison.claims, deadline, quick=False)
    until = deadline.share(1, _AFTER_A_DIFFERENCE_S, GRACE_S)
    for claim in [each for each in terms if each.is_violated][:_MAX_SHOWN]:
        checker.shrink(claim, terms[claim], until)


def _subjects(comparison: LadderComparison, harness: Harness, claim: Claim) -> list[tuple[int, str]]:
    """The rungs to show for a difference: the two outputs, or the rung that faults."""
    if claim in comparison.pairs:
        return [(side, slot.key) for side, slot in enumerate(comparison.pairs[claim])]
    harness.breaks([claim], claim.run)
    return [(side, fault.rung.name) for side, fault in enumerate(harness.faults) if fault]
