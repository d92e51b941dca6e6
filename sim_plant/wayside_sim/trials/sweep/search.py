"""Plays a sweep's cases. Each branches from a snapshot, and ends where it reaches a state that is known."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from wayside.files.quantities import SECOND_US
from wayside_sim.judges.panel import judge_of
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.sweep.acts import ActReader
from wayside_sim.trials.sweep.cases import LONG_BEFORE, Onset, Outcome
from wayside_sim.trials.sweep.faults import Fault
from wayside_sim.trials.sweep.latches import Latched, Latches, Remainder
from wayside_sim.trials.sweep.passages import Outputs, Passage, Point, Stage
from wayside_sim.trials.sweep.probes import Probes
from wayside_sim.trials.sweep.run import Danger, SimulatorFailed, SweepRun
from wayside_sim.trials.sweep.snapshots import in_branch
from wayside_sim.trials.sweep.states import Figures, KnownStates, State, StateReader
from wayside_sim.trials.sweep.survey import Plan
from wayside_sim.trials.sweep.waits import TAIL_US, outwait_timers, wait
from wayside_sim.trials.workers.bundle import WorkAborted

SETTLING_US = 3 * SECOND_US  # after a fault begins or ends, for what no probe sees, as in a Python block
MIDST_US = SECOND_US  # after a brief fault begins, for a second that comes in its midst
_CHOICE = Passage("the choice", Stage.CHOICE, [Point(0, compares=True, rests=True)])
_LEAD, _REST = wait(Stage.LEAD), wait(Stage.REST)


class _Visit(NamedTuple):
    where: tuple[object, ...]
    state: State
    dangers_before: int
    signs_before: int


class _Plain(NamedTuple):
    """A passage with no further fault."""

    outcome: Outcome
    marks: list[int]  # by point: a hash of all that the probes see


class Search:
    """One run, and what is known to come of its states. Without `joining`, nothing is ever known."""

    def __init__(self, scenario: Scenario, read_act: ActReader, plan: Plan, joining: bool) -> None:
        self._plan, self._joining, self._probes = plan, joining, Probes(scenario)
        self._known: KnownStates[Outcome] = KnownStates()
        self._standing: list[Fault] = []  # the faults that last
        self._repairing = True
        self._plain: dict[str, _Plain] = {}  # by passage
        self._case = ""  # its faults, by name
        self._dormant, self._dormant_us = False, -1  # the case's fault has left no trace, and until when
        devices = scenario.site.io_map.devices.values()
        self._settling_us = SETTLING_US + max(
            (each.timeout_us + (each.watchdog_us or 0) for each in devices), default=0
        )
        acts = [each.act for passage in (plan.story, *plan.seconds) for each in passage.acts]
        for act in acts:
            read_act(act)
        self._run = SweepRun(scenario, read_act, plan.usual_alarms)
        self._latches = Latches(scenario, acts, self._probes.read(self._run), plan.usual_alarms)
        self._state = StateReader(self._probes, plan.compared, plan.compared_at_rest, self._latches)

    def learn_healthy_runs(self) -> None:
        """Most brief faults end in one of their states."""
        self._branch(lambda: self._play(_LEAD, self._run.now_us))
        self._learn(self._plan.story)

    def _learn(self, passage: Passage) -> None:
        outcome = self._branch(partial(self._play, passage, self._run.now_us))
        marks = in_branch(lambda: [self._mark() for _ in self._walk(passage)])
        self._plain[passage.name] = _Plain(outcome, marks)

    def _mark(self) -> int:
        return hash(tuple(self._probes.read(self._run)))

    def leave_behind(self, first: Onset) -> None:
        """Plays a latent case up to the second train, which `cases` may then play with another fault."""
        run, story, self._repairing = self._run, self._plan.story, False
        if first.point == LONG_BEFORE:
            self._begin(first)
            self._wait_out(_LEAD)
        for index in self._walk(story):
            if index == first.point:
                self._begin(first)
        self._see_trains_out()
        self._wait_out(_REST)
        for second in self._plan.seconds if not run.plant.trains else ():
            self._learn(second)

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
        for index in chain([LONG_BEFORE], self._walk(passage)):
            for number in by_point.pop(index, ()):
                onset, *midst = cases[number]
                earlier = lasting.get(id(onset.fault))
                ends_us = passage.points[index].at_us + (onset.lasts_us or 0)
                if earlier and not midst and ends_us <= earlier.dormant_us:
                    outcome = earlier if onset.stands else plain
                else:
                    outcome = self._branch(partial(self._play_case, passage, began_us, cases[number]))
                if onset.stands:
                    lasting[id(onset.fault)] = outcome
                outcomes[number] = outcome._replace(left=b"") if outcome.left == plain.left else outcome
            if not by_point:
                break
        return [outcomes[number] for number in range(len(cases))]

    def _play_case(self, passage: Passage, began_us: int, onsets: tuple[Onset, ...]) -> Outcome:
        """A fault that changes nothing is dormant. Its later cases, up to the first change, need no run."""
        first, self._case = onsets[0], " and ".join(str(each.fault) for each in onsets)
        self._begin(*onsets)
        if first.point == LONG_BEFORE:
            return self._play(_LEAD, self._run.now_us)
        self._dormant = self._joining and first.stands and not first.fault.interrupts
        return self._play(passage, began_us, first.point + 1)._replace(dormant_us=self._dormant_us)

    def _walk(self, passage: Passage, began_us: int | None = None, first: int = 0) -> Iterator[int]:
        """Plays up to each point and its acts, and gives its index."""
        run = self._run
        began_us = run.now_us if began_us is None else began_us
        for index in range(first, len(passage.points)):
            point = passage.points[index]
            run.until(began_us + point.at_us)
            for each in point.acts:
                run.act_in_story(each)
            yield index

    def _begin(self, onset: Onset, midst: Onset | None = None) -> None:
        run = self._run
        run.act(onset.fault.act(onset.lasts_us))
        run.changed_us = run.now_us + (onset.lasts_us or 0)
        if onset.lasts_us is None:
            self._standing.append(onset.fault)
        if midst:
            run.act_later(run.now_us + MIDST_US, midst.fault.act(midst.lasts_us))
            run.changed_us = max(run.changed_us, run.now_us + MIDST_US + (midst.lasts_us or 0))

    def _branch(self, work: Callable[[], Outcome]) -> Outcome:
        """With what the branch has learnt taken over."""

        def in_child() -> tuple[Outcome, list[tuple[int, Figures, Outcome]], dict[Latched, Remainder | None]]:
            self._known.learnt, analysed = [], len(self._latches.known)
            outcome = self._attempt(work)
            return outcome, self._known.learnt, dict(islice(self._latches.known.items(), analysed, None))

        outcome, learnt, remainders = in_branch(in_child)
        self._known.take(learnt)
        self._latches.known |= remainders
        return outcome

    def _attempt(self, work: Callable[[], Outcome]) -> Outcome:
        try:
            return work()
        except WorkAborted:
            raise
        except Exception as error:  # one odd case must not cost the others, and it has shown nothing safe
            why = str(error) if isinstance(error, SimulatorFailed) else f"the simulator failed: {error!r}"
            return Outcome((self._run.danger("", 0, why, False, 0),))

    def _play(self, passage: Passage, began_us: int, first: int = 0) -> Outcome:
        """What comes of the run from here on, in all its branches."""
        run, second = self._run, passage.stage is Stage.SECOND
        dangers: list[Danger] = []
        signs: list[str] = []  # by which the fault shows
        visits: list[_Visit] = []
        for index in self._walk(passage, began_us, first):
            point = passage.points[index]
            dangers += run.take_dangers(second)
            self._forget_gone_trains()
            if self._dormant and not dangers and self._mark() == self._plain[passage.name].marks[index]:
                self._dormant_us = point.at_us
                if not point.rests:
                    continue
            self._dormant = False
            if point.outputs and (sign := self._restriction(point.outputs)):
                signs.append(sign)
            if point.compares and self._joining and run.now_us >= run.changed_us + self._settling_us:
                where = (passage.name, index, *map(str, self._standing))
                state = self._state(run, point.rests)
                later = self._known.find(where, state) or self._known.find((*where, self._case), state)
                if later is not None:
                    break
                visits.append(_Visit(where, state, len(dangers), len(signs)))
            if point.repairs and self._standing and self._repairing:
                dangers += self._branch(partial(self._repaired, passage, began_us, index)).dangers
        else:
            later = self._after(passage, began_us)

        def since(dangers_before: int, signs_before: int) -> Outcome:
            shown = signs[signs_before:]
            return later._replace(
                dangers=_worst([*dangers[dangers_before:], *later.dangers]),
                sign=shown[0] if shown else later.sign,
            )

        for where, state, *counts in visits:
            # A danger comes with the run that shows it, which must be one of the same fault.
            outcome = since(*counts)
            self._known.add((*where, self._case) if outcome.dangers else where, state, outcome)
        outcome = since(0, 0)
        return outcome._replace(sign=run.first_alarm or outcome.sign) if not second else outcome

    def _repaired(self, passage: Passage, began_us: int, index: int) -> Outcome:
        for fault in self._standing:
            assert fault.end
            self._run.act(fault.end)
        self._standing, self._run.changed_us = [], self._run.now_us
        return self._play(passage, began_us, index + 1)

    def _after(self, passage: Passage, began_us: int) -> Outcome:
        """Plays what follows a passage."""
        run = self._run
        match passage.stage:
            case Stage.LEAD:
                self._outwait_timers()
                lead_us = run.now_us - began_us
                return self._play(self._plan.story, run.now_us)._replace(lead_us=lead_us)
            case Stage.STORY:
                self._see_trains_out()
                late = list(run.take_dangers(second=False))
                soon = self._branch(lambda: self._play(_CHOICE, run.now_us))
                rested = self._play(_REST, run.now_us)
                return rested._replace(dangers=(*late, *soon.dangers, *rested.dangers))
            case Stage.REST:
                self._outwait_timers()
                late = list(run.take_dangers(second=False))
                showing = self._showing()
                left = self._state(run, rests=True).digest
                dangers = (*late, *self._play(_CHOICE, run.now_us).dangers)
                return Outcome(dangers, run.first_alarm or showing, showing, left, bool(run.first_alarm))
            case Stage.CHOICE if self._plan.seconds and not run.plant.trains:
                branches = (
                    self._branch(partial(self._play, second, run.now_us)) for second in self._plan.seconds
                )
                return Outcome(tuple(danger for branch in branches for danger in branch.dangers))
            case _:
                self._see_trains_out()
                run.panel.finish()
                alarm = next(iter(run.alarms()), "")
                dangers = tuple(run.take_dangers(passage.stage is Stage.SECOND))
                return Outcome(dangers, alarm, alarmed=bool(alarm))

    def _wait_out(self, passage: Passage) -> None:
        for _ in self._walk(passage):
            pass
        self._outwait_timers()

    def _outwait_timers(self) -> None:
        outwait_timers(self._run, self._probes, self._state if self._joining else None)

    def _see_trains_out(self) -> None:
        """A fault may have made them late."""
        if self._run.run_out():
            self._run.until(self._run.now_us + TAIL_US)
        self._forget_gone_trains()

    def _forget_gone_trains(self) -> None:
        if any(fault.on_train for fault in self._standing):
            here = {train.name for train in self._run.plant.trains}
            self._standing = [fault for fault in self._standing if not fault.on_train or fault.part in here]

    def _showing(self) -> str:
        run = self._run
        if run.controller is None or run.stalled:
            return "the controller does not answer"
        return next(iter(run.alarms()), "") or self._restriction(self._plan.resting)

    def _restriction(self, healthy: Outputs) -> str:
        """An output that is off, or at another value, where it was on with no fault."""
        wires = self._run.plant.wires
        for name, value in healthy.items():
            if value and (now := wires.get(name.casefold(), False)) != value:
                return f"{name} is {now}" if now else f"{name} is off"
        return ""


def _worst(dangers: Iterable[Danger]) -> tuple[Danger, ...]:
    """For each judge, thing judged and circumstance, the worst objection."""
    worst: dict[tuple[object, ...], Danger] = {}
    for danger in dangers:
        judge, kind = judge_of(danger.reading), (danger.reading, danger.alarmed, danger.second)
        if kind not in worst or (judge and judge.badness(danger.value) > judge.badness(worst[kind].value)):
            worst[kind] = danger
    return tuple(worst.values())
