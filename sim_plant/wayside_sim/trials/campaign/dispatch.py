"""Sends seeds to a pool in batches, and sends again those of a worker that was lost."""

import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait

from wayside_sim.trials.campaign.pools import WorkerPool
from wayside_sim.trials.campaign.worker import CampaignAborted, RunResult, ScenarioBundle, run_seeds

BATCH_S = 0.25  # long beside the cost of sending it, and short beside the whole
MAX_IN_A_BATCH = 200
SUSPECT_LOSSES = 3  # from then on a batch's runs are played alone, so that none is blamed for another
MAX_LOSSES = 8
_TICK_S = 0.2
_RECOUNT_S = 2.0


def dispatch_runs(bundle: ScenarioBundle, seeds: range, pool: WorkerPool) -> Iterator[list[RunResult]]:
    """Yields each run once, in no order, and empty lists while it waits. Raises CampaignAborted."""
    in_flight: dict[Future[list[RunResult]], tuple[range, int]] = {}
    lost: deque[tuple[range, int]] = deque()
    lost_work: tuple[type[BaseException], ...] = (CancelledError, *pool.lost_worker_errors)
    size, parallelism, counted_s = 1, pool.parallelism(), time.monotonic()
    while seeds or lost or in_flight:
        if time.monotonic() > counted_s + _RECOUNT_S:
            parallelism, counted_s = pool.parallelism(), time.monotonic()
        while (seeds or lost) and len(in_flight) < 2 * parallelism:
            if not lost:
                count = max(1, min(size, len(seeds) // (2 * parallelism)))  # smaller toward the end
                lost.append((seeds[:count], 0))
                seeds = seeds[count:]
            if in_flight and any(losses >= SUSPECT_LOSSES for _, losses in (lost[0], *in_flight.values())):
                break
            batch = lost.popleft()
            in_flight[_submit(bundle, batch[0], pool)] = batch
        done, _ = wait(in_flight, _TICK_S, FIRST_COMPLETED)
        yield []
        for future in done:
            its_seeds, losses = in_flight.pop(future)
            try:
                runs = future.result()
            except lost_work:
                parallelism = pool.parallelism()
                if losses + 1 >= MAX_LOSSES:
                    raise CampaignAborted(
                        f"{MAX_LOSSES} workers in turn were lost on seed {its_seeds[0]}"
                    ) from None
                apart = [range(seed, seed + 1) for seed in its_seeds]
                lost += [
                    (each, losses + 1) for each in (apart if losses + 1 >= SUSPECT_LOSSES else [its_seeds])
                ]
                continue
            each_s = max(sum(run.cpu_s for run in runs) / len(runs), BATCH_S / MAX_IN_A_BATCH)
            size = min(2 * size, max(1, int(BATCH_S / each_s)))
            yield runs


def _submit(bundle: ScenarioBundle, seeds: range, pool: WorkerPool) -> Future[list[RunResult]]:
    try:
        return pool.executor.submit(run_seeds, bundle, seeds)
    except Exception as error:
        pool.parallelism()  # which says so, if the scheduler is lost
        raise CampaignAborted(f"no run could be started: {error}") from None
