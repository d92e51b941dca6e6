"""Proves that two ladders give the same outputs, or finds inputs on which they part."""

import time
from dataclasses import dataclass, field
from functools import partial

from wayside.files.values import format_value
from wayside.logic.program import Input, Program, Slot
from wayside.prover.bracketing import Unbracketed
from wayside.prover.docket import settle
from wayside.prover.evidence import Evidence, evidence, polish
from wayside.prover.inquiry import Inquiry, Question
from wayside.prover.lockstep import flat, in_lockstep
from wayside.prover.model import Model
from wayside.prover.pool import Pool
from wayside.prover.progress import GRACE_S, Stage, Watch, explain_unknown, share
from wayside.prover.replay import Claim, Rig, Verdict
from wayside.prover.scan import add_scan
from wayside.prover.terms import TRUE, Graph
from wayside.prover.wandering import SHORT_WALK_S, wander

_AFTER_A_DIFFERENCE_S = 10  # the answer is known by then, and the rest is detail
_MAX_SHOWN = 10  # differences, each with a run


@dataclass
class Comparison:
    old: Program
    new: Program
    mismatches: list[str] = field(default_factory=list)  # in what they declare: each is a difference
    notes: list[str] = field(default_factory=list)
    outputs: dict[Claim, tuple[Slot, Slot]] = field(default_factory=dict)  # each claims that two agree
    faults: Claim = field(default_factory=lambda: Claim("faults", _one_faulted, of_faults=True))
    evidence: dict[Claim, Evidence] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def claims(self) -> list[Claim]:
        return [*self.outputs, self.faults]

    @property
    def parted(self) -> bool:
        return any(claim.verdict is Verdict.VIOLATED for claim in self.claims)

    @property
    def verdict(self) -> Verdict:
        if self.mismatches or self.parted:
            return Verdict.VIOLATED
        return (
            Verdict.PROVEN if all(each.verdict is Verdict.PROVEN for each in self.claims) else Verdict.UNKNOWN
        )


def compare(old: Program, new: Program, seconds: float, watch: Watch | None = None) -> Comparison:
    """Ctrl-C ends it early, with what was settled."""
    deadline, comparison = time.monotonic() + seconds, Comparison(old, new)
    _match_outputs(comparison)
    if any(each.alarms or each.invariants for each in (old, new)):
        comparison.notes.append("alarms and invariants are not compared; prove the new ladder too")
    if not _match_inputs(comparison):
        for claim in comparison.claims:
            claim.reason = "the two cannot be given the same inputs"
        return comparison
    rig, pool, stage = Rig(old, new), Pool(), Stage(watch)
    try:
        stage.begin("outputs", comparison.claims)
        inquiry = _inquiry(rig, pool, stage, share(deadline, 0.5), Unbracketed())
        if set(_agreements(comparison, inquiry).values()) != {TRUE}:  # then search them as written
            inquiry = _inquiry(rig, pool, stage, deadline, Graph())
        _settle(comparison, inquiry, deadline)
    except KeyboardInterrupt:
        comparison.interrupted = True
    finally:
        pool.stop(idle_too=True)
    laid_out_by = time.monotonic() + GRACE_S
    for claim in (each for each in comparison.claims if each.verdict is Verdict.VIOLATED):
        comparison.evidence[claim] = evidence(rig, claim, _subjects(comparison, rig, claim), laid_out_by)
    for claim in comparison.claims:
        if comparison.parted and claim.verdict is Verdict.UNKNOWN and not comparison.interrupted:
            claim.reason = claim.reason or "not pursued, since the ladders differ anyway"
    explain_unknown(comparison.claims, interrupted=comparison.interrupted)
    return comparison


def _one_faulted(rig: Rig) -> bool:
    return not all(rig.faults)


def _disagree(old: Slot, new: Slot, rig: Rig) -> bool:
    return rig.read(old.index, 0) != rig.read(new.index, 1)


def _match_outputs(comparison: Comparison) -> None:
    unmatched = {slot.key.casefold(): slot for slot in comparison.new.outputs}
    twins = {old: unmatched.pop(old.key.casefold(), None) for old in comparison.old.outputs}
    for old, new in twins.items():
        if new is None and (key := next((k for k in unmatched if flat(k) == flat(old.key)), None)):
            new = unmatched.pop(key)
            comparison.notes.append(f"the output {old.key} is compared with {new.key}")
        if new is None:
            comparison.mismatches.append(f"the output {old.key} is only in the old ladder")
        elif new.type is not old.type:
            comparison.mismatches.append(f"the output {old.key} was {old.type} and is now {new.type}")
        else:
            comparison.outputs[Claim(old.key, partial(_disagree, old, new))] = (old, new)
    comparison.mismatches += [f"the output {new.key} is only in the new ladder" for new in unmatched.values()]


