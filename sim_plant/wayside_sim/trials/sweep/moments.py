"""Chooses, from the events of a passage with no fault, when faults begin and when they are repaired."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from wayside.files.quantities import SECOND_US, format_seconds
from wayside_sim.trials.sweep.passages import Point, TimedAct
from wayside_sim.trials.virtual_link import next_on_grid

JUST_US = 200_000  # before an event, or 20 scans if that is less
QUIET_US = 2 * SECOND_US  # the least time between two events that has a quiet middle
LONG_QUIET_US = 6 * SECOND_US  # with this much, faults begin in the middle too
MAX_QUIET_US = 15 * SECOND_US  # and never further apart than this
MAX_MIDDLES = 8  # between two events, however far apart
REPAIRS = 6  # in a passage
COMPARE_EVERY_US = 2 * SECOND_US


class Event(NamedTuple):
    """A change in the plant or at the terminals."""

    at_us: int
    what: str


def choose_points(acts: list[TimedAct], events: list[Event], length_us: int, scan_us: int) -> list[Point]:
    """A point whose `outputs` is not None is a quiet one, where the survey fills them in."""
    points: dict[int, Point] = {}

    def point(at_us: int) -> Point:
        at_us = next_on_grid(at_us, scan_us)
        return points.setdefault(at_us, Point(at_us))

    for timed in acts:
        point(timed.at_us).acts.append(timed)
    events = sorted(
        [*(Event(each.at_us, _told(each)) for each in acts), *events], key=lambda each: each.at_us
    )
    for at_us, words in _around(events, max(scan_us, min(JUST_US, 20 * scan_us))):
        point(at_us).moment = point(at_us).moment or words
    quiet = list(_quiet_times(events, length_us))
    for at_us, gap_us, words in quiet:
        point(at_us).outputs, point(at_us).compares = {}, True
        if gap_us >= LONG_QUIET_US and at_us < events[-1].at_us + MAX_QUIET_US:
            point(at_us).moment = point(at_us).moment or words
    size = ceil(len(quiet) / (REPAIRS - 1)) or 1
    for group in [*(quiet[at : at + size] for at in range(0, len(quiet), size)), quiet[-1:]]:
        if group:
            point(max(group, key=lambda each: each[1])[0]).repairs = True
    last = point(length_us)
    last.outputs, last.compares, last.rests = {}, True, True
    ordered, compared_us = [points[at_us] for at_us in sorted(points)], -COMPARE_EVERY_US
    for each in ordered:
        each.compares |= each.at_us >= compared_us + COMPARE_EVERY_US
        compared_us = each.at_us if each.compares else compared_us
    return ordered


def _told(timed: TimedAct) -> str:
    key, value = next(iter(timed.act.items()))
    return f"the step '{key}: {value}'" if isinstance(value, str) else f"the step '{key}: {', '.join(value)}'"


def _around(events: list[Event], just_us: int) -> Iterator[tuple[int, str]]:
    """Just before and just after each event. Of those that come close together, the first and the last."""
    first = events[0] if events else None
    for event, following in zip(events, [*events[1:], None], strict=False):
        assert first
        if event is first and event.at_us >= just_us:
            yield event.at_us - just_us, f"just before {event.what}"
        if following is None or following.at_us > min(event.at_us + just_us, first.at_us + 2 * just_us):
            yield event.at_us, f"just after {event.what}"
            first = following


def _quiet_times(events: list[Event], length_us: int) -> Iterator[tuple[int, int, str]]:
    """Times between events, each with the length of its gap."""
    for before, after in pairwise([Event(0, "the start"), *events, Event(length_us, "")]):
        if (gap_us := after.at_us - before.at_us) >= QUIET_US:
            parts = min(ceil(gap_us / MAX_QUIET_US), MAX_MIDDLES)
            for part in range(parts):
                since_us = gap_us * (2 * part + 1) // (2 * parts)
                yield (
                    before.at_us + since_us,
                    gap_us,
                    f"{format_seconds(round(since_us, -5))} s after {before.what}",
                )
