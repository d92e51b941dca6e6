"""Adds batches to the chain of segments, and drops the oldest. The store holds the transaction."""

import os
import sqlite3

from wayside.record.errors import Damage, RecordError
from wayside.record.file_format import FORMAT, THINNED_FORMAT, read_head, used_bytes
from wayside.record.program_snapshot import packed
from wayside.record.seals import ContentHash, Head, SegmentRow, blob_hash
from wayside.record.segment import Batch, Page, Segment, encode_checkpoint
from wayside.record.stored_segment import read_edition, read_row, read_segment

# REPLACE would write SQLite's index again too.
_PUT_PAGE = (
    "INSERT INTO pages VALUES (?, ?, ?) "
    "ON CONFLICT (stretch, number) DO UPDATE SET entries = excluded.entries"
)
_UPDATE_ROW = "UPDATE stretches SET end_us = ?, writes = ?, content = ?, seal = ? WHERE number = ?"


def add_head(database: sqlite3.Connection, implied: Head, follows: str) -> Head:
    """For a new file, or one of format 1. Its segments get no seals, since nothing shows them to be sound."""
    head = implied._replace(format=FORMAT, record_id=os.urandom(4).hex(), follows=follows).sealed()
    database.execute("INSERT INTO head VALUES (?, ?, ?, ?, ?, ?, ?)", head)
    return head


class Appender:
    """The end of one open file's chain."""

    row: SegmentRow  # of the segment that is being written
    _content: ContentHash

    def __init__(self, database: sqlite3.Connection, head: Head) -> None:
        self._database, self.head = database, head
        self._segment: Segment | None = None

    def append(self, batch: Batch) -> bool:
        """True if a segment was begun."""
        last = self.head.last
        for segment in dict.fromkeys(page.segment for page in batch.pages):
            pages = [page for page in batch.pages if page.segment is segment]
            if segment is not self._segment:
                self._begin(pages[0])
            for page in pages:
                entries = _packed(page.entries)
                self._database.execute(_PUT_PAGE, [self.row.number, page.number, entries])
                self._content.set_page(page.number, entries)
            for burst in (each for each in batch.bursts if each.segment is segment):
                fields = burst.now_us, burst.slot, _packed(burst.samples)
                insert = "INSERT OR IGNORE INTO bursts VALUES (?, ?, ?, ?)"
                if self._database.execute(insert, [self.row.number, *fields]).rowcount:
                    self._content.add_burst(*fields)
            self._seal(pages[-1].end_us + segment.offset_us)
        return self.head.last != last

    def check_newest(self) -> None:
        """Reads it as a reader would, short of unpacking it. Raises if that fails."""
        if read_head(self._database) != self.head:
            raise Damage("its head has changed")
        if self.head.last >= self.head.first_sealed:
            row = read_row(self._database, self.head.last)
            if row.is_format_1 or (self._segment and row != self.row):
                raise Damage("its newest row in the index has changed")
            read_edition(self._database, row.digest)
            read_segment(self._database, row)

    def drop_oldest(self, size_bytes: int) -> None:
        database, first = self._database, self.head.first
        while first < self.head.last and used_bytes(database) > size_bytes:
            if database.execute("SELECT min(number) FROM stretches").fetchone() != (first,):
                raise Damage("its oldest segment is missing or out of place")
            database.execute("DELETE FROM stretches WHERE number = ?", [first])
            for table in ("checkpoints", "pages", "bursts"):
                database.execute(f"DELETE FROM {table} WHERE stretch <= ?", [first])
            database.execute("DELETE FROM editions WHERE digest NOT IN (SELECT digest FROM stretches)")
            first += 1
        if first != self.head.first:
            self._set_head(self.head._replace(first=first))

    def _begin(self, page: Page) -> None:
        database, segment, head = self._database, page.segment, self.head
        if page.number:
            raise RecordError("the start of the segment was lost")
        self.check_newest()
        previous = read_row(database, head.last).seal if head.last >= head.first_sealed else head.record_id
        digest, begin_us = blob_hash(segment.recorded), segment.checkpoint.now_us + segment.offset_us
        row = SegmentRow(head.last + 1, begin_us, begin_us, segment.offset_us, digest, 0, "", previous)
        checkpoint = _packed(encode_checkpoint(segment.checkpoint, segment.after_gap))
        self._segment, self.row, self._content = segment, row, ContentHash(checkpoint)
        database.execute("INSERT OR IGNORE INTO editions VALUES (?, ?)", [digest, segment.recorded])
        database.execute("INSERT INTO stretches VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
        database.execute("INSERT INTO checkpoints VALUES (?, ?)", [row.number, checkpoint])
        if segment.is_thinned and head.format < THINNED_FORMAT:
            head = head._replace(format=THINNED_FORMAT)
            database.execute(f"PRAGMA user_version = {THINNED_FORMAT}")
        self._set_head(head._replace(last=row.number))

    def _seal(self, end_us: int) -> None:
        writes, content = (self.row.writes or 0) + 1, self._content.value()
        row = self.row = self.row._replace(end_us=end_us, writes=writes, content=content).sealed()
        if self._database.execute(_UPDATE_ROW, [end_us, writes, content, row.seal, row.number]).rowcount != 1:
            raise Damage("its newest row in the index is missing")

    def _set_head(self, head: Head) -> None:
        self.head = head = head.sealed()
        self._database.execute(
            "UPDATE head SET format = ?, first = ?, last = ?, seal = ?",
            [head.format, head.first, head.last, head.seal],
        )


def _packed(value: object) -> bytes:
    """What cannot be packed is no fault of the file's, and must not have it set aside."""
    try:
        return packed(value)
    except (TypeError, ValueError, MemoryError, RecursionError) as error:
        raise RecordError(f"cannot pack what is to be recorded: {error!r}") from None
