"""Lists the cases that are to be played, pairs included, and groups them into jobs for the workers."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from random import Random
from typing import NamedTuple

from wayside_sim.trials.sweep.cases import LONG_BEFORE, Case, Onset, onsets
from wayside_sim.trials.sweep.faults import BRIEF_US, Fault, train_faults
from wayside_sim.trials.sweep.survey import Plan
from wayside_sim.trials.workers.bundle import WorkAborted

MAX_CASES = 1_000_000
FULL_JOB = 500  # cases, after which it takes no further fault. Progress shows only as jobs end


class Block(NamedTuple):
    """Cases in one passage. A case's second onset comes in the midst of its first."""

    latent: Onset | None  # what the story left behind. With None, the passage is the story
    second: int  # or else which second train's it is
    cases: list[tuple[Onset, ...]]


class Job(NamedTuple):
    """Cases of a block whose faults are of one part. They share what they learn."""

    number: int
    latent: Onset | None
    second: int
    cases: list[tuple[Onset, ...]]


def jobs_of(blocks: Sequence[Block], sample: int | None, seed: int) -> list[Job]:
    """Raises WorkAborted."""
    starts = [0, *accumulate(len(block.cases) for block in blocks)]
    chosen: Sequence[int] = range(starts[-1])
    if min(len(chosen), sample or len(chosen)) > MAX_CASES:
        advice = "choose some with --only or --sample"
        raise WorkAborted(f"there are {len(chosen):,} cases, and the limit is {MAX_CASES:,}: {advice}")
    if sample and sample < len(chosen):
        chosen = sorted(Random(seed).sample(chosen, sample))
    jobs: list[Job] = []
    last: tuple[int, Fault] | None = None
    for index in chosen:
        at = bisect_right(starts, index) - 1
        latent, second, cases = blocks[at]
        case = cases[index - starts[at]]
        fault = case[0].fault
        if latent and latent.fault is fault:
            continue
        same_part = last is not None and (last[0], last[1].part) == (at, fault.part)
        if not (last and same_part and (last[1] is fault or len(jobs[-1].cases) < FULL_JOB)):
            jobs.append(Job(len(jobs), latent, second, []))
        jobs[-1].cases.append(case)
        last = at, fault
    return jobs


def pair_blocks(latent: Iterable[Case], faults: Sequence[Fault], plan: Plan) -> Iterator[Block]:
    """What stays behind meets every fault, with the next train. What is brief meets an interruption."""
    interruptions = [fault for fault in faults if fault.interrupts]
    in_midst: list[tuple[Onset, ...]] = []
    left: dict[tuple[int, bool, bytes], Onset] = {}  # one case for each state that a fault can leave
    for case in latent:
        first = case.faults[0].onset
        if first.stands or case.outcome.left:
            left.setdefault((id(first.fault), first.stands, case.outcome.left), first)
        if first.lasts_us == BRIEF_US[-1] and first.point != LONG_BEFORE:
            others = (fault for fault in interruptions if fault is not first.fault)
            in_midst += [(first, Onset(fault, first.point, fault.lengths_us[0])) for fault in others]
    yield Block(None, 0, in_midst)
    by_passage: list[list[tuple[Onset, ...]]] = [
        [
            (each,)
            for each in onsets(
                [*faults, *train_faults(passage.trains, plan.story.trains)], passage, long_before=False
            )
        ]
        for passage in plan.seconds
    ]
    for first in left.values():
        for number, cases in enumerate(by_passage):
            yield Block(first, number, cases)
