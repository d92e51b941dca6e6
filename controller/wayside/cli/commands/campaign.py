"""The `wayside campaign` command."""

import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wayside.cli.options import (
    AsJson,
    EngineOption,
    Settings,
    file_argument,
    parse_settings,
    show_diagnostics,
)

if TYPE_CHECKING:
    from wayside_sim.trials.campaign.campaign import Campaign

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
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=1024, help="Processes. By default, one for each core."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")
    ] = None,
    as_json: AsJson = False,
    settings: Settings = None,
    engine: EngineOption = None,
) -> None:
    """Run a scenario many times, each run drawing from its ranges, and save the runs that fail."""
    from tempfile import TemporaryFile

    from wayside.files.diagnostics import Report, printable
    from wayside_sim.trials.campaign import histograms, pools, reports
    from wayside_sim.trials.campaign.campaign import Campaign
    from wayside_sim.trials.campaign.worker import CampaignAborted
    from wayside_sim.trials.scenario import ScenarioTemplate

    if scheduler is not None and (jobs or not scheduler.strip()):
        why = "the cluster's workers take the place of --jobs" if jobs else "the address is empty"
        raise typer.BadParameter(why, param_hint="--scheduler")
    report = Report()
    campaign = Campaign(ScenarioTemplate(scenario, report, parse_settings(settings), engine), runs, seed)
    show_diagnostics(report)
    plot, halt, stopped_by = out / f"{campaign.name}.svg", "", 0
    try:
        local = min(jobs or pools.cores(), runs)
        with pools.cluster_pool(scheduler) if scheduler else pools.local_pool(local) as pool:
            out.mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=out).close()  # a folder that cannot be written is found before the work
            stopped_by = _follow(campaign, campaign.play(pool, out))
    except CampaignAborted as why:
        halt = str(why)
    except OSError as error:
        halt = f"{error.filename or out}: {error.strerror or error}"
    if campaign.summary.runs or not halt:
        lines = [reports.as_json(campaign, plot)] if as_json else reports.as_lines(campaign, plot)
        print(*lines, sep="\n", flush=True)
        plot.write_bytes(histograms.as_svg(campaign))
    if halt:
        sys.exit(printable(f"wayside: {halt}"))
    raise typer.Exit(128 + stopped_by if stopped_by else 1 if campaign.summary.failed else 0)


def _follow(campaign: "Campaign", playing: Iterator[None]) -> int:
    """Shows progress until the end or a signal, whose number it gives. The signals stay caught after it."""
    caught: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: caught.append(number))
    summary, asked, on_screen = campaign.summary, len(campaign.seeds), sys.stderr.isatty()
    began_s = due_s = time.monotonic()
    try:
        for _ in playing:
            if caught:
                return caught[0]
            if summary.runs and (now_s := time.monotonic()) >= due_s:
                due_s = now_s + (0.2 if on_screen else 10)
                minutes, seconds = divmod(round((now_s - began_s) * (asked / summary.runs - 1)), 60)
                left = f", about {minutes}:{seconds:02} left" * (now_s > began_s + 3)
                line = f"{summary.runs} of {asked} runs, {summary.failed} failed{left}"
                print(f"\r{line}\033[K" if on_screen else f"{line}\n", end="", file=sys.stderr, flush=True)
    finally:
        if on_screen:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
    return 0
