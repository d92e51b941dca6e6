"""What takes the room in a stored record."""

from collections import Counter
from typing import Any

from wayside.record.cursor import Cursor
from wayside.record.growth import DAY_US, LEAST_MEASURED_US
from wayside.record.reading import Record
from wayside.record.stored_segment import StoredSegment

_MAX_NAMED = 10
_TIMES = "(the scans' times)"


class Usage:
    """Adds segments up. A page is compressed whole, so its bytes are shared out by the length of its text."""

    def __init__(self, record: Record) -> None:
        self._record, self._recorded_us = record, 0
        self._bytes: Counter[str] = Counter()
        self._bands: dict[str, float] = {}

    def add(self, stored: StoredSegment, cursor: Cursor) -> None:
        self._recorded_us += stored.row.end_us - stored.row.begin_us
        self._bands = cursor.recorded.bands
        by_slot, lengths, slots = Counter[int](), Counter[str](), cursor.recorded.slots
        for kind, first, *parts in cursor.entries:
            if kind == "note":
                lengths[parts[0]] += len(parts[1])
            elif kind in ("scans", "exact", "failed"):
                changes = parts[1] if kind == "scans" else parts[0]
                lengths[_TIMES] += 0 if changes else len(f"{first},{parts[0]},")
                for slot, value in zip(changes[::2], changes[1::2], strict=True):
                    by_slot[slot] += len(f"{slot},{value},")
        for slot, length in by_slot.items():
            lengths[slots[slot].key.partition(":")[0]] += length  # a hidden slot counts for its signal
        page_bytes, total = sum(map(len, stored.pages)), lengths.total()
        for name, length in (+lengths).items():
            self._bytes[name] += page_bytes * length // total
        for _, slot, samples in stored.bursts:
            self._bytes[slots[slot].key] += len(samples)

    def as_json(self) -> dict[str, Any]:
        """`deadband` is that of the newest segment."""
        used_bytes, recorded_us, total = self._record.used_bytes(), self._recorded_us, self._bytes.total()
        # The logic's texts and the empty tables are there once, however long it runs.
        grown_bytes = max(total, used_bytes - self._record.fixed_bytes())
        return {
            "bytes": used_bytes,
            "recorded_us": recorded_us,
            "bytes_per_day": grown_bytes * DAY_US / recorded_us if recorded_us >= LEAST_MEASURED_US else None,
            "costliest": [
                {"signal": name, "share": count / total, "deadband": self._bands.get(name)}
                for name, count in (+self._bytes).most_common(_MAX_NAMED)
            ],
        }
