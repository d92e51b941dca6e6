"""SYS.RESET, by which SCADA leaves the fault state. Only a change from 0 to 1 counts."""

from wayside.control.declined import Declined
from wayside.control.status import State, Status
from wayside.logic.status import RESET

_MAX_HOLDERS = 1000


class ScadaReset:
    """Each writer is followed by itself, so one master's 0 does not make another's held 1 count again."""

    def __init__(self, status: Status) -> None:
        self._status = status
        self._holders: set[str] = set()

    def write(self, level: bool, by: str, state: State) -> bool:
        """Whether to reset. Raises Declined."""
        is_fault = state is State.FAULT
        if not level:
            self._holders.discard(by)
        elif by in self._holders and is_fault:
            raise Declined(f"{RESET.name} is still 1 from an earlier write: write 0, then 1")
        elif len(self._holders) < _MAX_HOLDERS:
            self._holders.add(by)
        elif is_fault:
            raise Declined(f"{_MAX_HOLDERS} writers hold {RESET.name} at 1")
        self._status[RESET.name] = bool(self._holders)
        return level and is_fault
