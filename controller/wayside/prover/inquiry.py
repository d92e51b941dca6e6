"""Settles claims: each on a small slice first, wider if it fails there, and for longer if it stays open."""

import heapq
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count

from wayside.files.quantities import MOST_INT, SECOND_US
from wayside.files.values import Type, Value
from wayside.prover.model import SINCE_LAST_SCAN, Model, Part
from wayside.prover.pool import Job, Pool
from wayside.prover.replay import Claim, Rig, Verdict
from wayside.prover.scan import Scan, validity_name, value_name
from wayside.prover.slices import Slice, View, view_of
from wayside.prover.smt import Answer
from wayside.prover.solving import Attempt, Outcome, Result, Run, Sweep
from wayside.trace.stimulus import Moment

_FIRST_TRY_S = 1.5
_PATIENCE = 4  # each try is this many times as long as the last
_MOST_PARTS = 500  # past so many, a slice takes the whole cone at once
_LEAST_TERMS = 150  # a slice that is widened is widened this far at least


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


@dataclass(frozen=True)
class _Goal:
    question: Question
    parts: frozenset[Part]
    seconds: float
    least_terms: int = 0
    facts: tuple[int, ...] = ()  # that certain rungs do not fault
    first: bool = True
    has_wider: bool = False


@dataclass
class Inquiry:
    model: Model
    scans: Sequence[Scan]
    rig: Rig
    pool: Pool
    tick: Callable[[], None]
    known: dict[Part, list[int]] = field(default_factory=dict)  # true in every scan that ends

    def questions(self, claim: Claim, holds: int, part: Part) -> list[Question]:
        siblings: list[Question] = []
        siblings += [Question(claim, each, part, siblings) for each in self.model.graph.conjuncts(holds)]
        return siblings

    def settle(self, questions: Iterable[Question], deadline: float, *, most_tries: int = 99) -> None:
        try:
            _Docket(self, deadline, most_tries).work(list(questions))
        finally:
            self.pool.stop()

    def sweep(self, claims: dict[Claim, int], deadline: float, most_scans: int) -> None:
        """Looks for short runs that break the claims, all in one search of the whole model."""
        if claims and time.monotonic() < deadline:
            view = view_of(self.model, self.model.parts, self.model.graph.every(*claims.values()), (), ())
            job = Sweep(view.slice, 0.9 * (deadline - time.monotonic()), most_scans, len(claims) > 1)
            for run in self.pool.run(job, deadline).runs:
                self.rig.judge(list(claims), self.moments(view, run))

    def moments(self, view: View, run: Run) -> list[Moment]:
        """It stops short of what a stimulus file could not say."""
        moments, now_us, rig = list[Moment](), 0, self.rig
        for row in run:
            given = {name: row.given[term] for term, name in view.given.items()}
            now_us += int(given.get(SINCE_LAST_SCAN, SECOND_US)) if moments else 0
            values = tuple(
                _value(given.get(value_name(source.name)), source.type, resting)
                for source, resting in zip(rig.sources, rig.resting, strict=True)
            )
            spans = (
                value for value, each in zip(values, rig.sources, strict=True) if each.type is Type.DURATION
            )
            if max(map(abs, (now_us, *spans))) > MOST_INT // 2:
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


