"""What a judge is, and what it hands in."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, Self

from wayside_sim.plant.railway import Plant


class Reading(NamedTuple):
    name: str  # the judge's, then what was judged: warning_time.road.T1
    value: float
    at_us: int
    violation: str  # what was wrong, if anything


def falls_under(name: str, heading: str) -> bool:
    """Whether warning_time.road.T1 is meant by warning_time, warning_time.road or itself."""
    return f"{name}.".casefold().startswith(f"{heading}.".casefold())


@dataclass
class Findings:
    readings: list[Reading] = field(default_factory=list)

    @property
    def violations(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.violation]

    def under(self, heading: str) -> list[Reading]:
        return [reading for reading in self.readings if falls_under(reading.name, heading)]


class Judge:
    NAME: ClassVar[str]
    ABOUT: ClassVar[str]
    UNIT: ClassVar[str] = "s"  # of its readings; with any other, a scenario gives its bounds as plain numbers

    def __init__(self, subject: str, findings: Findings) -> None:
        self._name, self._findings = f"{self.NAME}.{subject}", findings

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        """One judge for each thing in the plant that it can judge."""
        raise NotImplementedError

    @staticmethod
    def badness(value: float) -> float:
        """The worst of several readings is the one for which this is greatest."""
        return value

    def observe(self, now_us: int) -> None:
        """Called after every event in the plant. Nothing changes between two calls."""
        raise NotImplementedError

    def finish(self, now_us: int) -> None:
        """Closes whatever is still being timed."""

    def record(self, value: float, now_us: int, violation: str = "", of: str = "") -> None:
        name = f"{self._name}.{of}" if of else self._name
        self._findings.readings.append(Reading(name, value, now_us, violation))
