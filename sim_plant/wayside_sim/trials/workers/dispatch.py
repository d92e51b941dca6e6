"""Sends jobs to a pool in batches, and sends again those of a worker that was lost."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from typing import Protocol, TypeVar

from wayside_sim.trials.workers.bundle import WorkAborted
from wayside_sim.trials.workers.pools import WorkerPool

BATCH_S = 0.25  # long beside the cost of sending it, and short beside the whole
MAX_IN_A_BATCH = 200
SUSPECT_LOSSES = 3  # from then on a batch's jobs are done alone, so that none is blamed for another
MAX_LOSSES = 8
_TICK_S = 0.2
_RECOUNT_S = 2.0


class Timed(Protocol):
    """The result of one job."""

    @property
    def cpu_s(self) -> float: ...


J = TypeVar("J")
R = TypeVar("R", bound=Timed)


def dispatch(
    work: Callable[[Sequence[J]], list[R]], jobs: Sequence[J], pool: WorkerPool, named: Callable[[J], str]
) -> Iterator[list[R]]:
    """Yields each job's result once, in no order, and empty lists while it waits. Raises WorkAborted."""
    in_flight: dict[Future[list[R]], tuple[Sequence[J], int]] = {}
    lost: deque[tuple[Sequence[J], int]] = deque()
    lost_work: tuple[type[BaseException], ...] = (CancelledError, *pool.lost_worker_errors)
    size, parallelism, counted_s = 1, pool.parallelism(), time.monotonic()
    while jobs or lost or in_flight:
        if time.monotonic() > counted_s + _RECOUNT_S:
            parallelism, counted_s = pool.parallelism(), time.monotonic()
        while (jobs or lost) and len(in_flight) < 2 * parallelism:
            if not lost:
                count = max(1, min(size, len(jobs) // (2 * parallelism)))  # smaller toward the end
                lost.append((jobs[:count], 0))
                jobs = jobs[count:]
            if in_flight and any(losses >= SUSPECT_LOSSES for _, losses in (lost[0], *in_flight.values())):
                break
            batch = lost.popleft()
            in_flight[_submit(work, batch[0], pool)] = batch
        done, _ = wait(in_flight, _TICK_S, FIRST_COMPLETED)
        yield []
        for future in done:
            its_jobs, losses = in_flight.pop(future)
            try:
                runs = future.result()
            except lost_work:
                parallelism = pool.parallelism()
                if losses + 1 >= MAX_LOSSES:
                    raise WorkAborted(
                        f"{MAX_LOSSES} workers in turn were lost on {named(its_jobs[0])}"
                    ) from None
                apart = [its_jobs[at : at + 1] for at in range(len(its_jobs))]
                lost += [
                    (each, losses + 1) for each in (apart if losses + 1 >= SUSPECT_LOSSES else [its_jobs])
                ]
                continue
            each_s = max(sum(run.cpu_s for run in runs) / len(runs), BATCH_S / MAX_IN_A_BATCH)
            size = min(2 * size, max(1, int(BATCH_S / each_s)))
            yield runs


def _submit(work: Callable[[Sequence[J]], list[R]], jobs: Sequence[J], pool: WorkerPool) -> Future[list[R]]:
    try:
        return pool.executor.submit(work, jobs)
    except Exception as error:
        pool.parallelism()  # which says so, if the scheduler is lost
        raise WorkAborted(f"no run could be started: {error}") from None
