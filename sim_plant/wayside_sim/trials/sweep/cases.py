"""A sweep's cases, and their verdicts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from wayside.files.quantities import SECOND_US, format_duration
from wayside_sim.trials.hazards_file import FOR_GOOD
from wayside_sim.trials.sweep.dangers import Danger
from wayside_sim.trials.sweep.faults import Fault
from wayside_sim.trials.sweep.passages import Passage

LONG_BEFORE = -1  # in place of a point's index
MIDST_US = SECOND_US  # after a brief fault begins, for a second that comes in its midst


class Verdict(StrEnum):
    """What a case comes to."""

    SAFE = "safe"
    LATENT = "latent"
    DANGEROUS = "dangerous"


class Onset(NamedTuple):
    """A fault, the point of its passage at which it begins, and how long it lasts: None is for good."""

    fault: Fault
    point: int
    lasts_us: int | None

    @property
    def stands(self) -> bool:
        """It is still there when the story's trains have gone."""
        return self.lasts_us is None and not self.fault.on_train

    @property
    def length(self) -> str:
        if self.lasts_us is None:
            return FOR_GOOD
        return f"for {format_duration(self.lasts_us)}" if self.lasts_us else ""


class Outcome(NamedTuple):
    """What came of a run, from some moment on."""

    dangers: tuple[Danger, ...] = ()
    sign: str = ""  # the first alarm or restrictive output, before the second train
    showing: str = ""  # one that still stands after the long wait
    left: bytes = b""  # the state that the second train then finds; empty if it is as with no fault
    alarmed: bool = False
    dormant_us: int = -1  # until when in its passage a lasting fault had left no trace at all
    lead_us: int = 0  # for how long before the story the fault stood


class Begun(NamedTuple):
    """One fault of a case, placed in time."""

    onset: Onset
    at_us: int  # since the story's first step
    moment: str
    holding: frozenset[int]  # the hazards whose `while` was true
    second_train: str = ""  # the one with which it began, in a pair

    def __str__(self) -> str:
        return " ".join(filter(None, (str(self.onset.fault), self.onset.length))) + f", {self.moment}"


@dataclass(frozen=True, slots=True)
class Case:
    """A case that has been played and judged."""

    scenario: str
    faults: tuple[Begun, ...]
    outcome: Outcome
    sign: str  # by which it shows, if it does
    worst: Danger | None = None  # of those that are not accepted, if there are any
    accepted_by: tuple[int, ...] = ()  # the numbers of the hazards that accept it
    accepted: bool = False
    file: Path | None = None

    @property
    def verdict(self) -> Verdict:
        return Verdict.DANGEROUS if self.worst else Verdict.SAFE if self.sign else Verdict.LATENT

    @property
    def alarmed(self) -> bool:
        """Of a dangerous case, whether an alarm came before every objection. Of another, whether one came."""
        return all(each.alarmed for each in self.outcome.dangers) if self.worst else self.outcome.alarmed

    @property
    def unaccepted(self) -> bool:
        return self.worst is not None and not self.accepted


def onsets(faults: Iterable[Fault], passage: Passage, long_before: bool) -> Iterator[Onset]:
    """Each fault at each moment, for each length. A train has a fault only while it is on the layout."""
    moments = passage.moments
    for fault in faults:
        points = [at for at in moments if not fault.on_train or fault.part in passage.points[at].trains]
        for point in [LONG_BEFORE] * (long_before and not fault.on_train) + points:
            for lasts_us in fault.lengths_us:
                yield Onset(fault, point, lasts_us)
