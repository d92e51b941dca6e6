"""Checks a whole record, gives its digest, and compares it with one that was noted earlier."""

from dataclasses import dataclass
from enum import StrEnum

from wayside.record.digest import Digest, last_event, point_hash, point_time_us, unsealed_hash
from wayside.record.reading import Record
from wayside.record.seals import NO_ID
from wayside.record.usage import Usage


class Verdict(StrEnum):
    """What has become of all that a noted digest covered."""

    HELD = "held"  # as much of it as has not been dropped by age
    DROPPED = "dropped"
    PARTLY_DROPPED = "partly dropped"  # its part of format 1, which can be compared only whole
    CHANGED = "changed"
    DAMAGED = "damaged"
    OTHER_RECORD = "other record"


@dataclass
class Verification:
    """What was found. The damage is in the record's `damage`."""

    segments: int = 0  # that passed
    unsealed: int = 0  # those of them that are of format 1
    unsealed_end_us: int | None = None
    digest: Digest | None = None  # None if anything is damaged
    digest_us: int | None = None
    verdict: Verdict | None = None
    noted_us: int | None = None  # the time of the noted digest's point, if it is as it was


def verify(record: Record, noted: Digest | None, usage: Usage | None = None) -> Verification:
    """Each sound segment is also added to `usage`."""
    found, head = Verification(), record.head
    record.check_structure()
    first = head.first if head else 0  # which moves on if the controller drops segments meanwhile
    unsealed, passed = "", set()
    then: Digest | None = None  # the digest that the record now gives at the noted point
    for row in record.rows.values():
        if (loaded := record.load(row)) is None:
            if record.was_dropped(row):
                first, unsealed = row.number + 1, ""
            continue
        stored, cursor = loaded
        passed.add(row.number)
        if usage:
            usage.add(stored, cursor)
        record_id = head.record_id if head and not row.is_format_1 else NO_ID
        before = (first if unsealed else 0), unsealed
        if noted and row.number == noted.segment:
            point = noted.entries, noted.bursts
            then = Digest(record_id, row.number, *point, point_hash(*loaded, *point), *before)
            found.noted_us = point_time_us(cursor, noted.entries) if then[:5] == noted[:5] else None
        if row.number == next(reversed(record.rows)) and not record.damage:
            point = last_event(*loaded)
            found.digest = Digest(record_id, row.number, *point, point_hash(*loaded, *point), *before)
            found.digest_us = point_time_us(cursor, point[0])
        if row.is_format_1:
            unsealed = unsealed_hash(unsealed, stored)
            found.unsealed, found.unsealed_end_us = found.unsealed + 1, stored.row.end_us
    found.segments = len(passed)
    if noted:
        found.verdict = _verdict(record, noted, then, first, passed)
    return found


def _verdict(record: Record, noted: Digest, then: Digest | None, first: int, passed: set[int]) -> Verdict:
    head = record.head
    if head is None:
        return Verdict.DAMAGED
    if noted.record_id != (NO_ID if noted.segment < head.first_sealed else head.record_id):
        return Verdict.CHANGED if noted.record_id == head.record_id else Verdict.OTHER_RECORD
    if noted.segment < first:
        return Verdict.DROPPED
    if not all(number in passed for number in range(first, noted.segment + 1)):
        return Verdict.DAMAGED if record.damage else Verdict.CHANGED
    if then is None or then[:5] != noted[:5]:
        return Verdict.CHANGED
    if then.unsealed_hash and noted.unsealed_hash and first > noted.first_unsealed:
        return Verdict.PARTLY_DROPPED
    is_held = then == noted or (not then.unsealed_hash and first > noted.first_unsealed)
    return Verdict.HELD if is_held else Verdict.CHANGED
