"""Proves a ladder's invariants, and asks besides which coils never pick up and which rungs may fault."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from wayside.language.program import Program, Rung
from wayside.prover.evidence import Evidence, evidence, polish
from wayside.prover.inquiry import Inquiry, Question
from wayside.prover.model import Model
from wayside.prover.pool import Pool
from wayside.prover.replay import Claim, Rig, Verdict
from wayside.prover.scan import Scan, add_scan
from wayside.prover.terms import FALSE
from wayside.prover.wandering import wander

Watch = Callable[[str, int, int], None]  # what is being settled, how many are, and of how many
GRACE_S = 2  # past the time limit, to lay out what was found
_LEAST_ASIDE_S = 8
_COIL_SCANS = 10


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


def prove(program: Program, seconds: float, watch: Watch | None = None, *, thorough: bool = False) -> Proof:
    """Ctrl-C ends it early, with what was settled. `thorough` gives coils all the time that is left."""
    proof = Proof(
        program,
        [Claim(each.name, partial(_reads, each.slot, False)) for each in program.invariants],
        {
            Claim(rung.name, partial(_reads, slot.index, True)): rung
            for rung in program.rungs
            if rung.kind == "coil" and (slot := program.signal(rung.name))
        },
    )
    prover = _Prover(proof, time.monotonic() + seconds, watch or (lambda *_: None))
    try:
        prover.run(thorough)
    except KeyboardInterrupt:
        proof.interrupted = True
    finally:
        prover.pool.stop(idle_too=True)
    for claim in proof.invariants:
        if claim.verdict is Verdict.VIOLATED:
            proof.evidence[claim] = evidence(prover.rig, claim, [(0, claim.name)], prover.laid_out_by())
    explain_unknown(proof.invariants, interrupted=proof.interrupted)
    return proof


def explain_unknown(claims: list[Claim], *, interrupted: bool) -> None:
    for claim in claims:
        if claim.verdict is Verdict.UNKNOWN and not claim.reason:
            claim.reason = "interrupted" if interrupted else "the time ran out; give a longer --timeout"


def _reads(slot: int, value: bool, rig: Rig) -> bool:
    return rig.read(slot) == value


def _faulted(rung: Rung, rig: Rig) -> bool:
    return any(fault and fault.rung is rung for fault in rig.faults)


class Stage:
    """Tells a watcher how the claims at hand stand, a few times a second."""

    def __init__(self, watch: Watch) -> None:
        self._watch, self._title, self._claims, self._due = watch, "", list[Claim](), 0.0

    def begin(self, title: str, claims: list[Claim]) -> None:
        self._title, self._claims, self._due = title, claims, 0
        self.tick()

    def tick(self) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.2
            settled = sum(claim.verdict is not Verdict.UNKNOWN for claim in self._claims)
            self._watch(self._title, settled, len(self._claims))


class _Prover:
    rig: Rig

    def __init__(self, proof: Proof, deadline: float, watch: Watch) -> None:
        self.proof, self.program, self.deadline = proof, proof.program, deadline
        self.pool, self.stage = Pool(), Stage(watch)
        self.positions = {id(rung): position for position, rung in enumerate(self.program.rungs)}
        self._laid_out_by = 0.0

    def laid_out_by(self) -> float:
        self._laid_out_by = self._laid_out_by or time.monotonic() + GRACE_S
        return self._laid_out_by

    def run(self, thorough: bool) -> None:
        proof, began = self.proof, time.monotonic()
        self.stage.begin("invariants", proof.invariants)
        self.rig, model = Rig(self.program), Model()
        scan = add_scan(model, self.program)
        model, images, _ = model.merged()
        scan = scan.rewritten(images)
        inquiry = Inquiry(model, [scan], self.rig, self.pool, self.stage.tick)
        proof.freed = [(self.program.rungs[rung], what) for rung, what in scan.freed.items()]
        for rung in (self.program.rungs[rung] for rung, term in scan.faults.items() if term != FALSE):
            proof.faults[Claim(rung.name, partial(_faulted, rung), of_faults=True)] = rung
        wander(self.rig, [*proof.invariants, *proof.coils, *proof.faults], self._share(0.1))
        self._invariants(inquiry, scan)
        aside_s = max(_LEAST_ASIDE_S, time.monotonic() - began)
        self._faults(inquiry, scan, min(self._share(0.5), time.monotonic() + aside_s))
        self._coils(
            inquiry, scan, self.deadline if thorough else min(self.deadline, time.monotonic() + aside_s)
        )

    def _share(self, share: float) -> float:
        return time.monotonic() + share * (self.deadline - time.monotonic())

    def _invariants(self, inquiry: Inquiry, scan: Scan) -> None:
        claims, questions = self.proof.invariants, list[Question]()
        rungs = [position for position, rung in enumerate(self.program.rungs) if rung.kind == "invariant"]
        terms = [scan.values[invariant.slot] for invariant in self.program.invariants]
        for claim, term, rung in zip(claims, terms, rungs, strict=True):
            questions += inquiry.questions(claim, term, scan.part(rung))
        self._polish(inquiry, dict(zip(claims, terms, strict=True)), self._share(0.3), shortest=False)
        still_open = {claim: term for claim, term in zip(claims, terms, strict=True) if not claim.moments}
        inquiry.settle(questions, self.deadline)
        self._polish(inquiry, still_open, max(self._share(0.5), time.monotonic() + GRACE_S), shortest=True)

    def _polish(self, inquiry: Inquiry, terms: dict[Claim, int], deadline: float, *, shortest: bool) -> None:
        for claim, term in terms.items():
            if claim.verdict is Verdict.VIOLATED:
                polish(inquiry, claim, term, deadline, shortest=shortest)
                self.stage.tick()

    def _faults(self, inquiry: Inquiry, scan: Scan, deadline: float) -> None:
        """One short try each: a counter does overflow in the end, and no search will get that far."""
        self.stage.begin("faults", list(self.proof.faults))
        questions = []
        for claim, rung in self.proof.faults.items():
            position = self.positions[id(rung)]
            questions += inquiry.questions(
                claim, inquiry.model.graph.negation(scan.faults[position]), scan.part(position)
            )
        inquiry.settle(questions, deadline, most_tries=1)

    def _coils(self, inquiry: Inquiry, scan: Scan, deadline: float) -> None:
        self.stage.begin("coils", list(self.proof.coils))
        terms = {
            claim: inquiry.model.graph.negation(scan.values[slot.index])
            for claim in self.proof.coils
            if claim.verdict is Verdict.UNKNOWN and (slot := self.program.signal(claim.name))
        }
        inquiry.sweep(terms, (time.monotonic() + deadline) / 2, _COIL_SCANS)
        parts = {claim: scan.part(self.positions[id(self.proof.coils[claim])]) for claim in terms}
        inquiry.settle(
            [each for claim in terms for each in inquiry.questions(claim, terms[claim], parts[claim])],
            deadline,
        )
