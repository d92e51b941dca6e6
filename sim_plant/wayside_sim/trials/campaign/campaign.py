"""A campaign from its file to its tally."""

from collections.abc import Iterator
from pathlib import Path

from wayside_sim.trials.campaign.pools import Pool
from wayside_sim.trials.campaign.runs import Brief
from wayside_sim.trials.campaign.saving import campaign_name, save_run
from wayside_sim.trials.campaign.spreading import spread
from wayside_sim.trials.campaign.tally import Failed, Tally
from wayside_sim.trials.scenario import Script


class Campaign:
    def __init__(self, script: Script, runs: int, seed: int | None = None) -> None:
        """Checks every file. `seed` is the first run's. Raises InputError."""
        self._script, form = script, script.checked().form
        self._brief = Brief.of(script)
        first = form.seed if seed is None else seed
        self.name, self.about = campaign_name(self._script), form.about
        self.seeds, self.tally = range(first, first + runs), Tally()

    def play(self, pool: Pool, folder: Path) -> Iterator[None]:
        """Yields several times a second, and may be left at any of them. Raises Halted and OSError."""
        for runs in spread(self._brief, self.seeds, pool):
            for run in runs:
                if failures := run.result.failures:
                    saved = save_run(self._script, run.seed, failures, folder)
                    self.tally.add_failure(Failed(run.seed, failures, saved))
                self.tally.add(run)
            yield
