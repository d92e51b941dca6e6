"""Summarises runs in bounded memory. The sums are integers, so the order of the runs changes nothing."""

from bisect import insort
from collections import Counter
from dataclasses import dataclass, field
from math import ceil, inf
from pathlib import Path
from typing import Any, NamedTuple

from wayside_sim.judges.judge import Judge
from wayside_sim.judges.panel import JUDGES
from wayside_sim.trials.campaign.worker import RunResult

MAX_LISTED = 100  # failures. All are counted and saved


@dataclass
class MeasureStatistics:
    """The distribution of one measure, taking the worst reading of each run."""

    judge: type[Judge[Any]]
    counts: Counter[float] = field(default_factory=Counter)  # to four figures, and 0.001 at the finest
    minimum: float = inf
    maximum: float = -inf
    objections: int = 0  # runs in which the judge objected, excused or not
    _millionths: int = 0
    _worst: tuple[float, int] = (inf, 0)

    def add(self, value: float, seed: int) -> None:
        self.counts[round(float(f"{value:.4g}"), 3)] += 1
        self.minimum, self.maximum = min(self.minimum, value), max(self.maximum, value)
        self._millionths += round(value * 1e6)
        self._worst = min(self._worst, (-self.judge.badness(value), seed))

    @property
    def runs(self) -> int:
        return self.counts.total()

    @property
    def mean(self) -> float:
        return round(self._millionths / self.runs / 1e6, 6)

    @property
    def worst_seed(self) -> int:
        return self._worst[1]

    def percentile(self, percent: int) -> float:
        """The least value that so many runs in a hundred do not exceed."""
        left = ceil(self.runs * percent / 100)
        for value in sorted(self.counts):
            left -= self.counts[value]
            if left <= 0:
                break
        return min(max(value, self.minimum), self.maximum)


class FailedRun(NamedTuple):
    """A run that failed, and the file that reproduces it."""

    seed: int
    failures: list[str]
    saved: Path


class CampaignSummary:
    """The counts, failures and statistics of a campaign's runs."""

    def __init__(self) -> None:
        self.runs = self.failed = self._simulated_us = 0
        self.cpu_s = 0.0
        self.listed_failures: list[FailedRun] = []  # those with the lowest seeds
        self._measures: dict[str, MeasureStatistics] = {}

    def add(self, run: RunResult) -> None:
        seed, result, cpu_s = run
        self.runs += 1
        self.cpu_s += cpu_s
        self._simulated_us += round(result.simulated_s * 1e6)
        objected = {violation.partition(".")[0] for violation in result.violations}
        for name, value in result.measures.items():
            if "." not in name:
                if name not in self._measures:
                    self._measures[name] = MeasureStatistics(JUDGES.get(name, Judge))
                self._measures[name].add(value, seed)
                self._measures[name].objections += name in objected

    def add_failure(self, failed: FailedRun) -> None:
        self.failed += 1
        insort(self.listed_failures, failed)
        del self.listed_failures[MAX_LISTED:]

    @property
    def simulated_s(self) -> float:
        return self._simulated_us / 1e6

    @property
    def measures(self) -> dict[str, MeasureStatistics]:
        """The judges' in their usual order, then the timed steps'."""
        names = dict.fromkeys([*JUDGES, *sorted(self._measures)])
        return {name: self._measures[name] for name in names if name in self._measures}
