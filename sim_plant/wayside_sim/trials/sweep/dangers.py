"""A safety judge's objections, and which of them are the gravest."""

from collections.abc import Iterable
from typing import NamedTuple

from wayside_sim.judges.panel import JUDGES, judge_of
from wayside_sim.trials.sweep.acts import Act

Log = tuple[tuple[int, Act], ...]  # each act that was played, with the time since the settling ended
# Gates that fall early, and a lamp's rate, endanger less than a train that meets something.
_GRAVITY = sorted(JUDGES, key=lambda name: name in ("gate_delay", "unlit_gate_time", "flash_rate"))


class Danger(NamedTuple):
    """A safety judge's objection, with the run that led to it."""

    reading: str  # the judge and what it judged: warning_time.road.T1. Empty if the simulator failed
    value: float
    message: str
    alarmed: bool  # an alarm came first
    second: bool  # it began once the second train had come
    log: Log
    ends_us: int  # by when the judge had objected, on the log's clock


def severity(danger: Danger) -> tuple[int, float, bool]:
    """The gravest sorts first: by judge, then by reading, then one with no alarm."""
    judge = judge_of(danger.reading)
    if judge is None:
        return -1, 0, False
    return _GRAVITY.index(judge.NAME), -judge.badness(danger.value), danger.alarmed


def worst_of_each_kind(dangers: Iterable[Danger]) -> tuple[Danger, ...]:
    """For each judge, thing judged and circumstance, the worst objection."""
    worst: dict[tuple[object, ...], Danger] = {}
    for danger in dangers:
        kind = danger.reading, danger.alarmed, danger.second
        worst[kind] = min(worst.get(kind, danger), danger, key=severity)
    return tuple(worst.values())
