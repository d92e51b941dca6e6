"""One run of a demo, from its start or a reset: its story, its trains, its judges, and all that was done."""

import json
from collections import deque
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from wayside.control.declined import Declined
from wayside.files.diagnostics import LimitPassed, Refused, Report
from wayside.files.quantities import SECOND_US
from wayside.files.tree import Node
from wayside.files.yaml_parser import parse_tree
from wayside_sim.judges.judge import Measurement, falls_under
from wayside_sim.judges.leads import WarningTime
from wayside_sim.judges.panel import JudgePanel
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.train import Train
from wayside_sim.training.dispatcher import Arrival, Dispatcher
from wayside_sim.training.journeys import signal_places
from wayside_sim.training.story import Story
from wayside_sim.training.timetable import Timetable
from wayside_sim.trials.player import ScenarioPlayer
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.runner import Runner, StepAction, StepFailed
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.registry import STEP
from wayside_sim.trials.steps.step import Step, all_steps

MAX_ACTS = 10_000  # of a run that can be saved. A SCADA master may write without end
_KEPT_NEWS = 50
_MAX_MAKING_WAY_US = 600 * SECOND_US  # after the story, whose train may go round a loop for ever


class News(NamedTuple):
    """Something that an instructor would want to be told."""

    at_us: int  # on the plant's clock
    words: str
    is_bad: bool = False


class Audience:
    """Is told how an exercise goes. This one does not listen."""

    def began(self, exercise: "Exercise") -> None:
        """Before its first scan."""

    def scanned(self) -> None:
        """Something may have changed."""

    def step_begins(self, step: Step) -> None:
        """Of the story."""

    def story_ended(self, result: ScenarioResult | None) -> None:
        """With None if someone has taken over."""

    def told(self, news: News) -> None:
        """Of a train, a judge's objection or an order."""


