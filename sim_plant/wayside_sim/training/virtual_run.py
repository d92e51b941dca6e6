"""An exercise on virtual time, one scan after another. It has no clock."""

from collections.abc import Callable

from wayside.control.controller import Controller
from wayside.control.declined import Declined
from wayside.control.requests import unmet_condition
from wayside.files.quantities import SECOND_US
from wayside.runtime.deadlines import monotonic_us
from wayside.runtime.messages import Action, WritePoints
from wayside_sim.training.actions import in_words, request_step, steps_for
from wayside_sim.training.exercise import Audience, Exercise, News
from wayside_sim.training.services import VirtualServices
from wayside_sim.training.story import Story
from wayside_sim.training.timetable import Timetable
from wayside_sim.trials.runner import is_failure
from wayside_sim.trials.virtual_controller import VirtualController
from wayside_sim.trials.virtual_link import next_on_grid
from wayside_sim.trials.virtual_site import VirtualSite

_MAX_STARTING_US = 600 * SECOND_US  # a controller that stalled before its first scan never starts


class VirtualRun(VirtualSite):
    """It stops only just after a scan, which is when a scenario's steps act too. Begin with `scan(0)`."""

    def __init__(self, story: Story, audience: Audience, timetable: Timetable, *, with_story: bool) -> None:
        super().__init__(story.scenario)
        self.services: list[VirtualServices] = []  # one for each controller, or none
        self.exercise = Exercise(story, self, audience, timetable, with_story=with_story)
        self._faults = [""] * len(self.controllers)
        self._wake_us: int | None = None  # until the exercise has begun

    def step(self, until_us: int) -> None:
        """Goes on to the next scan that may differ, or to the first from that moment on."""
        now_us = self.plant.now_us
        if self._wake_us is None:
            self._resume()
        next_us = self.next_scan(now_us, min(self._wake_us or now_us, until_us))
        for each, services in zip(self.controllers, self.services, strict=False):
            if not each.stalled:
                services.skipped(range(next_on_grid(now_us + 1, each.scan_us), next_us, each.scan_us))
        self.scan(next_us)
        self._resume()

    def do(self, index: int, action: Action, carry_out: Callable[[], None]) -> None:
        """What a controller's services ask. It is kept as steps, so that a saved run has it too."""
        virtual, exercise = self.controllers[index], self.exercise
        assert virtual.running
        if isinstance(action, WritePoints):
            return self._write(virtual, virtual.running, action)
        steps = steps_for(action, virtual.member, virtual.running)
        carry_out()
        self.mark_action()
        for step in steps or ():
            exercise.keep_order(step)
        if steps is None:
            what = f"{virtual.member.title} {in_words(action)}"
            exercise.unsaved.append(News(self.plant.now_us, what))
        return None

    def _write(self, virtual: VirtualController, controller: Controller, write: WritePoints) -> None:
        """The step itself is played, since the judges must hear of a request just as they will in a test."""
        if why := unmet_condition(write.only_if or {}, controller.logic):
            raise Declined(why)
        virtual.writer = write.by
        try:
            self.exercise.act(request_step(write, virtual.member))
        finally:
            virtual.writer = ""

    def let_logic_see(self) -> None:
        """Runs on until an `expect` would look at once: the logic has started, and has read the last act."""
        last_us = self.plant.now_us + _MAX_STARTING_US
        while self.plant.now_us < last_us and (seen_us := next(self.wait_for_scan(), None)):
            self.step(min(seen_us, last_us))

    def settle(self) -> None:
        while self.exercise.judges is None:
            self.step(self.exercise.zero_us)

    def _resume(self) -> None:
        for index, each in enumerate(self.controllers):
            fault = each.running.fault if each.running else ""
            if fault and fault != self._faults[index] and is_failure(fault, each):
                self.exercise.faulted(f"{each.member.title} faulted: {fault}")
            self._faults[index] = fault
        self._wake_us = self.exercise.resume()

    def _cycle(self, virtual: VirtualController, controller: Controller, now_us: int) -> None:
        began_us = monotonic_us()
        super()._cycle(virtual, controller, now_us)
        if self.services:
            self.services[virtual.member.index].cycled(controller, monotonic_us() - began_us)
