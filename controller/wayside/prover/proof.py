"""Proves a ladder's invariants, and asks besides which coils never pick up and which rungs may fault."""

import math
import time
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial

from wayside.logic.program import Program, Rung
from wayside.prover.docket import settle
from wayside.prover.evidence import Evidence, evidence, polish
from wayside.prover.inquiry import Inquiry, Question
from wayside.prover.model import Model
from wayside.prover.pool import Pool
from wayside.prover.progress import GRACE_S, Stage, Watch, explain_unknown, share
from wayside.prover.replay import Claim, Rig, Verdict
from wayside.prover.scan import Scan, add_scan
from wayside.prover.wandering import SHORT_WALK_S, wander

_MIN_ASIDE_S = 4  # for coils; faults get half
_TERMS_A_SECOND = 500  # a large ladder gets more
_LARGE_TERMS = 8000
_LOCAL_TERMS = 800


@dataclass
class Proof:
    program: Program
    invariants: list[Claim]  # in the program's order
    coils: dict[Claim, Rung]  # each claims that its coil never picks up
    faults: dict[Claim, Rung] = field(default_factory=dict)  # each claims that its rung never faults
    freed: list[tuple[Rung, str]] = field(default_factory=list)
    evidence: dict[Claim, Evidence] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def proven(self) -> bool:
        return all(claim.verdict is Verdict.PROVEN for claim in self.invariants)

    def coils_that(self, verdict: Verdict) -> list[Rung]:
        return [rung for claim, rung in self.coils.items() if claim.verdict is verdict]

    @property
    def may_fault(self) -> dict[Claim, Rung]:
        return {claim: rung for claim, rung in self.faults.items() if claim.verdict is not Verdict.PROVEN}


class Asides(Enum):
    """How much goes into the questions of coils and faults."""

    NONE = auto()
    BRIEF = auto()
    THOROUGH = auto()  # they get all the time that is left


def prove(
    program: Program, seconds: float, watch: Watch | None = None, *, asides: Asides = Asides.NONE
) -> Proof:
    """Ctrl-C ends it early, with what was settled."""
    proof = Proof(
        program,
        [Claim(each.name, partial(_reads, each.slot, False)) for each in program.invariants],
        {
            Claim(rung.name, partial(_reads, slot.index, True)): rung
            for rung in program.rungs
            if rung.kind == "coil" and (slot := program.signal(rung.name))
        },
    )
    prover = _Prover(proof, time.monotonic() + seconds, watch)
    try:
        prover.run(asides)
    except KeyboardInterrupt:
        proof.interrupted = True
    finally:
        prover.pool.stop(idle_too=True)
    laid_out_by = time.monotonic() + GRACE_S
    for claim in proof.invariants:
        if claim.verdict is Verdict.VIOLATED:
            proof.evidence[claim] = evidence(prover.rig, claim, [(0, claim.name)], laid_out_by)
    explain_unknown(proof.invariants, interrupted=proof.interrupted)
    return proof


def _reads(slot: int, value: bool, rig: Rig) -> bool:
    return rig.read(slot) == value


def _open(terms: dict[Claim, int]) -> dict[Claim, int]:
    return {claim: term for claim, term in terms.items() if claim.verdict is Verdict.UNKNOWN}


def _faulted(rung: Rung, rig: Rig) -> bool:
    return any(fault and fault.rung is rung for fault in rig.faults)


