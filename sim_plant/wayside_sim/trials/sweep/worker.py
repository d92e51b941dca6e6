"""The worker's side of a sweep."""

import os
from collections.abc import Sequence
from functools import partial
from threading import Lock
from typing import NamedTuple

from wayside.engine.kinds import EngineUnavailable
from wayside.files.diagnostics import Report
from wayside_sim.trials.sweep.acts import ActReader
from wayside_sim.trials.sweep.case_player import CasePlayer
from wayside_sim.trials.sweep.cases import Onset, Outcome
from wayside_sim.trials.sweep.jobs import Job
from wayside_sim.trials.sweep.snapshots import in_branch
from wayside_sim.trials.sweep.survey import Plan
from wayside_sim.trials.workers.bundle import ScenarioBundle, WorkAborted


class JobResult(NamedTuple):
    """An outcome for each of a job's cases."""

    number: int
    outcomes: list[Outcome]
    cpu_s: float


_lock = Lock()  # a cluster's worker may have several threads
_cached: tuple[object, CasePlayer] | None = None


def play_jobs(
    bundle: ScenarioBundle, seed: int, plan: Plan, joining: bool, jobs: Sequence[Job]
) -> list[JobResult]:
    """A job's results do not depend on which jobs came before it, since each has a branch of its own."""
    global _cached
    results = []
    with _lock:
        for job in jobs:
            began_s, key = _cpu_s(), (bundle, plan, joining, job.latent)
            if _cached is None or _cached[0] != key:
                _cached = key, _player(bundle, seed, plan, joining, job.latent)
            passage = plan.seconds[job.second] if job.latent else plan.story
            outcomes = in_branch(partial(_cached[1].cases, passage, job.cases))
            results.append(JobResult(job.number, outcomes, _cpu_s() - began_s))
    return results


def _player(bundle: ScenarioBundle, seed: int, plan: Plan, joining: bool, latent: Onset | None) -> CasePlayer:
    scenario = bundle.template().sample(seed)
    try:
        player = CasePlayer(scenario, ActReader(scenario, Report()), plan, joining)
    except EngineUnavailable as error:
        raise WorkAborted(str(error)) from None
    if latent:
        player.leave_behind(latent)
    else:
        player.learn_healthy_runs()
    return player


def _cpu_s() -> float:
    """With that of the branches that have ended."""
    return sum(os.times()[:4])
