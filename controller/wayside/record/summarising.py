"""Brings the summaries up to date with the record."""

import shutil
from contextlib import suppress
from pathlib import Path

from wayside.record.errors import CatchDamage, RecordError
from wayside.record.reading import Record, open_record
from wayside.record.seals import SegmentRow
from wayside.record.segment_pieces import chartable, segment_pieces
from wayside.record.summaries import (
    FILE,
    Scale,
    SummaryWriter,
    identity,
    summarise,
    throw_away,
    write_summaries,
)

_FREE_BYTES = 2000  # a segment's finer scales may take this and a quarter of its own size
_SPARE_BYTES = 50 * 10**6  # of the disk, for the record and the retained values


def update_summaries(folder: Path, record_bytes: int) -> None:
    """Raises RecordError, sqlite3.Error and OSError."""
    if (max_bytes := _room(folder, record_bytes)) <= 0:
        throw_away(folder)
        raise RecordError("the disk is nearly full")
    with open_record(folder) as record:
        with CatchDamage() as caught, write_summaries(folder) as summaries:
            _update(record, summaries, max_bytes)
        if caught.cause:
            throw_away(folder)
            with write_summaries(folder) as summaries:
                _update(record, summaries, max_bytes)


def summary_of(record: Record, row: SegmentRow) -> list[Scale]:
    """Empty if the segment cannot be read or played."""
    with CatchDamage():  # or it would pass for damage of the summaries, and cost them all
        if loaded := record.load(row):
            stored, cursor = loaded
            stored_bytes = len(stored.checkpoint) + sum(map(len, stored.pages))
            pieces = segment_pieces(cursor, chartable(cursor.recorded))
            return summarise(row, pieces, _FREE_BYTES + stored_bytes // 4)
    return []


def _room(folder: Path, record_bytes: int) -> int:
    """Half of the record's size, or less on a disk that is filling."""
    free_bytes, spare_bytes = shutil.disk_usage(folder).free, min(record_bytes, _SPARE_BYTES)
    if free_bytes < spare_bytes // 2:  # even dropping some takes room, for SQLite's log
        return 0
    with suppress(FileNotFoundError):
        free_bytes += (folder / FILE).stat().st_size
    return min(record_bytes // 2, free_bytes - spare_bytes)


def _update(record: Record, summaries: SummaryWriter, max_bytes: int) -> None:
    """The newest come first, and the oldest make room for them."""
    closed = {number: row for number, row in record.rows.items() if number != record.newest}
    stored = summaries.identities()
    kept = {number for number, row in closed.items() if stored.get(number) == identity(row)}
    summaries.drop(stored.keys() - kept)
    _make_room(summaries, kept, max_bytes)
    for number in sorted(closed.keys() - kept, reverse=True):
        # A tenth is left unused, or the oldest that does not fit would be summarised at every update.
        if summaries.size_bytes() > max_bytes * 0.9 and kept and number < min(kept):
            break
        if scales := summary_of(record, closed[number]):
            summaries.add(closed[number], scales)
            kept.add(number)
            _make_room(summaries, kept, max_bytes)
            if number not in kept:  # nor would an older one be
                break


def _make_room(summaries: SummaryWriter, kept: set[int], max_bytes: int) -> None:
    while kept and summaries.size_bytes() > max_bytes:
        kept.remove(oldest := min(kept))
        summaries.drop([oldest])
