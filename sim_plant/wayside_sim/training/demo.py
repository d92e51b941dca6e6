"""One run of `wayside demo`, from its first line to its exit status."""

import asyncio
import signal
from dataclasses import dataclass, field
from pathlib import Path

from wayside.control.declined import Declined
from wayside.runtime.logs import LogWriter
from wayside.runtime.shutdown import run_until_stopped
from wayside.services.panel.simulation import PLANT_SOCKET, answer_panel
from wayside_sim.training.instructor import Instructor
from wayside_sim.training.live_session import LiveSession
from wayside_sim.training.narrator import Narrator
from wayside_sim.training.session import Session
from wayside_sim.training.story import Story
from wayside_sim.training.timetable import Timetable
from wayside_sim.training.virtual_session import VirtualSession
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.results import ScenarioResult

RUNS = Path("runs")
_TARGET_DURATION_S = 27
_MAX_STORY_SPEED = 20
_MAX_WORKING_SPEED = 5  # a story may be told faster than anyone could work the site
_REDRAW_S = 0.1


@dataclass(frozen=True)
class DemoOptions:
    """What the command line chose."""

    with_story: bool = True
    timetable: Timetable = field(default_factory=Timetable)
    speed: int | None = None
    hold: bool = False
    save_in: Path | None = None


def story_speed(story: Story) -> int:
    """The speed at which it takes about half a minute."""
    seconds = run_lockstep(story.scenario).simulated_s - story.scenario.form.settle_us / 1e6
    return min(_MAX_STORY_SPEED, max(1, round(seconds / _TARGET_DURATION_S)))


class Demo:
    """It ends with its story, unless it is held, watched or taken over."""

    def __init__(self, story: Story, options: DemoOptions) -> None:
        self._options, self._narrator = options, Narrator(self._on_story_ended)
        self._failed, self._over = False, asyncio.Event()
        with_story = options.with_story and story.has_steps
        speed = self._first_speed = options.speed or (story_speed(story) if with_story else 1)
        kind = LiveSession if story.scenario.quirks else VirtualSession
        self._session: Session = kind(story, self._narrator, options.timetable, speed, with_story=with_story)

    def play(self) -> bool:
        """False if the story failed, or the run could not go on or be saved."""
        (log := LogWriter()).start("error")
        # Closing the terminal stops it too, unless it is under nohup.
        hang_up = [] if signal.getsignal(signal.SIGHUP) is signal.SIG_IGN else [signal.SIGHUP]
        try:
            run_until_stopped(self._run(), *hang_up)
        finally:
            log.finish()
        return not self._failed

    def _write(self, text: str) -> None:
        self._narrator.console.write(text)

    async def _run(self) -> None:
        session = self._session
        instructor = Instructor(session, self._options.save_in or RUNS)
        try:
            async with (
                session.running(self._introduce),
                await answer_panel(session.folder / PLANT_SOCKET, instructor.answer),
            ):
                try:
                    await self._redraw_until_over()
                finally:
                    self._save()
        finally:
            self._write("Stopped.")

    def _introduce(self) -> None:
        self._narrator.introduce(self._session)
        if not self._session.exercise.playing:
            self._write("No story plays: work the site from the panel. Ctrl-C stops it.")

    async def _redraw_until_over(self) -> None:
        session = self._session
        while not (self._over.is_set() or session.lost.is_set()):
            if session.exercise.judges:
                self._narrator.console.redraw()
            await asyncio.sleep(_REDRAW_S)
        if session.lost.is_set():
            self._write("The controller's process has ended.")
            self._failed = True

    def _on_story_ended(self, result: ScenarioResult | None) -> None:
        session = self._session
        self._failed = bool(result and not result.passed)
        if result and not (self._options.hold or session.is_watched):
            self._write("To stay and work it yourself in a browser, add --hold or --no-story.")
            session.stand_still()
            self._over.set()
            return
        if session.is_watched and not self._options.speed and session.speed == self._first_speed:
            session.change_speed(min(session.speed, _MAX_WORKING_SPEED))
        self._write("Plant and controller are still running. Ctrl-C stops them.")
        self._narrator.tell_addresses(session.controllers[0], session.token)

    def _save(self) -> None:
        if self._options.save_in:
            try:
                self._write(self._session.save(self._options.save_in))
            except Declined as why:
                self._write(f"Not saved: {why}")
                self._failed = True
