"""The questions put to one model, and the ways of settling many of them at once."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import compress

from wayside.files.quantities import MAX_INT, SECOND_US
from wayside.files.values import Type, Value
from wayside.prover.jobs import Hunt, Job, Shortest, Survey
from wayside.prover.model import SINCE_LAST_SCAN, Model, Part
from wayside.prover.pool import Pool
from wayside.prover.regions import Regions
from wayside.prover.replay import Claim, Rig, Verdict
from wayside.prover.runs import Answer, Run
from wayside.prover.scan import Scan, validity_name, value_name
from wayside.prover.slices import Slice, View, view_of
from wayside.prover.terms import TRUE
from wayside.trace.stimulus import Moment

_HUNTED_SCANS = 8


@dataclass(eq=False)
class Question:
    """A claim is proven when each of its questions is."""

    claim: Claim
    holds: int
    part: Part
    siblings: list["Question"] = field(default_factory=list)
    proven: bool = False

    @property
    def is_open(self) -> bool:
        return not self.proven and self.claim.verdict is Verdict.UNKNOWN


@dataclass
class Inquiry:
    model: Model
    scans: Sequence[Scan]
    rig: Rig
    pool: Pool
    tick: Callable[[], None]
    known: dict[Part, list[int]] = field(default_factory=dict)  # true in every scan that ends

    def questions(self, claim: Claim, holds: int, part: Part, *, split: bool = True) -> list[Question]:
        siblings: list[Question] = []
        terms = self.model.graph.conjuncts(holds) if split else [holds]
        siblings += [Question(claim, each, part, siblings) for each in terms]
        if holds == TRUE:
            self.prove(siblings[0])
        return siblings

    @cached_property
    def regions(self) -> Regions:
        return Regions(self.model)

    def prove(self, question: Question) -> None:
        question.proven = True
        if not question.claim.of_faults:
            self.known.setdefault(question.part, []).append(question.holds)
        if question.claim.verdict is Verdict.UNKNOWN and all(each.proven for each in question.siblings):
            question.claim.verdict, question.claim.reason = Verdict.PROVEN, ""

    def survey(self, questions: list[Question], deadline: float, widening: int = 1) -> None:
        """Proves what follows from the relays alone, region by region."""
        by_part: dict[Part, list[Question]] = {}
        for question in (each for each in questions if each.is_open):
            by_part.setdefault(question.part, []).append(question)
        waiting: dict[Slice, list[list[Question]]] = {}
        done: dict[Slice, tuple[bool, ...]] = {}

        def conclude(piece: Slice) -> None:
            for some in waiting.pop(piece):
                for question in compress(some, done[piece]):
                    self.prove(question)

        def jobs() -> Iterator[Job]:
            for region, parts in self.regions.covering(by_part, widening):
                some = [question for part in parts for question in by_part[part]]
                piece = view_of(self.model, region, [each.holds for each in some], (), ()).slice
                waiting.setdefault(piece, []).append(some)
                if piece in done:
                    conclude(piece)
                elif len(waiting[piece]) == 1:
                    yield Survey(piece, 0.8 * (deadline - time.monotonic()))

        for job, result in self.pool.results(jobs(), deadline, self.tick):
            done[job.slice] = result.proven
            conclude(job.slice)

    def hunt(self, questions: list[Question], deadline: float) -> None:
        """Looks for short runs that break the claims, all in one search of the whole model."""
        if questions := [each for each in questions if each.is_open]:
            view = view_of(self.model, self.model.parts, [each.holds for each in questions], (), ())
            leap_us = max([SECOND_US, *self.rig.delays_us])
            job = Hunt(view.slice, 0.7 * (deadline - time.monotonic()), _HUNTED_SCANS, leap_us)
            self._try_runs(job, view, list(dict.fromkeys(each.claim for each in questions)), deadline)

    def shorten(self, claim: Claim, holds: int, deadline: float) -> None:
        view = view_of(self.model, self.model.parts, [holds], (), ())
        job = Shortest(view.slice, deadline - time.monotonic(), len(claim.moments) - 1)
        self._try_runs(job, view, [claim], deadline)

    def _try_runs(self, job: Job, view: View, claims: list[Claim], deadline: float) -> None:
        for _, result in self.pool.results([job], deadline, self.tick):
            for run in result.runs:
                self.rig.judge(claims, self.moments(view, run))

    def moments(self, view: View, run: Run) -> list[Moment]:
        """It stops short of what a stimulus file could not say."""
        moments, now_us, rig = list[Moment](), 0, self.rig
        for row in run:
            given = {name: row.given[term] for term, name in view.given.items() if term in row.given}
            now_us += int(given.get(SINCE_LAST_SCAN, SECOND_US)) if moments else 0
            values = tuple(
                _value(given.get(value_name(source.name)), source.type, resting)
                for source, resting in zip(rig.sources, rig.resting, strict=True)
            )
            spans = (
                value for value, each in zip(values, rig.sources, strict=True) if each.type is Type.DURATION
            )
            if max(map(abs, (now_us, *spans))) > MAX_INT // 2:
                break
            valid = tuple(bool(given.get(validity_name(source.name), True)) for source in rig.sources)
            moments.append(Moment(now_us, values, valid, row.restart))
        return moments

    def freed(self, parts: frozenset[Part]) -> str:
        found = [
            f"{what} in {scan.program.rungs[rung].name}"
            for scan in self.scans
            for rung, what in scan.freed.items()
            if scan.part(rung) in parts
        ]
        return ", ".join(list(dict.fromkeys(found))[:3])

    def not_faulting(self) -> list[int]:
        """That the rungs at which the last replay ended do not."""
        return [
            self.model.graph.negation(term)
            for scan, fault in zip(self.scans, self.rig.faults, strict=True)
            for rung, term in scan.faults.items()
            if fault and scan.program.rungs[rung] is fault.rung
        ]


def _value(answer: Answer | None, type: Type, resting: Value) -> Value:
    if answer is None or type is Type.ARRAY:
        return resting
    if type is Type.REAL:
        most = Fraction(sys.float_info.max)
        return float(max(-most, min(answer, most)))
    return bool(answer) if type is Type.BOOL else int(answer)
