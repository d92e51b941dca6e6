"""What an operator is told of an alarm, and may do with it. None of it reaches the logic or its checksum."""

from enum import StrEnum
from typing import NamedTuple

from wayside.files.quantities import HOUR_US

DEFAULT_SHELVE_LIMIT_US, MAX_SHELVE_LIMIT_US = 24 * HOUR_US, 7 * 24 * HOUR_US


class Priority(StrEnum):
    """How soon somebody must act."""

    LOW = "low"
    MEDIUM = "medium"
    HIGH = "high"
    CRITICAL = "critical"

    @property
    def rank(self) -> int:
        """1 for low to 4 for critical."""
        return _RANKS[self]


_RANKS = {priority: rank for rank, priority in enumerate(Priority, 1)}


class AlarmSettings(NamedTuple):
    """As a ladder, a map or the controller's own table gives them. None is what was left out."""

    priority: Priority | None = None
    help: str | None = None
    shelve_limit_us: int | None = None  # 0 forbids shelving

    def over(self, base: "AlarmSettings") -> "AlarmSettings":
        return base._replace(**{name: given for name, given in self._asdict().items() if given is not None})
