"""Notices retained coils that change so often that storing them would wear out a flash card."""

from collections import Counter

from wayside.control.alarms import AlarmList
from wayside.files.names import name_list

ALARM = "SYS.RETAINED_WEAR"
_MINUTE_US = 60_000_000
_MAX_CHANGES = 60  # of one coil, in a minute
_MAX_WRITES = 300  # in a minute; numbers alone cause 120 at most


class WearWatch:
    """Counts minute by minute. Its alarm comes as soon as a limit is passed, and ends with a calm minute."""

    def __init__(self, coil_changes: Counter[str], alarms: AlarmList) -> None:
        self._changes, self._alarms = coil_changes, alarms
        self._writes, self._ends_us, self._alarmed = 0, 0, False

    def count_write(self) -> None:
        self._writes += 1
        if self._alarmed or self._writes <= _MAX_CHANGES:
            return
        busiest = self._changes.most_common(3)
        chattering = [name for name, changes in busiest if changes > _MAX_CHANGES]
        if chattering or self._writes > _MAX_WRITES:
            self._alarmed, names = True, name_list(chattering or [name for name, _ in busiest])
            self._alarms.set(ALARM, f"retained coils change so often that they wear the disk: {names}")

    def check(self, link_us: int) -> None:
        if link_us >= self._ends_us:
            if not self._alarmed:
                self._alarms.set(ALARM, "")
            self._changes.clear()
            self._writes, self._ends_us, self._alarmed = 0, link_us + _MINUTE_US, False
