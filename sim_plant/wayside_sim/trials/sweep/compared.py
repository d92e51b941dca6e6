"""Chooses what is compared between two runs, from what differs between runs that have no fault."""

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

from wayside.files.values import Type
from wayside_sim.trials.sweep.probes import Nature, Probes

NOISE_MARGIN = 3
LEFT_OVER = 0.1  # a measurement that differs by this share after healthy trains only tells of the last one
Readings = Sequence[list[Any]]  # of all the probes, at several times


@dataclass(frozen=True)
class Compared:
    """The probes that are compared, by index."""

    exact: tuple[int, ...]
    near: tuple[int, ...]
    noise: tuple[float, ...]  # for each of `near`, by how much two runs with no fault may differ
    timers: tuple[int, ...]
    dues: tuple[int, ...]

    def only(self, matters: Callable[[int], bool]) -> "Compared":
        exact, near, timers = (tuple(filter(matters, each)) for each in (self.exact, self.near, self.timers))
        return Compared(exact, near, tuple(compress(self.noise, map(matters, self.near))), timers, self.dues)


def in_motion(probes: Probes, pulsing: Container[int], ours: Readings, theirs: Readings) -> Compared:
    """From the same points of two runs of the story."""
    found: dict[Nature, list[int]] = defaultdict(list)
    for at, probe in enumerate(probes.all):
        if probe.nature is Nature.NEAR or at not in pulsing:
            found[probe.nature].append(at)
    pairs = list(zip(ours, theirs, strict=True))
    return Compared(
        tuple(at for at in found[Nature.EXACT] if ours[-1][at] == theirs[-1][at]),
        tuple(found[Nature.NEAR]),
        tuple(NOISE_MARGIN * max(abs(a[at] - b[at]) for a, b in pairs) for at in found[Nature.NEAR]),
        tuple(found[Nature.TIMER]),
        tuple(found[Nature.DUE]),
    )


def at_rest(probes: Probes, moving: Compared, rests: Readings) -> Compared:
    """From the site at rest before and after each kind of train. A number that they leave is left out."""
    noise = {}
    for at in moving.near:
        low, high = min(each[at] for each in rests), max(each[at] for each in rests)
        if probes.all[at].type is Type.REAL and high - low <= LEFT_OVER * max(abs(low), abs(high)):
            noise[at] = NOISE_MARGIN * (high - low)
    steady = (
        at
        for at in moving.exact
        if probes.all[at].type is not Type.INT or len({each[at] for each in rests}) == 1
    )
    return Compared(tuple(steady), tuple(noise), tuple(noise.values()), moving.timers, moving.dues)
