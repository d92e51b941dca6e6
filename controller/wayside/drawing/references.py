"""Where each signal is set and read, as a circuit plan gives it under its contacts and in its index."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from wayside.drawing.rungs import RungRenderer
from wayside.files.names import block_of
from wayside.logic.program import SIGNAL_ROLES, Role, Rung, Slot


class References:
    """The cross-references of one drawing. Rungs are numbered from 1, through the whole ladder."""

    def __init__(self, renderer: RungRenderer, drawn: Mapping[int, Rung], has_sheets: bool) -> None:
        self._program, self._drawn, self._has_sheets = renderer.program, drawn, has_sheets
        self.sheet_of: dict[int, int] = {}  # by rung; known once the rungs are laid out
        self._set_by = dict(_setting_rungs(renderer))
        self._outputs = {slot.index for slot in self._program.outputs}
        self._setpoints = {each.name.casefold() for each in self._program.setpoints}
        self._read_by: defaultdict[int, list[int]] = defaultdict(list)
        for number, rung in drawn.items():
            for slot in self.read_by(rung):
                self._read_by[slot.index].append(number)

    def read_by(self, rung: Rung) -> list[Slot]:
        slots = (self._program.slots[index] for index in dict.fromkeys(each.slot for each in rung.contacts))
        return [slot for slot in slots if slot.role in SIGNAL_ROLES]

    def source(self, slot: int) -> str:
        """Where it is set. Before the rungs are laid out, a text that is at least as long."""
        if slot in self._set_by:
            return self._place(self._set_by[slot])
        given = self._program.slots[slot]
        return "setpoint" if given.key.casefold() in self._setpoints else given.role.value

    def index(self) -> Iterator[tuple[str, str, str]]:
        """Each signal's name, where it is set and where it is read. A block's has only what it uses."""
        is_whole = len(self._drawn) == len(self._program.rungs)
        slots = [
            slot
            for slot in self._program.signals
            if is_whole or slot.index in self._read_by or self._set_by.get(slot.index) in self._drawn
        ]
        for slot in sorted(slots, key=lambda each: _in_counting_order(each.key)):
            readers = ["output"] * (slot.index in self._outputs)
            readers += map(self._place, self._read_by.get(slot.index, ()))
            yield slot.key, self.source(slot.index), " ".join(readers)

    def _place(self, rung: int) -> str:
        if rung not in self._drawn:
            return f"({rung})"
        if not self._has_sheets:
            return f"#{rung}"
        return f"{self.sheet_of.get(rung, 10 * len(self._drawn))}/{rung}"


def _setting_rungs(renderer: RungRenderer) -> Iterator[tuple[int, int]]:
    """Slots with their rungs. A block's own rungs follow it, so a later pair is the more exact."""
    program, blocks = renderer.program, {}
    for number, rung in enumerate(program.rungs, 1):
        if rung.kind == "block":
            blocks[rung.name] = number
            yield from ((slot, number) for slot in rung.outputs)
        elif (slot := renderer.slot_of(rung)) is not None:
            yield slot, number
    for port in program.signals:
        if port.role is Role.PORT and block_of(port.key) in blocks:
            yield port.index, blocks[block_of(port.key)]


def _in_counting_order(name: str) -> list[tuple[str, int, str]]:
    """So that P2 comes before P10."""
    parts = re.findall(r"([^0-9]*)0*([0-9]*)", name.casefold())
    return [(letters, len(digits), digits) for letters, digits in parts]
