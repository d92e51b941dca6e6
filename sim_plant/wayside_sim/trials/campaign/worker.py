"""The worker's side of a campaign. It is sent all that it needs, and opens none of the user's files."""

import time
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from threading import Lock
from typing import NamedTuple, Self

from wayside.engine.kinds import EngineKind, EngineUnavailable
from wayside.files.diagnostics import InputError, Report
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.suite import failed_to_load


class CampaignAborted(Exception):
    """The campaign cannot start or go on. The message is one line for the user."""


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


class RunResult(NamedTuple):
    """The result of one seed, and the processor time that it took."""

    seed: int
    result: ScenarioResult
    cpu_s: float


_lock = Lock()  # a cluster's worker may have several threads, and they share the template
_cached: tuple[ScenarioBundle, ScenarioTemplate] | None = None


def run_seeds(bundle: ScenarioBundle, seeds: range) -> list[RunResult]:
    global _cached
    with _lock:
        if _cached is None or _cached[0] != bundle:
            if (ours := version("wayside")) != bundle.release:
                raise CampaignAborted(f"a worker has wayside {ours}, and this is {bundle.release}")
            report = Report(bundle.texts, bundle.leads)
            _cached = bundle, ScenarioTemplate(Path(bundle.path), report, bundle.settings, bundle.engine)
        return [_run_seed(_cached[1], seed) for seed in seeds]


def _run_seed(template: ScenarioTemplate, seed: int) -> RunResult:
    began_s = time.thread_time()
    try:
        result = run_lockstep(template.sample(seed))
    except InputError as error:
        result = failed_to_load(template.path, error)
    except EngineUnavailable as error:
        raise CampaignAborted(str(error)) from None
    except Exception as error:  # one odd sample must not cost the other runs, and it is worth saving
        result = ScenarioResult(template.path.stem, str(template.path), [f"the simulator failed: {error!r}"])
    return RunResult(seed, result, time.thread_time() - began_s)
