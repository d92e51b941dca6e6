"""Hands seeds to a pool in batches, a few at a time, and hands out again what a lost worker had."""

import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait

from wayside_sim.trials.campaign.pools import Pool
from wayside_sim.trials.campaign.runs import Brief, Halted, Run, play

BATCH_S = 0.25  # long beside the cost of sending it, and short beside the whole
MAX_IN_A_BATCH = 200
SUSPECT_LOSSES = 3  # from then on a batch's runs are played alone, so that none is blamed for another
MAX_LOSSES = 8
_TICK_S = 0.2
_RECOUNT_S = 2.0


def spread(brief: Brief, seeds: range, pool: Pool) -> Iterator[list[Run]]:
    """Gives each run once, in no order, and an empty list now and then while it waits. Raises Halted."""
    flying: dict[Future[list[Run]], tuple[range, int]] = {}
    lost: deque[tuple[range, int]] = deque()
    lost_work: tuple[type[BaseException], ...] = (CancelledError, *pool.losses)
    size, width, counted_s = 1, pool.width(), time.monotonic()
    while seeds or lost or flying:
        if time.monotonic() > counted_s + _RECOUNT_S:
            width, counted_s = pool.width(), time.monotonic()
        while (seeds or lost) and len(flying) < 2 * width:
            if not lost:
                count = max(1, min(size, len(seeds) // (2 * width)))  # smaller toward the end
                lost.append((seeds[:count], 0))
                seeds = seeds[count:]
            if flying and any(losses >= SUSPECT_LOSSES for _, losses in (lost[0], *flying.values())):
                break
            batch = lost.popleft()
            flying[_submitted(brief, batch[0], pool)] = batch
        done, _ = wait(flying, _TICK_S, FIRST_COMPLETED)
        yield []
        for future in done:
            its_seeds, losses = flying.pop(future)
            try:
                runs = future.result()
            except lost_work:
                width = pool.width()
                if losses + 1 >= MAX_LOSSES:
                    raise Halted(f"{MAX_LOSSES} workers in turn were lost on seed {its_seeds[0]}") from None
                apart = [range(seed, seed + 1) for seed in its_seeds]
                lost += [
                    (each, losses + 1) for each in (apart if losses + 1 >= SUSPECT_LOSSES else [its_seeds])
                ]
                continue
            each_s = max(sum(run.cpu_s for run in runs) / len(runs), BATCH_S / MAX_IN_A_BATCH)
            size = min(2 * size, max(1, int(BATCH_S / each_s)))
            yield runs


def _submitted(brief: Brief, seeds: range, pool: Pool) -> Future[list[Run]]:
    try:
        return pool.executor.submit(play, brief, seeds)
    except Exception as error:
        pool.width()  # which says so, if the scheduler is lost
        raise Halted(f"no run could be started: {error}") from None
