"""The `wayside campaign` command."""

from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import (
    AsJson,
    EngineOption,
    Settings,
    file_argument,
    parse_settings,
    show_diagnostics,
)
from wayside.cli.parallel import Jobs, ParallelWork, Progress, Scheduler

MAX_RUNS = 10**9


def command(
    scenario: Annotated[Path, file_argument("SCENARIO", "A scenario with ranges or choices.")],
    runs: Annotated[int, typer.Option(metavar="N", min=1, max=MAX_RUNS, help="How many runs.")] = 100,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=2**62, help="The first run's seed. By default, the scenario's."),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", file_okay=False, help="Where the plot and the failures go.")
    ] = Path("campaign-results"),
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
    settings: Settings = None,
    engine: EngineOption = None,
) -> None:
    """Run a scenario many times, each run drawing from its ranges, and save the runs that fail."""
    from wayside.files.diagnostics import Report
    from wayside_sim.trials.campaign import histograms, reports
    from wayside_sim.trials.campaign.campaign import Campaign
    from wayside_sim.trials.scenario import ScenarioTemplate

    work, report = ParallelWork(jobs, scheduler, out), Report()
    campaign = Campaign(ScenarioTemplate(scenario, report, parse_settings(settings), engine), runs, seed)
    show_diagnostics(report)
    plot, summary = out / f"{campaign.name}.svg", campaign.summary

    def progress() -> Progress:
        return summary.runs, runs, f"{summary.runs} of {runs} runs, {summary.failed} failed"

    work.run(runs, lambda pool: campaign.play(pool, out), progress)
    if summary.runs or not work.halt:
        lines = [reports.as_json(campaign, plot)] if as_json else reports.as_lines(campaign, plot)
        print(*lines, sep="\n", flush=True)
        plot.write_bytes(histograms.as_svg(campaign))
    work.exit(bool(summary.failed))