class _Docket:
    """Short tries come before long ones, so that a hard question cannot starve the rest."""

    def __init__(self, inquiry: Inquiry, deadline: float, most_tries: int) -> None:
        self.inquiry, self.model, self.pool, self.deadline = inquiry, inquiry.model, inquiry.pool, deadline
        self.first_try_s = min(_FIRST_TRY_S, max(0.05, (deadline - time.monotonic()) / 8))
        self.longest_s = self.first_try_s * _PATIENCE ** (most_tries - 1)
        self.queue: list[tuple[float, int, int, _Goal]] = []
        self.order = count()
        self.waiting: dict[Job, list[tuple[_Goal, View]]] = {}
        self.results: dict[tuple[Slice, bool], tuple[Result, float]] = {}
        self.claims: list[Claim] = []

    def work(self, questions: list[Question]) -> None:
        self.claims = list(dict.fromkeys(question.claim for question in questions))
        inner = _inner_parts(self.model)
        for question in questions:
            self._push(
                _Goal(question, frozenset(inner.get(question.part, [question.part])), self.first_try_s)
            )
        while (self.queue or self._awaited()) and time.monotonic() < self.deadline:
            if self.queue and self.pool.has_room:
                self._begin(heapq.heappop(self.queue)[-1])
            else:
                for job, result in self.pool.finished(min(0.1, self.deadline - time.monotonic())):
                    self._finish(job, result)
            self.inquiry.tick()

    def _awaited(self) -> bool:
        return any(goal.question.is_open for goals in self.waiting.values() for goal, _ in goals)

    def _push(self, goal: _Goal) -> None:
        if goal.seconds <= self.longest_s:
            heapq.heappush(self.queue, (goal.seconds, goal.least_terms, next(self.order), goal))

    def _begin(self, goal: _Goal) -> None:
        if not goal.question.is_open:
            return
        goal, view = self._widened(goal)
        job = Attempt(view.slice, goal.seconds, not view.beyond)
        result, tried_s = self.results.get((job.slice, job.whole), (None, 0))
        if result and (result.outcome is not Outcome.OPEN or tried_s >= goal.seconds):
            self._conclude(goal, view, result)
        elif job in self.waiting:
            self.waiting[job].append((goal, view))
        else:
            self.waiting[job] = [(goal, view)]
            self.pool.start(job)

    def _widened(self, goal: _Goal) -> tuple[_Goal, View]:
        question, parts = goal.question, goal.parts
        view = view_of(self.model, parts, question.holds, goal.facts, ())
        while view.beyond and len(view.slice.nodes) < goal.least_terms:
            parts = parts | view.beyond if len(parts) < _MOST_PARTS else frozenset(self.model.parts)
            view = view_of(self.model, parts, question.holds, goal.facts, ())
        if not goal.first and not question.claim.of_faults:
            known = sorted(fact for part in parts for fact in self.inquiry.known.get(part, ()))
            view = view_of(self.model, parts, question.holds, goal.facts, known) if known else view
        return replace(goal, parts=parts, first=False), view

    def _finish(self, job: Job, result: Result) -> None:
        assert isinstance(job, Attempt)
        self.results[job.slice, job.whole] = (result, job.seconds)
        for goal, view in self.waiting.pop(job):
            if goal.question.is_open:
                self._conclude(goal, view, result)

    def _conclude(self, goal: _Goal, view: View, result: Result) -> None:
        wider = replace(
            goal,
            parts=goal.parts | view.beyond,
            least_terms=max(_LEAST_TERMS, len(view.slice.nodes) * 3 // 2),
            has_wider=False,
        )
        if result.outcome is Outcome.HOLDS:
            self._prove(goal.question)
        elif result.trouble:
            goal.question.claim.reason = result.trouble
        elif result.outcome is Outcome.OPEN:
            self._push(replace(goal, seconds=goal.seconds * _PATIENCE, has_wider=True))
            if view.beyond and not goal.has_wider:  # what lies beyond may make it easy
                self._push(replace(wider, seconds=goal.seconds * _PATIENCE))
        elif not view.beyond:
            self._replay(goal, view, result.runs[0])
        elif not goal.has_wider:
            self._push(wider)

    def _prove(self, question: Question) -> None:
        question.proven = True
        if not question.claim.of_faults:
            self.inquiry.known.setdefault(question.part, []).append(question.holds)
        if all(each.proven for each in question.siblings):
            question.claim.verdict, question.claim.reason = Verdict.PROVEN, ""

    def _replay(self, goal: _Goal, view: View, run: Run) -> None:
        inquiry, claim = self.inquiry, goal.question.claim
        inquiry.rig.judge(
            [each for each in self.claims if each.verdict is Verdict.UNKNOWN], inquiry.moments(view, run)
        )
        if claim.verdict is Verdict.VIOLATED:
            return
        # Faults are left out until one is seen to cut a run short.
        facts = [fact for fact in inquiry.not_faulting() if fact not in goal.facts]
        if facts and not claim.of_faults:
            self._push(replace(goal, facts=(*goal.facts, *facts), has_wider=False))
        elif freed := inquiry.freed(view.freed):
            claim.reason = (
                f"it depends on what is left free ({freed}), and the run that was found does not replay"
            )
        else:
            claim.reason = "the run that was found does not replay on the engine"


def _inner_parts(model: Model) -> dict[Part, list[Part]]:
    """For each block, itself and the blocks within it."""
    found: dict[Part, list[Part]] = {}
    for part in model.parts:
        side, name = part
        while isinstance(name, str) and name:
            found.setdefault((side, name), []).append(part)
            name = name.rpartition(".")[0]
    return found
