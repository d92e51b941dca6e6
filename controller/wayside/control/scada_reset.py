"""SYS.RESET, by which SCADA leaves the fault state. Only a change from 0 to 1 counts."""

from wayside.control.declined import Declined
from wayside.control.status import State, Status
from wayside.logic.status import RESET

_MAX_WRITERS = 1000


class ScadaReset:
    """Each writer is followed by itself, so one master's 0 does not make another's held 1 count again."""

    def __init__(self, status: Status) -> None:
        self._status = status
        self._holders: set[str] = set()
        self._released: set[str] = set()  # who has written 0 before the first scan

    def write(self, level: bool, by: str, state: State) -> bool:
        """Whether to reset. Raises Declined."""
        is_fault, is_start = state is State.FAULT, not self._status["SYS.SCANS"]
        # A master may have held its 1 through the restart, and the fault of a start must not pass unseen.
        may_be_held = by in self._holders or (is_start and by not in self._released)
        if not level:
            self._holders.discard(by)
            if is_start and len(self._released) < _MAX_WRITERS:
                self._released.add(by)
        elif may_be_held and is_fault:
            raise Declined(f"{RESET.name} may still be 1 from an earlier write: write 0, then 1")
        elif len(self._holders) < _MAX_WRITERS:
            self._holders.add(by)
        elif is_fault:
            raise Declined(f"{_MAX_WRITERS} writers hold {RESET.name} at 1")
        self._status[RESET.name] = bool(self._holders)
        return level and is_fault
