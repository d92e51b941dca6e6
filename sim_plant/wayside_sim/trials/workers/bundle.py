"""What a worker is sent in place of the user's files, none of which it opens."""

from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Self

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import Report
from wayside_sim.trials.scenario import ScenarioTemplate


class WorkAborted(Exception):
    """The work cannot start or go on. The message is one line for the user."""


@dataclass(frozen=True)
class ScenarioBundle:
    """A scenario, with the text of every file that any sample of it reads."""

    path: str
    settings: dict[str, str]
    engine: EngineKind | None
    texts: dict[str, str]
    leads: dict[str, str]
    release: str

    @classmethod
    def of(cls, template: ScenarioTemplate) -> Self:
        """The template must have been checked, since that is what reads its files."""
        texts, leads = dict(template.report.texts), dict(template.report.leads)
        return cls(str(template.path), template.settings, template.engine, texts, leads, version("wayside"))

    def template(self) -> ScenarioTemplate:
        """Raises WorkAborted."""
        if (ours := version("wayside")) != self.release:
            raise WorkAborted(f"a worker has wayside {ours}, and this is {self.release}")
        return ScenarioTemplate(Path(self.path), Report(self.texts, self.leads), self.settings, self.engine)
