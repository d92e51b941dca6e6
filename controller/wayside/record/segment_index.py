"""Reads the index of segments, and names those that are missing from it or do not belong in the chain."""

import sqlite3
from contextlib import closing
from itertools import pairwise, starmap
from typing import NamedTuple

from wayside.record.errors import CatchDamage
from wayside.record.file_format import read_head
from wayside.record.format_1 import EMPTY, implied_head
from wayside.record.last_write import LastWrite
from wayside.record.seals import Head, SegmentRow
from wayside.record.stored_segment import checked_row, read_row
from wayside.record.times import format_time

_MAX_LOOKUPS = 100_000


class SegmentIndex(NamedTuple):
    """The segments that can be trusted to be where they say."""

    head: Head | None  # None if it is damaged
    rows: dict[int, SegmentRow]  # by number, in order
    damage: list[str]  # each goes on from "is damaged"
    ends: tuple[SegmentRow, SegmentRow] | None  # the oldest and the newest


def current_head(database: sqlite3.Connection, file_format: int) -> Head:
    return EMPTY if file_format == 0 else implied_head(database) if file_format == 1 else read_head(database)


def read_index(database: sqlite3.Connection, file_format: int, last_write: LastWrite | None) -> SegmentIndex:
    head, damage = None, []
    with CatchDamage() as caught:
        head = current_head(database, file_format)
        if last_write:
            last_write.check(database, head)
    damage += [f": {caught.cause}"] if caught.cause else []
    rows, scan_damage = _scan(database) if file_format else ({}, "")
    first, last = (head.first, head.last) if head else (min(rows, default=1), max(rows, default=0))
    # A damaged page of the index ends the scan, but the rows beyond it can still be looked up.
    for number in range(first, last + 1)[: len(rows) + _MAX_LOOKUPS]:
        if number not in rows:
            with CatchDamage():
                rows[number] = read_row(database, number)
    if strays := [each for each, row in rows.items() if head and not _belongs(row, head)]:
        damage.append(f": segment {strays[0]} does not belong in it")
    for number in strays:
        del rows[number]
    rows = dict(sorted(rows.items()))
    # Either of two that do not join may be the one that was changed.
    unjoined = {row.number for pair in pairwise(rows.values()) if not _join(*pair) for row in pair}
    rows = {number: row for number, row in rows.items() if number not in unjoined}
    for before, after in pairwise([first - 1, *rows, last + 1]):
        if after - before > 1:
            is_unjoined = any(before < number < after for number in unjoined)
            why = "the chain of seals breaks there" if is_unjoined else "missing from the index, or changed"
            damage.append(f"{_between(rows.get(before), rows.get(after))}: {_named(before, after)}: {why}")
    ends = (rows[min(rows)], rows[max(rows)]) if rows else None
    return SegmentIndex(head, rows, damage or [f": {scan_damage}"] * bool(scan_damage), ends)


def read_part_of_index(
    database: sqlite3.Connection, file_format: int, last_write: LastWrite | None, from_us: int, to_us: int
) -> SegmentIndex | None:
    """The rows in a span of time and beside it. None if anything is amiss, which `read_index` then names."""
    with CatchDamage():
        head = current_head(database, file_format)
        if last_write:
            last_write.check(database, head)
        ends = read_row(database, head.first), read_row(database, head.last)
        # Where the clock was never set back, these are the first and last in the span, or beside a gap.
        edges = [
            (database.execute(query, [time_us]).fetchone() or [default])[0]
            for query, time_us, default in (
                ("SELECT number FROM stretches WHERE end_us >= ? ORDER BY number", from_us, head.last),
                ("SELECT number FROM stretches WHERE begin_us <= ? ORDER BY number DESC", to_us, head.first),
            )
        ]
        numbers = range(max(head.first, min(edges) - 1), min(head.last, max(edges) + 1) + 1)
        query = "SELECT * FROM stretches WHERE number BETWEEN ? AND ? ORDER BY number"
        rows = [checked_row(fields) for fields in database.execute(query, [numbers[0], numbers[-1]])]
        is_whole = len(rows) == len(numbers) and [row.number for row in rows] == list(numbers)
        if is_whole and all(_belongs(row, head) for row in rows) and all(starmap(_join, pairwise(rows))):
            return SegmentIndex(head, {row.number: row for row in rows}, [], ends)
    return None


def _scan(database: sqlite3.Connection) -> tuple[dict[int, SegmentRow], str]:
    rows, cause = {}, ""
    for order in ("ASC", "DESC"):
        with CatchDamage() as whole, closing(database.cursor()) as found:
            for fields in found.execute(f"SELECT * FROM stretches ORDER BY number {order}"):
                with CatchDamage() as one:
                    rows[fields[0]] = checked_row(fields)
                cause = cause or (one.cause and f"segment {fields[0]}: {one.cause}")
        if not whole.cause:
            break
        cause = f"its index of segments: {whole.cause}"
    return rows, cause


def _belongs(row: SegmentRow, head: Head) -> bool:
    if row.number == head.first_sealed and row.previous != head.record_id:
        return False
    return head.first <= row.number <= head.last and row.is_format_1 == (row.number < head.first_sealed)


def _join(earlier: SegmentRow, later: SegmentRow) -> bool:
    return earlier.is_format_1 or later.number != earlier.number + 1 or later.previous == earlier.seal


def _between(before: SegmentRow | None, after: SegmentRow | None) -> str:
    since = format_time(before.end_us) if before else "its beginning"
    return f" from {since} to {format_time(after.begin_us) if after else 'its end'}"


def _named(before: int, after: int) -> str:
    return f"segment {before + 1}" if after - before == 2 else f"segments {before + 1} to {after - 1}"
