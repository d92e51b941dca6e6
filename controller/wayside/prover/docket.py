"""Takes questions one by one: on a small slice first, wider if it fails there, longer if it stays open."""

import heapq
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

from wayside.prover.inquiry import Inquiry, Question
from wayside.prover.jobs import Attempt, Job, Result
from wayside.prover.model import Part
from wayside.prover.replay import Claim, Verdict
from wayside.prover.runs import Run
from wayside.prover.slices import Slice, View, view_of

_FIRST_TRY_S = 1.5
_PATIENCE = 4  # each try is this many times as long as the last
_MAX_MISHAPS = 3  # z3 may crash when its time runs out, so a try that dies is made again
_MAX_PARTS = 500  # past so many, a slice takes the whole cone at once
_MIN_TERMS = 150  # a slice that is widened is widened this far at least


@dataclass(frozen=True)
class _Goal:
    question: Question
    parts: frozenset[Part]
    seconds: float
    least_terms: int = 0
    facts: tuple[int, ...] = ()  # that certain rungs do not fault
    has_wider: bool = False
    mishaps: int = 0


def settle(
    inquiry: Inquiry,
    questions: list[Question],
    deadline: float,
    *,
    patient: Callable[[], bool] = lambda: True,
    most_terms: float = math.inf,
) -> None:
    """A question gets more than its first try only while `patient` says so."""
    try:
        _Docket(inquiry, deadline, patient, most_terms).work(questions)
    finally:
        inquiry.pool.stop()


class _Docket:
    """Short tries come before long ones, so that a hard question cannot starve the rest."""

    def __init__(
        self, inquiry: Inquiry, deadline: float, patient: Callable[[], bool], most_terms: float
    ) -> None:
        self.inquiry, self.model, self.pool, self.deadline = inquiry, inquiry.model, inquiry.pool, deadline
        self.first_try_s = min(_FIRST_TRY_S, max(0.05, (deadline - time.monotonic()) / 8))
        self.patient, self.most_terms = patient, most_terms
        self.queue: list[tuple[float, int, int, _Goal]] = []
        self.order = count()
        self.waiting: dict[Job, list[tuple[_Goal, View]]] = {}
        self.results: dict[tuple[Slice, bool], tuple[Result, float]] = {}
        self.claims: list[Claim] = []

    def work(self, questions: list[Question]) -> None:
        self.claims = list(dict.fromkeys(question.claim for question in questions))
        for question in questions:
            self._push(_Goal(question, self.inquiry.regions.own(question.part), self.first_try_s))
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
        if goal.least_terms <= self.most_terms:
            heapq.heappush(self.queue, (goal.seconds, goal.least_terms, next(self.order), goal))

    def _begin(self, goal: _Goal) -> None:
        if not goal.question.is_open or (goal.seconds > self.first_try_s and not self.patient()):
            return
        goal, view = self._widened(goal)
        job = Attempt(view.slice, goal.seconds, not view.beyond)
        result, tried_s = self.results.get((job.slice, job.whole), (None, 0))
        if result and (result.proven or result.fails or tried_s >= goal.seconds):
            self._conclude(goal, view, result)
        elif job in self.waiting:
            self.waiting[job].append((goal, view))
        else:
            self.waiting[job] = [(goal, view)]
            self.pool.start(job)

    def _widened(self, goal: _Goal) -> tuple[_Goal, View]:
        question, parts = goal.question, goal.parts
        view = view_of(self.model, parts, [question.holds], goal.facts, ())
        while view.beyond and len(view.slice.nodes) < goal.least_terms:
            parts = parts | view.beyond if len(parts) < _MAX_PARTS else frozenset(self.model.parts)
            view = view_of(self.model, parts, [question.holds], goal.facts, ())
        if goal.seconds > self.first_try_s and not question.claim.of_faults:
            known = sorted(fact for part in parts for fact in self.inquiry.known.get(part, ()))
            view = view_of(self.model, parts, [question.holds], goal.facts, known) if known else view
        return replace(goal, parts=parts), view

    def _finish(self, job: Job, result: Result) -> None:
        assert isinstance(job, Attempt)
        self.results[job.slice, job.whole] = (result, job.seconds)
        for goal, view in self.waiting.pop(job):
            if goal.question.is_open:
                self._conclude(goal, view, result)

    def _conclude(self, goal: _Goal, view: View, result: Result) -> None:
        goal = replace(goal, mishaps=goal.mishaps + bool(result.trouble))
        wider = replace(
            goal,
            parts=goal.parts | view.beyond,
            least_terms=max(_MIN_TERMS, len(view.slice.nodes) * 3 // 2),
            has_wider=False,
        )
        if result.proven:
            self.inquiry.prove(goal.question)
        elif result.trouble and goal.mishaps > _MAX_MISHAPS:
            goal.question.claim.reason = result.trouble
        elif not result.fails:
            self._push(replace(goal, seconds=goal.seconds * _PATIENCE, has_wider=True))
            if view.beyond and not goal.has_wider:  # what lies beyond may make it easy
                self._push(wider)
        elif not view.beyond:
            self._replay(goal, view, result.runs[0])
        elif not goal.has_wider:
            self._push(wider)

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