class _Prover:
    rig: Rig
    scan: Scan
    inquiry: Inquiry

    def __init__(self, proof: Proof, deadline: float, watch: Watch | None) -> None:
        self.proof, self.program, self.deadline = proof, proof.program, deadline
        self.pool, self.stage = Pool(), Stage(watch)
        self.positions = {id(rung): position for position, rung in enumerate(self.program.rungs)}

    def run(self, asides: Asides) -> None:
        self.stage.begin("invariants", self.proof.invariants)
        self._model()
        self._invariants(self.deadline)
        if asides is Asides.NONE:
            return
        aside_s = max(_MIN_ASIDE_S, len(self.inquiry.model.graph.nodes) / _TERMS_A_SECOND)
        thorough = asides is Asides.THOROUGH
        aside_s = math.inf if thorough else aside_s
        self._faults(share(self.deadline, 0.3, aside_s / 2))
        self._coils(share(self.deadline, 1, aside_s), thorough)

    def _model(self) -> None:
        self.rig, model, rungs = Rig(self.program), Model(), self.program.rungs
        scan = add_scan(model, self.program)
        self.proof.freed = [(rungs[rung], what) for rung, what in scan.freed.items()]
        for rung in (rungs[position] for position in scan.faults):
            self.proof.faults[Claim(rung.name, partial(_faulted, rung), of_faults=True)] = rung
        model, images, _ = model.merged(share(self.deadline, 0.2))
        self.scan = scan.rewritten(images)
        self.inquiry = Inquiry(model, [self.scan], self.rig, self.pool, self.stage.tick)

    def _ask(self, claim: Claim, holds: int, rung: Rung, *, split: bool = True) -> list[Question]:
        return self.inquiry.questions(claim, holds, self.scan.part(self.positions[id(rung)]), split=split)

    def _invariants(self, deadline: float) -> None:
        claims, inquiry = self.proof.invariants, self.inquiry
        rungs = [rung for rung in self.program.rungs if rung.kind == "invariant"]
        terms = dict(
            zip(claims, (self.scan.values[each.slot] for each in self.program.invariants), strict=True)
        )
        questions = [
            each
            for claim, rung in zip(claims, rungs, strict=True)
            for each in self._ask(claim, terms[claim], rung)
        ]
        inquiry.survey(questions, share(deadline, 0.7))
        if len(inquiry.model.graph.nodes) > _LARGE_TERMS:  # then small slices cost less than one hunt
            settle(inquiry, questions, share(deadline, 0.3), patient=lambda: False, most_terms=_LOCAL_TERMS)
            inquiry.survey(questions, share(deadline, 0.5), widening=2)
        inquiry.hunt(questions, share(deadline, 0.3))
        wander(self.rig, claims, share(deadline, 0.1, SHORT_WALK_S))
        self._polish(terms, share(deadline, 0.3), shortest=False)
        still_open = _open(terms)
        settle(inquiry, questions, deadline)
        self._polish(still_open, max(share(deadline, 0.5), time.monotonic() + GRACE_S), shortest=True)
        still_open = _open(terms)
        wander(self.rig, claims, share(deadline, 0.5), to_the_end=True)
        self._polish(still_open, share(deadline, 0.5), shortest=False)

    def _polish(self, terms: dict[Claim, int], deadline: float, *, shortest: bool) -> None:
        for claim, term in terms.items():
            if claim.verdict is Verdict.VIOLATED:
                polish(self.inquiry, claim, term, deadline, shortest=shortest)
                self.stage.tick()

    def _faults(self, deadline: float) -> None:
        """One short try each: a counter does overflow in the end, and no search will get that far."""
        claims, questions = list(self.proof.faults), list[Question]()
        self.stage.begin("faults", claims)
        for claim, rung in self.proof.faults.items():
            faults = self.scan.faults[self.positions[id(rung)]]
            questions += self._ask(claim, self.inquiry.model.graph.negation(faults), rung)
        wander(self.rig, claims, share(deadline, 0.5, SHORT_WALK_S))
        settle(self.inquiry, questions, deadline, patient=lambda: False, most_terms=_LARGE_TERMS)

    def _coils(self, deadline: float, thorough: bool) -> None:
        claims, questions = list(self.proof.coils), list[Question]()
        self.stage.begin("coils", claims)
        for claim, rung in self.proof.coils.items():
            if slot := self.program.signal(rung.name):
                never = self.inquiry.model.graph.negation(self.scan.values[slot.index])
                questions += self._ask(claim, never, rung, split=False)
        self.inquiry.hunt(questions, share(deadline, 0.8))
        self.inquiry.survey(questions, share(deadline, 0.5))
        wander(self.rig, claims, share(deadline, 0.5, SHORT_WALK_S))
        settle(self.inquiry, questions, deadline, patient=lambda: thorough, most_terms=_LARGE_TERMS)
        if thorough:
            wander(self.rig, claims, deadline, to_the_end=True)