def _match_inputs(comparison: Comparison) -> bool:
    """False if no stimulus can suit both."""
    unmatched, alike = {each.name.casefold(): each for each in comparison.new.inputs}, True
    for old in comparison.old.inputs:
        new = unmatched.pop(old.name.casefold(), None)
        if new is None:
            comparison.notes.append(f"the input {old.name} is only in the old ladder, and is left free")
        elif new.type is not old.type:
            comparison.mismatches.append(f"the input {old.name} was {old.type} and is now {new.type}")
            alike = False
        elif None not in (old.default, new.default) and old.default != new.default:
            change = f"was {_default(old)} and is now {_default(new)}"
            comparison.mismatches.append(f"the default of the input {old.name} {change}")
    comparison.notes += [
        f"the input {new.name} is only in the new ladder, and is left free" for new in unmatched.values()
    ]
    return alike


def _default(source: Input) -> str:
    return "none" if source.default is None else format_value(source.default, source.type)


def _inquiry(rig: Rig, pool: Pool, stage: Stage, deadline: float, graph: Graph) -> Inquiry:
    model = Model(graph)
    scans = [
        add_scan(model, program, side) for program, side in zip(rig.programs, ("old", "new"), strict=True)
    ]
    model, images, _ = model.merged(share(deadline, 0.2))
    return Inquiry(model, [scan.rewritten(images) for scan in scans], rig, pool, stage.tick)


def _agreements(comparison: Comparison, inquiry: Inquiry) -> dict[Claim, int]:
    graph, (old, new) = inquiry.model.graph, inquiry.scans
    terms = {
        claim: graph.equal(old.values[before.index], new.values[after.index])
        for claim, (before, after) in comparison.outputs.items()
    }
    either_faults = (graph.either(*scan.faults.values()) for scan in inquiry.scans)
    return terms | {comparison.faults: graph.equal(*either_faults)}


def _questions(inquiry: Inquiry, terms: dict[Claim, int]) -> list[Question]:
    """Each begins at the part that gives the later of its two terms."""
    model, questions = inquiry.model, list[Question]()
    for claim, term in terms.items():
        while term not in model.owners and model.graph.nodes[term].operands:
            term = max(model.graph.nodes[term].operands)
        questions += inquiry.questions(claim, terms[claim], model.owners.get(term, ("", 0)))
    return [question for question in questions if question.is_open]


def _settle(comparison: Comparison, inquiry: Inquiry, deadline: float) -> None:
    terms = _agreements(comparison, inquiry)
    roots = [question.holds for question in _questions(inquiry, terms)]
    inquiry = in_lockstep(inquiry, roots, share(deadline, 0.5))
    terms = _agreements(comparison, inquiry)
    questions = _questions(inquiry, terms)
    inquiry.hunt(questions, share(deadline, 0.3))
    wander(inquiry.rig, comparison.claims, share(deadline, 0.1, SHORT_WALK_S))
    until = share(deadline, 1, most_s=_AFTER_A_DIFFERENCE_S) if comparison.parted else deadline
    inquiry.survey(questions, share(until, 0.5))
    settle(inquiry, questions, until, patient=lambda: not comparison.parted)
    if not comparison.parted:
        wander(inquiry.rig, comparison.claims, deadline, to_the_end=True)
    until = max(share(deadline, 1, most_s=_AFTER_A_DIFFERENCE_S), time.monotonic() + GRACE_S)
    for claim in [each for each in terms if each.verdict is Verdict.VIOLATED][:_MAX_SHOWN]:
        polish(inquiry, claim, terms[claim], until, shortest=False)


def _subjects(comparison: Comparison, rig: Rig, claim: Claim) -> list[tuple[int, str]]:
    if claim in comparison.outputs:
        return [(side, slot.key) for side, slot in enumerate(comparison.outputs[claim])]
    rig.breaks([claim], claim.moments)
    return [(side, fault.rung.name) for side, fault in enumerate(rig.faults) if fault]
