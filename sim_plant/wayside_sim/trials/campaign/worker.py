"""The worker's side of a campaign."""

import time
from collections.abc import Sequence
from threading import Lock
from typing import NamedTuple

from wayside.engine.kinds import EngineUnavailable
from wayside.files.diagnostics import InputError
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.suite import failed_to_load
from wayside_sim.trials.workers.bundle import ScenarioBundle, WorkAborted


class RunResult(NamedTuple):
    """The result of one seed, and the processor time that it took."""

    seed: int
    result: ScenarioResult
    cpu_s: float


_lock = Lock()  # a cluster's worker may have several threads, and they share the template
_cached: tuple[ScenarioBundle, ScenarioTemplate] | None = None


def run_seeds(bundle: ScenarioBundle, seeds: Sequence[int]) -> list[RunResult]:
    global _cached
    with _lock:
        if _cached is None or _cached[0] != bundle:
            _cached = bundle, bundle.template()
        return [_run_seed(_cached[1], seed) for seed in seeds]


def _run_seed(template: ScenarioTemplate, seed: int) -> RunResult:
    began_s = time.thread_time()
    try:
        result = run_lockstep(template.sample(seed))
    except InputError as error:
        result = failed_to_load(template.path, error)
    except EngineUnavailable as error:
        raise WorkAborted(str(error)) from None
    except Exception as error:  # one odd sample must not cost the other runs, and it is worth saving
        result = ScenarioResult(template.path.stem, str(template.path), [f"the simulator failed: {error!r}"])
    return RunResult(seed, result, time.thread_time() - began_s)
