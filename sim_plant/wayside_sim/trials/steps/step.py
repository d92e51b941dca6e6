"""One step of a scenario, as written."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar

from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, duration
from wayside_sim.plant.track import NAME
from wayside_sim.trials.scope import Scope
from wayside_sim.trials.stage import Action

LONGEST_US = 1000 * 3600 * 10**6
TIME = duration(0, LONGEST_US)
PATIENCE_US = 3600 * 10**6  # how long a step waits for something, unless it says


@dataclass(frozen=True, kw_only=True)
class Step(Form):
    EXPECTS: ClassVar[bool] = False
    ACTS: ClassVar[bool] = True  # it changes something, which the logic needs a scan to see
    CUTS_LINKS: ClassVar[bool] = False  # what follows depends on the map's timeouts and watchdogs
    about: str = key(TEXT, "What happens here. The demo shows it, and so does a failure.", default="")
    timed: str = key(NAME, "Makes the time that the step takes a measure of this name.", default="")

    @property
    def inner(self) -> tuple["Step", ...]:
        """The steps that it sets going alongside the later ones."""
        return ()

    def declare(self, scope: Scope) -> None:
        """Adds the names that it brings into being."""

    def prepare(self, scope: Scope) -> Action:
        """Checks all that can be checked before the run, and gives what playing it does. Raises Refused."""
        raise NotImplementedError


def with_inner(steps: Iterable[Step]) -> Iterator[Step]:
    for step in steps:
        yield step
        yield from with_inner(step.inner)
