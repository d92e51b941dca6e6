"""Each train's warning time, from two signals that the map names: the crossing relay and the island."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TextIO

from wayside.files.csv_output import spreadsheet_text
from wayside.files.quantities import HOUR_US, format_seconds
from wayside.record.history import ActiveForces, Change, HistoryItem, ValuesUnknown, history
from wayside.record.program_snapshot import Crossing
from wayside.record.reading import Record, Window
from wayside.record.times import format_time

_LOOK_BACK_US = HOUR_US


class Arrival(NamedTuple):
    """A train reaching a crossing's island."""

    time_us: int
    crossing: Crossing
    warning_us: int
    whole: bool  # the start of the warning was seen; otherwise it was at least this long

    @property
    def verdict(self) -> str:
        if self.warning_us >= self.crossing.minimum_us:
            return "ok"
        if not self.whole:
            return "unknown"
        return "SHORT" if self.warning_us else "NO WARNING"


def arrivals(record: Record, crossings: Sequence[Crossing], window: Window) -> Iterator[Arrival]:
    watches = [_CrossingWatch(each) for each in crossings]
    names = {name.casefold() for each in crossings for name in (each.relay, each.island)}
    earlier = window._replace(from_us=window.from_us - _LOOK_BACK_US)
    items = history(record, lambda name: name.casefold() in names, earlier)
    for time_us, of_one_scan in groupby(items, lambda item: item.time_us):
        together = list(of_one_scan)
        for watch in watches:
            if (arrival := watch.take(time_us, together)) and window.holds(time_us):
                yield arrival


def write_arrivals(file: TextIO, arrivals: Iterable[Arrival]) -> int:
    """Gives the number of those whose warning was too short."""
    rows, short = csv.writer(file, lineterminator="\n"), 0
    rows.writerow(["time", "crossing", "warning_s", "verdict"])
    for each in arrivals:
        name = spreadsheet_text(each.crossing.name)
        rows.writerow([format_time(each.time_us), name, format_seconds(each.warning_us), each.verdict])
        short += each.verdict not in ("ok", "unknown")
    return short


class _CrossingWatch:
    def __init__(self, crossing: Crossing) -> None:
        self._crossing = crossing
        self._relay: bool | None = None  # None while it is unknown
        self._island: bool | None = None
        self._forced: bool | None = None
        self._warned: bool | None = None
        self._since_us, self._whole = 0, False

    def take(self, time_us: int, items: list[HistoryItem]) -> Arrival | None:
        was_clear = self._island
        for item in items:
            self._apply(item)
        # The road sees the output as it was forced, whatever the logic wanted.
        warned = None if self._relay is None else not (self._relay if self._forced is None else self._forced)
        if warned != self._warned:
            self._since_us, self._whole, self._warned = time_us, self._warned is not None, warned
        if not (was_clear and self._island is False):
            return None
        if not warned:
            return Arrival(time_us, self._crossing, 0, whole=warned is not None)
        return Arrival(time_us, self._crossing, time_us - self._since_us, self._whole)

    def _apply(self, item: HistoryItem) -> None:
        relay, island = self._crossing.relay.casefold(), self._crossing.island.casefold()
        if isinstance(item, ValuesUnknown):
            self._relay = self._island = None
        elif isinstance(item, ActiveForces):
            forced = (bool(value) for name, value in item.values.items() if name.casefold() == relay)
            self._forced = next(forced, None)
        elif isinstance(item, Change) and item.slot.key.casefold() == relay:
            self._relay = bool(item.value)
        elif isinstance(item, Change) and item.slot.key.casefold() == island:
            self._island = bool(item.value) if item.valid else None  # a lost link is no train
