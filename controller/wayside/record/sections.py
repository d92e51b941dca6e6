"""Which segment holds each moment of a span. If the clock was set back, the later pass counts."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from wayside.record import format_1
from wayside.record.reading import Record, Window
from wayside.record.seals import SegmentRow


class Section(NamedTuple):
    """From one time until just before the other."""

    from_us: int
    to_us: int
    row: SegmentRow | None  # None where the record has nothing


def sections(record: Record, window: Window) -> list[Section]:
    """In the order of time. They cover the whole window."""
    found: list[Section] = []
    uncovered = [(window.from_us, window.to_us + 1)]  # in order, since a crash loop leaves thousands
    for row in record.within(window, newest_first=True):
        begin_us, end_us = row.begin_us, row.end_us + 1  # its last cycle is part of it
        first = bisect_right(uncovered, begin_us, key=itemgetter(1))
        stop = bisect_left(uncovered, end_us, key=itemgetter(0))
        left: list[tuple[int, int]] = []
        for from_us, to_us in uncovered[first:stop]:
            found.append(Section(max(from_us, begin_us), min(to_us, end_us), row))
            left += [each for each in ((from_us, begin_us), (end_us, to_us)) if each[0] < each[1]]
        uncovered[first:stop] = left
    return sorted([*found, *(Section(*each, None) for each in uncovered)], key=lambda each: each.from_us)


def clock_steps(record: Record, window: Window) -> list[tuple[int, int]]:
    """The time to which the clock was set, and by how much. Also where it was set back between two runs."""
    return [
        (later.begin_us, later.begin_us - earlier.end_us)
        for earlier, later in pairwise(record.rows.values())
        if later.begin_us < earlier.end_us
        or (later.begin_us > earlier.end_us and format_1.meet(earlier, later))
        if min(later.begin_us, earlier.end_us) <= window.to_us
        and max(later.begin_us, earlier.end_us) >= window.from_us
    ]
