"""Stick rungs with scattered contacts: (set or itself) and not reset and (permit or any other relay)."""

import random
from typing import NamedTuple

INPUTS, ROWS = 128, 256


class Stick(NamedTuple):
    set: int
    reset: int
    permit: int
    other: int


def sticks(count):
    rng = random.Random(count)
    return [Stick(*rng.sample(range(INPUTS), 3), rng.randrange(count)) for _ in range(count)]


def input_rows():
    """Every input is drawn anew for every scan, so no branch can be foreseen."""
    rng = random.Random(1)
    return [[rng.random() < 0.5 for _ in range(INPUTS)] for _ in range(ROWS)]
