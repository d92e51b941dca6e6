"""What `campaign` and `sweep` share: their workers, their progress, and how they stop."""

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from wayside_sim.trials.workers.pools import WorkerPool

Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, max=1024, help="Processes. By default, one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")
]
Progress = tuple[int, int, str]  # how much is done, how much there is, and a line that says so


@dataclass
class ParallelWork:
    """Long work on a pool of workers, with results in a folder."""

    jobs: int | None
    scheduler: str | None
    out: Path
    halt: str = ""  # why it could not go on
    stopped_by: int = 0  # the number of a signal

    def __post_init__(self) -> None:
        if self.scheduler is not None and (self.jobs or not self.scheduler.strip()):
            why = "the cluster's workers take the place of --jobs" if self.jobs else "the address is empty"
            raise typer.BadParameter(why, param_hint="--scheduler")

    def run(
        self, most_jobs: int, play: Callable[["WorkerPool"], Iterator[None]], progress: Callable[[], Progress]
    ) -> None:
        """Until the end, a signal, or an error that sets `halt`."""
        from tempfile import TemporaryFile

        from wayside_sim.trials.workers import pools
        from wayside_sim.trials.workers.bundle import WorkAborted

        try:
            local = min(self.jobs or pools.cores(), most_jobs)
            with pools.cluster_pool(self.scheduler) if self.scheduler else pools.local_pool(local) as pool:
                self.out.mkdir(parents=True, exist_ok=True)
                # A folder that cannot be written is found before the work.
                TemporaryFile(dir=self.out).close()
                self._follow(play(pool), progress)
        except WorkAborted as why:
            self.halt = str(why)
        except OSError as error:
            self.halt = f"{error.filename or self.out}: {error.strerror or error}"

    def exit(self, failed: bool) -> None:
        from wayside.files.diagnostics import printable

        if self.halt:
            sys.exit(printable(f"wayside: {self.halt}"))
        raise typer.Exit(128 + self.stopped_by if self.stopped_by else int(failed))

    def _follow(self, playing: Iterator[None], progress: Callable[[], Progress]) -> None:
        """The signals stay caught after it, so that the report is not cut short."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda number, _: setattr(self, "stopped_by", self.stopped_by or number))
        began_s = due_s = time.monotonic()
        with _status_line() as (show, period_s):
            for _ in playing:
                if self.stopped_by:
                    return
                done, total, line = progress()
                if done and (now_s := time.monotonic()) >= due_s:
                    due_s = now_s + period_s
                    minutes, seconds = divmod(round((now_s - began_s) * (total / done - 1)), 60)
                    show(line + f", about {minutes}:{seconds:02} left" * (now_s > began_s + 3))


@contextmanager
def _status_line() -> Iterator[tuple[Callable[[str], None], float]]:
    """A function that shows a line, and the seconds between lines. On a screen each replaces the last."""
    if not sys.stderr.isatty():
        yield lambda line: print(line, file=sys.stderr, flush=True), 10
        return

    def show(line: str) -> None:
        print(f"\r{line}\033[K", end="", file=sys.stderr, flush=True)

    try:
        yield show, 0.2
    finally:
        show("")
