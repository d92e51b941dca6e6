"""The keys of a timetable file: which trains come, when, and how often."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from wayside.files.diagnostics import quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, ListOf, Parsed, duration, integer, measure
from wayside.files.quantities import HOUR_US, SECOND_US, parse_duration
from wayside_sim.plant.track import LENGTH, NAME

DAY_US = 24 * HOUR_US
MAX_TRAINS = 1000
_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-4]):([0-5][0-9])(?::([0-5][0-9]))?")


class Moment(NamedTuple):
    """A time as a timetable gives it."""

    time_us: int
    is_of_day: bool  # or else it counts from the start


def _time_of_day_us(text: str) -> int:
    if not (match := _TIME_OF_DAY.fullmatch(text.strip())):
        raise ValueError(f"{quoted(text)} is not a time of day: write it as 08:15 or 17:05:30")
    hours, minutes, seconds = (int(each or 0) for each in match.groups())
    return ((hours * 60 + minutes) * 60 + seconds) * SECOND_US % DAY_US


def _moment(text: str) -> Moment:
    if ":" in text:
        return Moment(_time_of_day_us(text), is_of_day=True)
    if not 0 <= (time_us := parse_duration(text)) <= DAY_US:
        raise ValueError(f"{quoted(text)} is not within 24h of the start")
    return Moment(time_us, is_of_day=False)


@dataclass(frozen=True, kw_only=True)
class Service(Form):
    """One entry of a timetable: a train, or one that repeats."""

    time: Moment = key(Parsed(_moment), "When it comes: 08:15, or a time from the start such as 90s.")
    start: str = key(NAME, "Where it comes in: a node at the edge, or with no edge a signal.", name="from")
    end: str = key(TEXT, "The node that it is bound for.", name="to", default="")
    via: str = key(TEXT, "A track that it takes, where there are several ways.", default="")
    name: str = key(NAME, "Its name. Left out, trains are numbered.", name="train", default="")
    speed_m_s: float | None = key(
        measure("m/s", 0.1, 200), "Left out, the line's.", name="speed", default=None
    )
    length_m: float | None = key(LENGTH, "Its length.", name="length", default=None)
    every_us: int | None = key(
        duration(SECOND_US, DAY_US), "It repeats so often.", name="every", default=None
    )
    until: Moment | None = key(Parsed(_moment), "The last time at which it may repeat.", default=None)
    times: int | None = key(integer(1, MAX_TRAINS), "Or else how often it runs in all.", default=None)


@dataclass(frozen=True, kw_only=True)
class TimetableFile(Form):
    """The keys of a timetable."""

    about: str = key(TEXT, "What it is for.", default="")
    start_us: int | None = key(
        Parsed(_time_of_day_us), "The time of day at which the run begins.", name="start", default=None
    )
    trains: tuple[Service, ...] = key(ListOf(Service.read), "The trains, in any order.")
