"""The `wayside sweep` command."""

import sys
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
from wayside.cli.parallel import Jobs, ParallelWork, Progress, Scheduler

if TYPE_CHECKING:
    from wayside_sim.trials.sweep.sweep import Sweep
    from wayside_sim.trials.workers.pools import WorkerPool


def command(
    scenarios: Annotated[list[Path], file_argument("SCENARIO...", "Scenarios with no faults.")],
    pairs: Annotated[bool, typer.Option("--pairs", help="Add a second fault to each latent one.")] = False,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only the faults of this name or part. * stands for any letters."),
    ] = None,
    sample: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Only so many cases of each scenario, drawn by the seed."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", min=0, max=2**62, help="Decides the sample.")] = 0,
    no_join: Annotated[
        bool, typer.Option("--no-join", help="Play every case to its end, even from a state that is known.")
    ] = False,
    out: Annotated[
        Path, typer.Option(metavar="DIR", file_okay=False, help="Where the table and the dangerous cases go.")
    ] = Path("sweep-results"),
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
    settings: Settings = None,
    engine: EngineOption = None,
) -> None:
    """Play scenarios with every fault at every moment, and list the cases that are dangerous."""
    from wayside.files.diagnostics import Report, printable
    from wayside_sim.trials.scenario import ScenarioTemplate
    from wayside_sim.trials.sweep.reports import SweepReport
    from wayside_sim.trials.sweep.sweep import Selection, Sweep
    from wayside_sim.trials.workers.bundle import WorkAborted

    work = ParallelWork(jobs, scheduler, out)
    selection = Selection(tuple(only or ()), sample, seed, not no_join)
    sweeps: list[Sweep] = []
    for path in {path.resolve(): path for path in scenarios}.values():
        report = Report()
        try:
            sweeps.append(Sweep(ScenarioTemplate(path, report, parse_settings(settings), engine), selection))
        except WorkAborted as why:
            sys.exit(printable(f"wayside: {path}: {why}"))
        show_diagnostics(report)
    if unknown := selection.unknown([fault for each in sweeps for fault in each.faults]):
        raise typer.BadParameter(f"no fault or part is named {unknown!r}", param_hint="--only")
    names = [each.name for each in sweeps]
    for number, each in enumerate(sweeps):
        each.name += f"-{number + 1}" * (names.count(each.name) > 1)
        faults = len({id(case[0].fault) for job in each.jobs for case in job.cases})
        moments = len(each.plan.story.moments) + 1
        _say(each, f"{each.total:,} cases, of {faults} faults at {moments} moments", *each.plan.notes)

    def play(pool: "WorkerPool") -> Iterator[None]:
        for each in sweeps:
            yield from each.play(pool, out)
        for each in sweeps if pairs else ():
            each.add_pairs()
            _say(each, f"{each.total - len(each.cases):,} pairs")
            yield from each.play(pool, out)

    def progress() -> Progress:
        done, total = sum(len(each.cases) for each in sweeps), sum(each.total for each in sweeps)
        dangerous = sum(each.unaccepted for each in sweeps)
        return done, total, f"{done:,} of {total:,} cases, {dangerous:,} dangerous"

    # How many jobs the pairs make is not known until the single faults have been played.
    most_jobs = sys.maxsize if pairs else max(1, *(len(each.jobs) for each in sweeps))
    work.run(most_jobs, play, progress)
    done, total, _ = progress()
    limits = selection.limits()
    if work.halt or work.stopped_by:
        limits.append(f"It stopped early, after {done:,} of {total:,} cases.")
    found = SweepReport(sweeps, pairs, limits, out)
    if done or not work.halt:
        print(*([found.as_json()] if as_json else found.as_lines()), sep="\n", flush=True)
        found.write_files()
    work.exit(found.failed)


def _say(sweep: "Sweep", *lines: str) -> None:
    from wayside.files.diagnostics import printable

    for line in lines:
        print(printable(f"{sweep.name}: {line}"), file=sys.stderr, flush=True)