class Exercise:
    """It has no clock: whoever runs it calls `resume` as time passes."""

    def __init__(
        self, story: Story, runner: Runner, audience: Audience, timetable: Timetable, *, with_story: bool
    ) -> None:
        self.story, self.runner, self.plant, self._audience = story, runner, runner.plant, audience
        self.scenario, self.timetable = story.scenario, timetable
        self.zero_us = self.scenario.form.settle_us
        self.acts: list[tuple[int, Node]] = []  # the steps that changed something, each at its plant time
        self.unsaved: list[News] = []  # what was done that no step can do
        self.fault: News | None = None  # the first of a controller
        self.news: deque[News] = deque(maxlen=_KEPT_NEWS)
        self.warning_times: deque[Measurement] = deque(maxlen=_KEPT_NEWS)
        self.judges: JudgePanel | None = None  # once all has settled
        self.player = ScenarioPlayer(story.telling(self._keep), runner, self._on_step)
        self.playing, self.caption = with_story, self.scenario.form.about * with_story
        self.dispatcher = Dispatcher(
            self.plant, signal_places(self.scenario.layout), timetable.arrivals, self._enter
        )
        self._making_way_us = 0  # until then, the story's trains are hurried out of a new train's way
        self._readings_told = self._warnings_told = 0
        self._trains: list[Train] = []
        self._held: list[tuple[str, str]] = []  # each train that stands at a signal, and that signal
        self._names = {each.name.casefold() for each in timetable.arrivals}
        if with_story:
            scope = self._scope()
            for step in all_steps(self.scenario.form.steps):
                step.declare(scope)
            self._names |= set(map(str.casefold, scope.parts))
        audience.began(self)

    def resume(self) -> int:
        """Does all that is due. Gives the moment by which it must be called again."""
        if self.judges is None and self.plant.now_us >= self.zero_us:
            self.judges = JudgePanel(self.plant)
            for prepared, written in () if self.playing else self.story.opening():
                self._play(prepared.action, written)
        self._audience.scanned()
        due_us = self._resume_story() if self.playing else NEVER
        if self.judges is None:
            return min(due_us, self.zero_us)
        due_us = min(due_us, self.dispatcher.resume(is_open=not self.playing))
        self._take_news(self.judges)
        return due_us

    @property
    def hurries(self) -> bool:
        """Time is to pass as fast as it can: while all settles, and while the story makes way for a train."""
        if self.judges is None:
            return True
        if self.plant.now_us >= self._making_way_us or not self.dispatcher.waiting:
            return False
        in_the_way = self.dispatcher.in_the_way(next(iter(self.dispatcher.waiting)).journey)
        return self.playing or not (in_the_way and in_the_way.stopped)

    # The story

    def _resume_story(self) -> int:
        if (due_us := self.player.resume()) is not None:
            return due_us
        self._end_story(self.player.result())
        return NEVER

    def _on_step(self, step: Step) -> None:
        if step.about:
            self.caption = step.about
            self.news.append(News(self.plant.now_us, step.about))
        self._audience.step_begins(step)

    def take_over(self) -> None:
        """Ends the story where it is."""
        if self.playing:
            self._end_story(None)

    def _end_story(self, result: ScenarioResult | None) -> None:
        self.playing, self.caption = False, ""
        self._making_way_us = min(self._making_way_us, self.plant.now_us + _MAX_MAKING_WAY_US)
        self._audience.story_ended(result)

    def faulted(self, what: str) -> None:
        """A controller has, for a reason that fails a scenario."""
        self.fault = self.fault or News(self.plant.now_us, what, is_bad=True)
        self.tell(what, is_bad=True)
        if self.playing:
            self.player.fail(what)

    # Acts

    def new_train_name(self) -> str:
        name = next(f"T{n}" for n in count(1) if f"t{n}" not in self._names and not self.plant.find(f"T{n}"))
        self._names.add(name.casefold())
        return name

    def send(self, arrival: Arrival) -> None:
        """During a story, the rest of that is played at once, so that the train finds the line at rest."""
        if self.playing:
            self._making_way_us = NEVER
            self.tell(f"The story is hurried to its end, to make way for {arrival.name}")
        self.dispatcher.offer(arrival)

    def act(self, order: object) -> None:
        """Plays a scenario's step that takes no time. Raises Declined."""
        if self.judges is None:
            raise Declined("the site is still starting")
        scope = self._scope()
        try:
            written = _as_written(order, scope.report)
            step = STEP(written, scope.report)
            step.declare(scope)
            action = step.prepare(scope)
            if scope.report.error_count:
                raise Refused
            if not step.ACTS:
                raise Declined("only a step that acts at once can be ordered")
            self._play(action, written)
        except (Refused, LimitPassed):
            raise Declined(scope.report.diagnostics[0].message) from None
        except StepFailed as failure:
            raise Declined(str(failure)) from None

    def keep_order(self, order: object) -> None:
        """A step that stands for what has just been done in another way."""
        self._keep(_as_written(order, Report()))

    def _play(self, action: StepAction, written: Node) -> None:
        action(self.runner)
        self.runner.mark_action()
        self.plant.advance(self.plant.now_us)
        self._keep(written)

    def _keep(self, written: Node) -> None:
        if len(self.acts) <= MAX_ACTS:
            self.acts.append((self.plant.now_us, written))

    def _enter(self, arrival: Arrival) -> None:
        for step in arrival.steps():
            self.act(step)
        self._making_way_us = 0
        self.tell(
            f"{arrival.name} comes in {'at' if arrival.journey.stands else 'from'} {arrival.journey.start}"
        )

    def _scope(self) -> ScenarioScope:
        scope = ScenarioScope(self.scenario.controllers, self.scenario.layout, 0, Report())
        scope.parts |= {train.name: Train for train in self.plant.trains}
        return scope

    # News

    def tell(self, words: str, *, is_bad: bool = False) -> None:
        self.news.append(news := News(self.plant.now_us, words, is_bad))
        self._audience.told(news)

    def _take_news(self, judges: JudgePanel) -> None:
        judges.take_warnings()
        readings, warnings = judges.findings.readings, judges.findings.warnings
        self._tell_of(readings[self._readings_told :] + warnings[self._warnings_told :])
        self._readings_told, self._warnings_told = len(readings), len(warnings)
        if self._trains != self.plant.trains:
            for train in self._trains:
                if train.gone and not self.playing:
                    self.tell(f"{train.name} has gone")
            self._trains = list(self.plant.trains)
        held = [(each.name, each.held_by.name) for each in self._trains if each.stopped and each.held_by]
        for name, signal in () if self.playing else held:
            if (name, signal) not in self._held:
                self.tell(f"{name} waits at {signal}")
        self._held = held

    def _tell_of(self, readings: Iterable[Measurement]) -> None:
        for reading in readings:
            if is_warning_time := falls_under(reading.name, WarningTime.NAME):
                self.warning_times.append(reading)
            if reading.violation:
                self.tell(reading.violation, is_bad=True)
            elif is_warning_time:
                _, road, train = reading.name.split(".")
                self.tell(f"{train} reached {road} after {reading.value:.1f} s of warning")


def _as_written(order: object, report: Report) -> Node:
    return parse_tree(json.dumps(order, ensure_ascii=False), "the panel", report)
