"""The base class of a scenario's steps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, duration
from wayside_sim.plant.track import NAME
from wayside_sim.trials.runner import StepAction
from wayside_sim.trials.scope import ScenarioScope

MAX_TIME_US = 1000 * 3600 * 10**6
TIME = duration(0, MAX_TIME_US)
DEFAULT_TIMEOUT_US = 3600 * 10**6  # how long a step waits for something, unless it says


@dataclass(frozen=True, kw_only=True)
class Step(Form):
    """One step as written. A subclass declares its keys and overrides `prepare`."""

    EXPECTS: ClassVar[bool] = False
    ACTS: ClassVar[bool] = True  # it changes something, which the logic needs a scan to see
    IS_FAULT: ClassVar[bool] = False  # a sweep takes no scenario that has one
    about: str = key(TEXT, "What happens here. The demo shows it, and so does a failure.", default="")
    timed: str = key(NAME, "Makes the time that the step takes a measure of this name.", default="")

    @property
    def parallel_steps(self) -> tuple["Step", ...]:
        """The steps that it starts, to be played while the later ones go on."""
        return ()

    def declare(self, scope: ScenarioScope) -> None:
        """Adds the names that it introduces to the scope."""

    def prepare(self, scope: ScenarioScope) -> StepAction:
        """Checks all that can be checked before the run, and gives what playing it does. Raises Refused."""
        raise NotImplementedError


def all_steps(steps: Iterable[Step]) -> Iterator[Step]:
    for step in steps:
        yield step
        yield from all_steps(step.parallel_steps)
