"""Which alarm came first, among those that come together."""

from typing import Literal

from wayside.files.quantities import SECOND_US

QUIET_US = 30 * SECOND_US  # a burst ends when no new alarm has joined it for this long
# Alarms of one scan have no order, so several may be tied for first.
FirstOut = Literal["", "first", "tied"]


class Bursts:
    """Follows alarms as they are raised. One that comes alone is first of nothing, and gets no mark."""

    def __init__(self) -> None:
        self._members: set[str] = set()
        self._first: list[str] = []
        self._began_us = self._joined_us = 0

    def begin_unordered(self, name: str, scan_us: int) -> None:
        """A burst that holds an alarm which came at an unknown time, so that none of it is first."""
        self._members, self._first = {name}, []
        self._began_us, self._joined_us = -1, scan_us

    def raised(self, name: str, scan_us: int) -> tuple[FirstOut, list[str]]:
        """A mark, and the alarms that get it with this. A repeat does not keep a burst going."""
        if not self._members or not 0 <= scan_us - self._joined_us <= QUIET_US:
            self._members, self._first, self._began_us = set(), [], scan_us
        is_new = name not in self._members
        if is_new:
            self._members.add(name)
            self._joined_us = scan_us
            if scan_us == self._began_us:
                self._first.append(name)
        mark: FirstOut = "tied" if len(self._first) > 1 else "first"
        if is_new and len(self._members) == 2:
            return mark, self._first.copy()
        is_first = scan_us == self._began_us if is_new else name in self._first
        return mark, [name] if is_first and len(self._members) > 1 else []
