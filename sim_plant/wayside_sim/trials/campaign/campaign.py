"""Runs a campaign, and saves the runs that fail."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from wayside_sim.trials.campaign.failure_files import save_run
from wayside_sim.trials.campaign.summary import CampaignSummary, FailedRun
from wayside_sim.trials.campaign.worker import run_seeds
from wayside_sim.trials.saved_scenario import full_name
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.workers.bundle import ScenarioBundle
from wayside_sim.trials.workers.dispatch import dispatch
from wayside_sim.trials.workers.pools import WorkerPool


class Campaign:
    """A scenario, the seeds to run it with, and the summary of the runs so far."""

    def __init__(self, template: ScenarioTemplate, runs: int, seed: int | None = None) -> None:
        """Checks every file. `seed` is the first run's. Raises InputError."""
        self._template, form = template, template.checked().form
        self._bundle = ScenarioBundle.of(template)
        first = form.seed if seed is None else seed
        self.name, self.about = full_name(self._template), form.about
        self.seeds, self.summary = range(first, first + runs), CampaignSummary()

    def play(self, pool: WorkerPool, folder: Path) -> Iterator[None]:
        """Yields several times a second, so that the caller can stop. Raises WorkAborted and OSError."""
        for runs in dispatch(partial(run_seeds, self._bundle), self.seeds, pool, "seed {}".format):
            for run in runs:
                if failures := run.result.failures:
                    saved = save_run(self._template, run.seed, failures, folder)
                    self.summary.add_failure(FailedRun(run.seed, failures, saved))
                self.summary.add(run)
            yield
