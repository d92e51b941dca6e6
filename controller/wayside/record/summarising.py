"""Brings the summaries up to date with the record."""

import gc
import os
import select
import sqlite3
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from wayside.record.errors import CatchDamage, RecordError, cause_of
from wayside.record.reading import Record, open_record
from wayside.record.seals import SegmentRow
from wayside.record.segment_pieces import chartable, segment_pieces
from wayside.record.summaries import Scale, SummaryWriter, identity, summarise, throw_away, write_summaries

_FREE_BYTES = 2000  # a segment's finer scales may take this and a quarter of its own size


def main() -> None:
    """As a process, given the state folder and the record's size. It ends early if its input is closed."""
    os.nice(19)
    with suppress(OSError):  # some sandboxes forbid even this
        os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
    gc.set_threshold(100_000)  # a segment unpacks to many lists, and none is in a cycle
    try:
        update_summaries(Path(sys.argv[1]), int(sys.argv[2]), lambda: bool(select.select([0], [], [], 0)[0]))
    except (RecordError, sqlite3.Error, OSError) as error:
        sys.exit(cause_of(error))


def update_summaries(folder: Path, record_bytes: int, must_stop: Callable[[], bool] = lambda: False) -> None:
    """They take half of `record_bytes` at most. Raises RecordError, sqlite3.Error and OSError."""
    with open_record(folder) as record:
        with CatchDamage() as caught, write_summaries(folder) as summaries:
            _update(record, summaries, record_bytes // 2, must_stop)
        if caught.cause:
            throw_away(folder)
            with write_summaries(folder) as summaries:
                _update(record, summaries, record_bytes // 2, must_stop)


def summary_of(record: Record, row: SegmentRow) -> list[Scale]:
    """Empty if the segment cannot be read."""
    if not (loaded := record.load(row)):
        return []
    stored, cursor = loaded
    stored_bytes = len(stored.checkpoint) + sum(map(len, stored.pages))
    return summarise(row, segment_pieces(cursor, chartable(cursor.recorded)), _FREE_BYTES + stored_bytes // 4)


def _update(record: Record, summaries: SummaryWriter, max_bytes: int, must_stop: Callable[[], bool]) -> None:
    """The newest come first, and the oldest make room for them."""
    closed = {number: row for number, row in record.rows.items() if number != record.newest}
    stored = summaries.identities()
    kept = {number for number, row in closed.items() if stored.get(number) == identity(row)}
    summaries.drop(stored.keys() - kept)
    for number in sorted(closed.keys() - kept, reverse=True):
        # A tenth is left unused, or the oldest that does not fit would be summarised at every update.
        if must_stop() or (summaries.size_bytes() > max_bytes * 0.9 and kept and number < min(kept)):
            break
        if scales := summary_of(record, closed[number]):
            summaries.add(closed[number], scales)
            kept.add(number)
        _make_room(summaries, kept, max_bytes)
    _make_room(summaries, kept, max_bytes)


def _make_room(summaries: SummaryWriter, kept: set[int], max_bytes: int) -> None:
    while kept and summaries.size_bytes() > max_bytes:
        kept.remove(oldest := min(kept))
        summaries.drop([oldest])
