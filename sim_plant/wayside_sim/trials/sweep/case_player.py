"""Plays a job's cases. Each branches from a snapshot of the run that has no further fault."""

from collections import defaultdict
from functools import partial
from itertools import chain
from typing import NamedTuple

from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.sweep.acts import ActReader
from wayside_sim.trials.sweep.cases import LONG_BEFORE, Onset, Outcome
from wayside_sim.trials.sweep.dangers import severity
from wayside_sim.trials.sweep.passages import Passage
from wayside_sim.trials.sweep.search import Search
from wayside_sim.trials.sweep.snapshots import in_branch
from wayside_sim.trials.sweep.survey import Plan
from wayside_sim.trials.sweep.waits import LEAD, REST
from wayside_sim.trials.workers.bundle import WorkAborted


class _Plain(NamedTuple):
    """A passage with no further fault."""

    outcome: Outcome
    marks: list[int]  # by point: a hash of all that the probes see


class CasePlayer:
    """First call `learn_healthy_runs` for the story's cases, or `leave_behind` for a second train's."""

    def __init__(self, scenario: Scenario, read_act: ActReader, plan: Plan, joining: bool) -> None:
        self._search = Search(scenario, read_act, plan, joining)
        self._run, self._plan, self._joining = self._search.run, plan, joining
        self._plain: dict[str, _Plain] = {}  # by passage

    def learn_healthy_runs(self) -> None:
        """Most brief faults end in one of their states. Raises WorkAborted if one of them is dangerous."""
        late = self._search.branch(partial(self._search.play, LEAD))
        self._learn(self._plan.story)
        if dangers := (*late.dangers, *self._plain[self._plan.story.name].outcome.dangers):
            why = f"after a long wait, {min(dangers, key=severity).message}"
            raise WorkAborted(f"{self._run.scenario.path}: the scenario fails with no fault: {why}")

    def leave_behind(self, first: Onset) -> None:
        """Plays a latent case up to the second train, which `cases` may then play with another fault."""
        search, run = self._search, self._run
        search.repairing = False
        if first.point == LONG_BEFORE:
            search.begin(first)
            search.wait_out(LEAD)
        for index in run.walk(self._plan.story, run.now_us):
            if index == first.point:
                search.begin(first)
        search.see_trains_out()
        search.wait_out(REST)
        run.forget_cleared_alarm()
        for second in self._plan.seconds if not run.plant.trains else ():
            self._learn(second)

    def _learn(self, passage: Passage) -> None:
        outcome = self._search.branch(partial(self._search.play, passage))
        marks = in_branch(lambda: [self._mark() for _ in self._run.walk(passage, self._run.now_us)])
        self._plain[passage.name] = _Plain(outcome, marks)

    def _mark(self) -> int:
        return hash(tuple(self._search.probes.read(self._run)))

    def cases(self, passage: Passage, cases: list[tuple[Onset, ...]]) -> list[Outcome]:
        """An outcome for each. A case's second onset comes in the midst of its first."""
        if passage.name not in self._plain:  # a train is held on the layout, so no second one comes
            return [Outcome()] * len(cases)
        began_us, plain = self._run.now_us, self._plain[passage.name].outcome
        by_point: dict[int, list[int]] = defaultdict(list)
        for number in sorted(range(len(cases)), key=lambda number: not cases[number][0].stands):
            by_point[cases[number][0].point].append(number)
        outcomes: dict[int, Outcome] = {}
        lasting: dict[int, Outcome] = {}  # by the fault's id, that of its last lasting case
        for index in chain([LONG_BEFORE], self._run.walk(passage, began_us)):
            for number in by_point.pop(index, ()):
                onset, *midst = cases[number]
                earlier = lasting.get(id(onset.fault))
                ends_us = passage.points[index].at_us + (onset.lasts_us or 0)
                if earlier and not midst and ends_us <= earlier.dormant_us:
                    outcome = earlier if onset.stands else plain
                else:
                    outcome = self._search.branch(partial(self._play, passage, began_us, cases[number]))
                if onset.stands:
                    lasting[id(onset.fault)] = outcome
                outcomes[number] = outcome._replace(left=b"") if outcome.left == plain.left else outcome
            if not by_point:
                break
        return [outcomes[number] for number in range(len(cases))]

    def _play(self, passage: Passage, began_us: int, onsets: tuple[Onset, ...]) -> Outcome:
        """A fault that changes nothing is dormant. Its later cases, up to the first change, need no run."""
        first, dormant_us = onsets[0], -1
        self._search.case = " and ".join(str(each.fault) for each in onsets)
        self._search.begin(*onsets)
        if first.point == LONG_BEFORE:
            return self._search.play(LEAD)
        ahead = self._run.walk(passage, began_us, first.point + 1)
        for index in ahead if self._joining and first.stands and not first.fault.interrupts else ():
            is_dormant = not self._run.has_dangers and self._mark() == self._plain[passage.name].marks[index]
            dormant_us = passage.points[index].at_us if is_dormant else dormant_us
            if not is_dormant or passage.points[index].rests:
                ahead = chain([index], ahead)
                break
        return self._search.play_on(passage, began_us, ahead)._replace(dormant_us=dormant_us)
