"""Seeded random runs on the engine. They prove nothing, but find most of what can happen at little cost."""

import random
import time
from collections.abc import Sequence

from wayside.files.quantities import SECOND_US
from wayside.files.values import Type, Value
from wayside.prover.replay import Claim, Rig, Verdict
from wayside.trace.stimulus import Moment

SHORT_WALK_S = 1
_SCANS = 30
_MAX_RUNS = 200
_FRUITLESS_RUNS = 40  # in a row, after which it gives up
_MAX_NUMBER = 2**50


def wander(rig: Rig, claims: Sequence[Claim], deadline: float, *, to_the_end: bool = False) -> None:
    """A short walk gets further on a faster machine. One `to_the_end` repeats it, and so evens that out."""
    chance, fruitless = random.Random(0), 0
    patience = _MAX_RUNS if to_the_end else _FRUITLESS_RUNS
    for _ in range(_MAX_RUNS):
        still_open = [claim for claim in claims if claim.verdict is Verdict.UNKNOWN]
        fruitless = fruitless + 1 if len(still_open) == len(claims) else 0
        if not still_open or fruitless > patience or time.monotonic() > deadline:
            return
        rig.judge(claims := still_open, random_run(rig, chance))


def random_run(rig: Rig, chance: random.Random) -> list[Moment]:
    """Each run has a temper of its own: some inputs must stay still for long, and others change together."""
    unrest, up = chance.choice((0.04, 0.12, 0.3, 0.8)), chance.choice((0.2, 0.5, 0.8))
    loss, restarts = chance.choice((0, 0, 0, 0.2)), chance.choice((0, 0, 0.1))
    gaps_us = [0, SECOND_US // 10, SECOND_US, *rig.delays_us]
    count = len(rig.sources)
    values = [_value(rig, position, up, chance) for position in range(count)]
    lively = [position for position in range(count) if unrest < 0.5 or chance.random() < 0.5]
    valid, now_us, moments = [True] * count, 0, list[Moment]()
    for scan in range(_SCANS):
        moments.append(Moment(now_us, tuple(values), tuple(valid), scan > 0 and chance.random() < restarts))
        now_us += chance.choice(gaps_us)
        for position in chance.sample(lively, int(unrest * len(lively) + chance.random())):
            values[position] = _value(rig, position, up, chance)
            valid[position] = rig.sources[position].name.startswith("SYS.") or chance.random() >= loss
    return moments


def _value(rig: Rig, position: int, up: float, chance: random.Random) -> Value:
    type = rig.sources[position].type
    if type is Type.BOOL:
        return chance.random() < up
    if type is Type.ARRAY:
        return rig.resting[position]
    near = chance.choice(rig.constants[type if type is Type.DURATION else chance.choice((Type.INT, type))])
    number = near * chance.choice((1, 1, 1, 2, 10, 0.5, -1)) + chance.choice((0, 0, 1, -1, 0.5, 100))
    number = max(-_MAX_NUMBER, min(number, _MAX_NUMBER))
    return float(number) if type is Type.REAL else int(number)
