"""Proves that two ladders give the same outputs, or finds inputs on which they differ."""

from dataclasses import dataclass, field
from functools import partial

from wayside.files.values import format_value
from wayside.logic.program import Input, Program, Slot
from wayside.prover.counterexample import Counterexample, describe
from wayside.prover.deadline import GRACE_S, Deadline
from wayside.prover.model import NO_PART
from wayside.prover.obligations import ModelChecker, Obligation
from wayside.prover.pool import SolverPool
from wayside.prover.progress import ProgressCallback, ProgressReporter
from wayside.prover.random_simulation import search_randomly
from wayside.prover.replay import Claim, Harness, Verdict, explain_unknown
from wayside.prover.scheduler import AttemptScheduler
from wayside.prover.signal_correspondence import flat_name, merge_equal_signals
from wayside.prover.terms import TRUE, TermGraph
from wayside.trace.retained_numbers import retained_numbers

_AFTER_A_DIFFERENCE_S = 10  # the answer is known by then, and the rest is detail
_MAX_SHOWN = 10  # differences, each with a run


@dataclass
class LadderComparison:
    """The result of `compare`."""

    old: Program
    new: Program
    mismatches: list[str] = field(default_factory=list)  # in what they declare: each is a difference
    notes: list[str] = field(default_factory=list)
    outputs: dict[Claim, tuple[Slot, Slot]] = field(default_factory=dict)  # each claims that two agree
    faults: Claim = field(default_factory=lambda: Claim("faults", _one_faulted, about_faults=True))
    counterexamples: dict[Claim, Counterexample] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def claims(self) -> list[Claim]:
        return [*self.outputs, self.faults]

    @property
    def behaviour_differs(self) -> bool:
        return any(claim.is_violated for claim in self.claims)

    @property
    def verdict(self) -> Verdict:
        if self.mismatches or self.behaviour_differs:
            return Verdict.VIOLATED
        return Verdict.UNKNOWN if any(claim.is_open for claim in self.claims) else Verdict.PROVEN


def compare(
    old: Program, new: Program, seconds: float, on_progress: ProgressCallback | None = None
) -> LadderComparison:
    """Gives each output a verdict. Ctrl-C ends it early, with the verdicts so far."""
    deadline, comparison = Deadline.after(seconds), LadderComparison(old, new)
    _match_outputs(comparison)
    if any(each.alarms or each.invariants for each in (old, new)):
        comparison.notes.append("alarms and invariants are not compared; prove the new ladder too")
    if not _match_inputs(comparison):
        for claim in comparison.claims:
            claim.reason = "the two cannot be given the same inputs"
        return comparison
    # Observers lag here too, or an invariant that is added to one ladder would change what it does.
    harness, progress = Harness(old, new, lagging=retained_numbers), ProgressReporter(on_progress)
    pool = SolverPool(progress.tick)
    try:
        progress.begin("outputs", comparison.claims)
        checker = ModelChecker.of(harness, pool, TermGraph(flatten=True), deadline.share(0.5))
        if set(_agreements(comparison, checker).values()) != {TRUE}:  # then search them as written
            checker = ModelChecker.of(harness, pool, TermGraph(), deadline)
        _decide(comparison, checker, deadline)
    except KeyboardInterrupt:
        comparison.interrupted = True
    finally:
        pool.stop(idle_too=True)
    deadline = Deadline.after(GRACE_S)
    for claim in comparison.claims:
        if claim.is_violated:
            subjects = _subjects(comparison, harness, claim)
            comparison.counterexamples[claim] = describe(harness, claim, subjects, deadline)
        elif claim.is_open and comparison.behaviour_differs and not comparison.interrupted:
            claim.reason = claim.reason or "not pursued, since the ladders differ anyway"
    explain_unknown(comparison.claims, interrupted=comparison.interrupted)
    return comparison


def _one_faulted(harness: Harness) -> bool:
    return not all(harness.faults)


def _disagree(old: Slot, new: Slot, harness: Harness) -> bool:
    return harness.read(old.index, 0) != harness.read(new.index, 1)


def _match_outputs(comparison: LadderComparison) -> None:
    unmatched = {slot.key.casefold(): slot for slot in comparison.new.outputs}
    same_name = {old: unmatched.pop(old.key.casefold(), None) for old in comparison.old.outputs}
    for old, new in same_name.items():
        if new is None and (key := next((k for k in unmatched if flat_name(k) == flat_name(old.key)), None)):
            new = unmatched.pop(key)
            comparison.notes.append(f"the output {old.key} is compared with {new.key}")
        if new is None:
            comparison.mismatches.append(f"the output {old.key} is only in the old ladder")
        elif new.type is not old.type:
            comparison.mismatches.append(f"the output {old.key} was {old.type} and is now {new.type}")
        else:
            comparison.outputs[Claim(old.key, partial(_disagree, old, new))] = (old, new)
    comparison.mismatches += [f"the output {new.key} is only in the new ladder" for new in unmatched.values()]


def _match_inputs(comparison: LadderComparison) -> bool:
    """False if no stimulus can suit both."""
    unmatched, same_types = {each.name.casefold(): each for each in comparison.new.inputs}, True
    for old in comparison.old.inputs:
        new = unmatched.pop(old.name.casefold(), None)
        if new is None:
            comparison.notes.append(f"the input {old.name} is only in the old ladder, and is left free")
        elif new.type is not old.type:
            comparison.mismatches.append(f"the input {old.name} was {old.type} and is now {new.type}")
            same_types = False
        elif None not in (old.default, new.default) and old.default != new.default:
            change = f"was {_default(old)} and is now {_default(new)}"
            comparison.mismatches.append(f"the default of the input {old.name} {change}")
    comparison.notes += [
        f"the input {new.name} is only in the new ladder, and is left free" for new in unmatched.values()
    ]
    return same_types


def _default(source: Input) -> str:
    return "none" if source.default is None else format_value(source.default, source.type)


def _agreements(comparison: LadderComparison, checker: ModelChecker) -> dict[Claim, int]:
    """For each claim, the term that says that the two ladders agree."""
    graph, (old, new) = checker.model.graph, checker.scans
    terms = {
        claim: graph.equal(old.values[before.index], new.values[after.index])
        for claim, (before, after) in comparison.outputs.items()
    }
    either_faults = (graph.any_of(*scan.faults.values()) for scan in checker.scans)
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
    if claim in comparison.outputs:
        return [(side, slot.key) for side, slot in enumerate(comparison.outputs[claim])]
    harness.breaks([claim], claim.run)
    return [(side, fault.rung.name) for side, fault in enumerate(harness.faults) if fault]
