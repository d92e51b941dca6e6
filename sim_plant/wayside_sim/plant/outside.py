"""Runs equipment from another package, so that its bugs stop only that equipment."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum

from wayside.discovery import PLUGIN_ERRORS, Plugin
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import Part
from wayside_sim.plant.train import Traffic

_PLAIN, _MANY = (int, float, str, Enum), (list, tuple, set, dict, deque)


class OutsideEquipment(Part):
    """Stands in the plant for a plug-in's equipment, with a checked copy of its facts and figures."""

    def __init__(
        self, plan: EquipmentPlan, plant: Traffic, plugin: Plugin, report: Callable[[str], None]
    ) -> None:
        super().__init__(plan.name)
        self._plugin, self._report = plugin, report
        self._equipment: Part | None = None  # None once it has raised
        self.FACTS, self.FIGURES = plan.PART.FACTS, plan.PART.FIGURES
        self.WATCHES_TRAINS = plan.PART.WATCHES_TRAINS
        self._shown = dict.fromkeys(self.FACTS + self.FIGURES, 0.0)
        with self._contained():
            self._equipment = plan.PART(plan, plant)

    def __getattr__(self, name: str) -> float:
        if name in vars(self).get("_shown", ()):
            return self._shown[name]
        raise AttributeError(name)

    def connect(self) -> None:
        if self._equipment:
            with self._contained():
                self._equipment.connect()

    def update(self, now_us: int) -> int:
        if equipment := self._equipment:
            with self._contained():
                equipment.faults = self.faults
                due_us = equipment.update(now_us)
                if not isinstance(due_us, int) or due_us <= now_us:
                    raise ValueError(f"update({now_us}) returned {due_us!r}, not a later time or NEVER")
                self._shown |= {name: bool(getattr(equipment, name)) for name in self.FACTS}
                self._shown |= {name: float(getattr(equipment, name)) for name in self.FIGURES}
                return min(due_us, NEVER)
        return NEVER

    def memory(self) -> dict[str, object]:
        """Its plain attributes, and the size of each collection, so that a sweep can tell two runs apart."""
        attributes = getattr(self._equipment, "__dict__", {}).items()
        return {
            name: value if isinstance(value, _PLAIN) else len(value) if isinstance(value, _MANY) else None
            for name, value in attributes
            if name not in ("name", "faults", "due_us")
        }

    @contextmanager
    def _contained(self) -> Iterator[None]:
        try:
            yield
        except PLUGIN_ERRORS as error:
            self._equipment = None
            self._report(self._plugin.failure(error, f"failed in {self.name}"))
