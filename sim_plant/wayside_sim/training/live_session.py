"""A demo in real processes, for a scenario with quirks: those need real requests, so they keep real time."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import NoReturn

from wayside.control.declined import Declined
from wayside_sim.training.exercise import Audience, Exercise
from wayside_sim.training.session import Session
from wayside_sim.training.story import Story
from wayside_sim.training.timetable import Timetable
from wayside_sim.trials.controller_set import scada_of
from wayside_sim.trials.live import LiveRunner


class LiveSession(Session):
    """It cannot be paused, reset or saved."""

    HOW = "runs in processes of its own, and reaches the plant over Modbus TCP"

    def __init__(
        self, story: Story, audience: Audience, timetable: Timetable, speed: int, *, with_story: bool
    ) -> None:
        super().__init__(speed)
        self._live = live = LiveRunner(story.scenario, speed)
        self.exercise = Exercise(story, live, audience, timetable, with_story=with_story)
        live.server.director, live.on_failure, self.lost = self.exercise.resume, self._failed, live.lost

    @asynccontextmanager
    async def running(self, on_ready: Callable[[], None]) -> AsyncIterator[None]:
        live = self._live

        def add_panels() -> None:
            self.folder = live.state
            for each in live.controllers:
                each.site = self._add_controller(each.member, each.site, each.state, live.port_claims)
            on_ready()

        live.on_ready, scadas = add_panels, [scada_of(each.site) for each in live.controllers]
        async with live.running([scada.listen.port if scada else 0 for scada in scadas]):
            yield

    def _failed(self, what: str) -> None:
        if not (self.exercise.fault and self.exercise.fault.words == what):
            self.exercise.faulted(what)

    def page_asks(self) -> None:
        super().page_asks()
        self._live.catch_up()

    def acted(self) -> None:
        self._live.server.direct()

    def change_speed(self, speed: int) -> None:
        super().change_speed(speed)
        self._live.change_speed(speed)

    def pause(self, paused: bool) -> None:
        _decline("paused")

    def reset(self) -> None:
        _decline("reset")

    def save(self, folder: Path) -> str:
        _decline("saved")


def _decline(what: str) -> NoReturn:
    raise Declined(f"a demo of devices with quirks keeps real time, so it cannot be {what}")
