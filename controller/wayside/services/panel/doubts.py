"""What the page says of an output that a lost device keeps from following the logic."""

from collections.abc import Mapping
from typing import Any

from wayside.files.values import LABEL, format_value
from wayside.logic.program import Slot
from wayside.services.lost_outputs import lost_outputs
from wayside.services.mirror import Mirror
from wayside.site.bindings import LEAVE

Json = dict[str, Any]


class Doubts:
    """Those of the last cycle. Each is the `word` to show in place of a value, and a `note`."""

    def __init__(self, mirror: Mirror, units: Mapping[str, str]) -> None:
        self._mirror, self._units = mirror, units
        self._lost = lost_outputs(mirror.site, mirror.cycle) if mirror.live else {}

    def of_signal(self, slot: Slot) -> Json | None:
        if (lost := self._lost.get(slot.key.casefold())) is None:
            return None
        value, unit = self._mirror.signals.image[slot.index], self._units.get(slot.key, "")
        wanted = f"The logic wants it {'' if isinstance(value, bool) else 'at '}"
        wanted += format_value(value, slot.type, LABEL, unit)
        if lost.safe is None or lost.safe is LEAVE:
            return {"word": "unknown", "note": f"Not known, since {lost.cause}. {wanted}."}
        note = f"Held safe ({format_value(lost.safe, slot.type, LABEL, unit)}), since {lost.cause}."
        return {"word": "held safe", "note": note if value == lost.safe else f"{note} {wanted}."}

    def of_rung(self, index: int) -> list[Json]:
        """Those of the signals that it sets."""
        program = self._mirror.site.program
        if not self._lost or index >= len(program.rungs):
            return []
        rung = program.rungs[index]
        own = program.signal(rung.name) if rung.kind in ("coil", "register", "alarm") else None
        slots = [own] if own else [program.slots[each] for each in rung.outputs]
        return [doubt | {"slot": it.index, "name": it.key} for it in slots if (doubt := self.of_signal(it))]

    def added_to(self, reason: Json) -> Json:
        """An answer of `why`."""
        slot = self._mirror.site.program.signal(reason["signal"]) if self._lost else None
        if slot is None:
            return reason
        return reason | {"doubt": self.of_signal(slot), "causes": list(map(self.added_to, reason["causes"]))}
