"""Seeded random runs on the engine. They prove nothing, but find most of what can happen at little cost."""

import random
from collections.abc import Sequence

from wayside.files.names import is_status
from wayside.files.quantities import SECOND_US
from wayside.files.values import Type, Value
from wayside.prover.deadline import Deadline
from wayside.prover.replay import Claim, Harness
from wayside.trace.stimulus import Moment

QUICK_SEARCH_S = 1
_SCANS = 30
_MAX_RUNS = 200
_MAX_FRUITLESS_RUNS = 40  # in a row
_MAX_NUMBER = 2**50


def search_randomly(harness: Harness, claims: Sequence[Claim], deadline: Deadline, *, quick: bool) -> None:
    """Marks the claims that random runs break.

    How far a quick search gets depends on the machine. A full one repeats its runs, and so evens that out.
    """
    rng, fruitless = random.Random(0), 0
    deadline = deadline.share(1, QUICK_SEARCH_S) if quick else deadline
    for _ in range(_MAX_RUNS):
        still_open = [claim for claim in claims if claim.is_open]
        fruitless = fruitless + 1 if len(still_open) == len(claims) else 0
        if not still_open or (quick and fruitless > _MAX_FRUITLESS_RUNS) or deadline.passed:
            return
        harness.check(claims := still_open, random_run(harness, rng), deadline)


def random_run(harness: Harness, rng: random.Random) -> list[Moment]:
    """Each run draws its own rates, since some claims need steady inputs and others many changes at once."""
    change_rate, true_rate = rng.choice((0.04, 0.12, 0.3, 0.8)), rng.choice((0.2, 0.5, 0.8))
    loss_rate, restart_rate = rng.choice((0, 0, 0, 0.2)), rng.choice((0, 0, 0.1))
    gaps_us = [0, SECOND_US // 10, SECOND_US, *harness.delays_us]
    if harness.assumptions and harness.assumptions.paces_us:
        gaps_us = [rng.choice(harness.assumptions.paces_us)]
    count = len(harness.sources)
    values = [_random_value(harness, column, true_rate, rng) for column in range(count)]
    changing = [column for column in range(count) if change_rate < 0.5 or rng.random() < 0.5]
    valid, now_us, run = [True] * count, 0, list[Moment]()
    for scan in range(_SCANS):
        run.append(Moment(now_us, tuple(values), tuple(valid), scan > 0 and rng.random() < restart_rate))
        now_us += rng.choice(gaps_us)
        for column in rng.sample(changing, int(change_rate * len(changing) + rng.random())):
            values[column] = _random_value(harness, column, true_rate, rng)
            valid[column] = is_status(harness.sources[column].name) or rng.random() >= loss_rate
    if restart_rate and any(harness.lagging):
        lag_rate = rng.choice((0, 0.5, 0.9))
        return [moment._replace(numbers_lost=rng.random() < lag_rate) for moment in run]
    return run


def _random_value(harness: Harness, column: int, true_rate: float, rng: random.Random) -> Value:
    type = harness.sources[column].type
    if type is Type.BOOL:
        return rng.random() < true_rate
    if (setpoint := harness.setpoints.get(column)) and rng.random() < 0.8:
        return rng.choice((*setpoint.ends, setpoint.default))
    if type is Type.ARRAY:
        return harness.defaults[column]
    near = rng.choice(harness.constants[type if type is Type.DURATION else rng.choice((Type.INT, type))])
    number = near * rng.choice((1, 1, 1, 2, 10, 0.5, -1)) + rng.choice((0, 0, 1, -1, 0.5, 100))
    number = max(-_MAX_NUMBER, min(number, _MAX_NUMBER))
    return float(number) if type is Type.REAL else int(number)
