"""Acknowledging alarms, all or some, and what that does to those that latch.

The logic has one line for it, SYS.ACKNOWLEDGE, and its proofs know no other way for a latch to drop. So a
latch drops alone only if no rung, claim or output reads it. Any other waits for that line, which is given
once no latched alarm is left unacknowledged.
"""

from collections.abc import Mapping

from wayside.control.alarms import AlarmEntry, AlarmList
from wayside.control.declined import Declined
from wayside.control.wired_logic import WiredLogic
from wayside.files.values import Value


class Acknowledgements:
    """Takes acknowledgements between scans, and tells the next scan of them."""

    def __init__(self, alarms: AlarmList) -> None:
        self._alarms = alarms
        self._all = False
        self._latched: set[str] = set()  # acknowledged since the last scan
        self._waiting: set[str] = set()  # for SYS.ACKNOWLEDGE
        self.due = False  # the next scan has something to see

    def of_all(self, by: str = "", up_to: int | None = None) -> None:
        """`up_to` is the newest occurrence that was seen. A later one stays unacknowledged."""
        standing = [each for each in self._alarms.listed if each.stands]
        if up_to is not None and any(each.occurrence > up_to for each in standing):
            self._take([each for each in standing if each.occurrence <= up_to], by)
        else:
            self._alarms.acknowledge(by=by)
            self._all = self.due = True

    def of_one(self, name: str, occurrence: int | None, by: str) -> None:
        """Raises Declined."""
        alarm = self._alarms.find(name, occurrence)
        if not alarm.stands:
            raise Declined(f"{alarm.name} is not raised")
        self._take([alarm], by)

    def _take(self, alarms: list[AlarmEntry], by: str) -> None:
        self._alarms.acknowledge(alarms, by)
        self._latched.update(each.name for each in alarms if each.latches and each.active)
        self.due = True

    def forget(self) -> None:
        """At a cold start."""
        self._all = self.due = False
        self._latched, self._waiting = set(), set()

    def take(self, logic: WiredLogic) -> tuple[bool, list[int]]:
        """For the scan that is about to begin: SYS.ACKNOWLEDGE, and the slots that may drop alone."""
        if not self.due:
            return False, []
        alone = {each.name: slot for slot, each in logic.alarms.items() if each.drops_alone}
        slots = [alone[name] for name in self._latched if name in alone]
        standing = [each for each in self._alarms.listed if each.latches and each.active]
        self._waiting = (self._waiting | self._latched - alone.keys()) & {each.name for each in standing}
        is_given = self._all or (bool(self._waiting) and all(each.acknowledged for each in standing))
        self._all, self.due, self._latched = False, False, set()
        if is_given:
            self._waiting.clear()
        return is_given, [] if is_given else slots


def drop_latches(logic: WiredLogic, slots: list[int], now_us: int, forced: Mapping[str, Value]) -> bool:
    """Drops those whose cause has gone, which a trial of the coming scan shows. True if there were any."""
    engine = logic.engine
    before = engine.save()
    for slot in slots:
        engine.write(slot, False)
    gone = [] if logic.scan(now_us, forced) else [slot for slot in slots if not engine.read(slot)]
    engine.restore(before)
    for slot in gone:
        engine.write(slot, False)
    return bool(gone)
