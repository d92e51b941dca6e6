"""What everything in the plant has in common, trains and equipment alike."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from wayside.files.kinds import Kind

if TYPE_CHECKING:
    from wayside_sim.plant.railway import Plant


@dataclass(frozen=True)
class Fault:
    about: str
    value: Kind[Any] | None = None  # of what a scenario must give with it


class Part:
    """The plant calls `update` when the time that it last returned has come, and when the part is woken.

    A part is woken by a fault or a repair, by a change of a wire that it obeys and, if it WATCHES_TRAINS,
    whenever a train comes, goes, enters or leaves a track, or changes its acceleration or its shunt.
    """

    FAULTS: ClassVar[dict[str, Fault]] = {}
    # Attributes that a scenario may read, as NAME.fact. They may change only in `update`.
    FACTS: ClassVar[tuple[str, ...]] = ()
    FIGURES: ClassVar[tuple[str, ...]] = ()  # the same, for numbers
    WATCHES_TRAINS: ClassVar[bool] = False

    def __init__(self, name: str, plant: "Plant") -> None:
        self.name, self.plant = name, plant
        self.faults: dict[str, Any] = {}
        self.due_us = plant.now_us

    def connect(self) -> None:
        """Finds the other parts that it needs, once all exist."""

    def update(self, now_us: int) -> int:
        """Brings the part up to now. Gives the next moment at which it may change unprompted, or NEVER."""
        raise NotImplementedError
