"""The work that is handed to a child process. Each job has a slice and a time."""

import time
from contextlib import suppress
from dataclasses import dataclass

from wayside.prover.clocks import ClockedGates
from wayside.prover.gates import Gates
from wayside.prover.hunting import hunt
from wayside.prover.relays import proven_claims
from wayside.prover.runs import Budget, Run, Undecided
from wayside.prover.slices import Slice
from wayside.prover.smt import Script
from wayside.prover.solving import Search, can_fail, follow, spacer

_MIN_SURVEY_S = 2
_SURVEYED_TERMS = 700
_SHALLOW = 3  # scans
_PATIENT_S = 6  # a try so long begins with a deeper search


@dataclass(frozen=True)
class Result:
    proven: tuple[bool, ...] = ()  # for each claim
    fails: bool = False
    runs: tuple[Run, ...] = ()
    trouble: str = ""  # what went wrong with the solver


_PROVEN = Result(proven=(True,))


def _failing(run: Run) -> Result:
    return Result(fails=True, runs=(run,))


@dataclass(frozen=True)
class Job:
    slice: Slice
    seconds: float

    def __call__(self) -> Result:
        raise NotImplementedError

    def budget(self) -> Budget:
        return Budget(time.process_time() + self.seconds)

    def wall_budget(self) -> Budget:
        return Budget(time.monotonic() + self.seconds, time.monotonic)


@dataclass(frozen=True)
class Survey(Job):
    """Proves those of many claims that follow from the relays, whatever the clocks and numbers do."""

    def __call__(self) -> Result:
        # Enough for any relay logic of its size. A claim that needs more must not hold up the others.
        enough = Budget(time.process_time() + _MIN_SURVEY_S + (len(self.slice.nodes) / _SURVEYED_TERMS) ** 2)
        return Result(tuple(proven_claims(Gates(self.slice), self.wall_budget(), enough)))


@dataclass(frozen=True)
class Hunt(Job):
    """Guesses runs that break the claims."""

    most_scans: int
    leap_us: int

    def __call__(self) -> Result:
        return Result(runs=tuple(hunt(self.slice, self.most_scans, self.leap_us, self.wall_budget())))


@dataclass(frozen=True)
class Shortest(Job):
    """Finds a shortest run that breaks the claim."""

    most_scans: int

    def __call__(self) -> Result:
        run = Search(Script(self.slice, relaxed=False)).until(self.wall_budget(), self.most_scans)
        return _failing(run) if run else Result()


@dataclass(frozen=True)
class Attempt(Job):
    """Proves one claim or shows that it fails, with the cheapest method first."""

    whole: bool  # a failure is of use only with its run

    def __call__(self) -> Result:
        budget = self.budget()
        if all(proven_claims(ClockedGates(self.slice), budget.share(0.4))):
            return _PROVEN
        exact, relaxed = Script(self.slice, relaxed=False), Script(self.slice, relaxed=True)
        if not can_fail(exact, budget.share(0.5)):
            return _PROVEN
        search = Search(exact)
        if run := search.until(budget.share(0.1), None if self.seconds >= _PATIENT_S else _SHALLOW):
            return _failing(run)
        with suppress(Undecided):
            for script in (relaxed, exact):  # the second is reached if the failure needed fractions
                if (trail := spacer(script, budget.share(0.8))) is None:
                    return _PROVEN
                if not self.whole:
                    return Result(fails=True)
                if run := follow(exact, trail, self.budget()) or search.until(budget.share(0.3)):
                    return _failing(run)
        run = search.until(budget)
        return _failing(run) if run else Result()
