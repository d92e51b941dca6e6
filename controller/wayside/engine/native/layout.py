"""Where each slot lies in the bytes that machine code works on."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

from wayside.files.values import Type
from wayside.logic.operators import MIN_INT
from wayside.logic.program import Program, Role, Slot

STOPPED = MIN_INT  # a clock that is not running
WORD = 8


class Kind(Enum):
    """Slots of one kind lie together, in the order of their indices."""

    REAL = "d", WORD
    INT = "q", WORD
    CLOCK = "q", WORD, "stoppable"
    BOOL = "?", 1
    ARRAY = "", 0  # only Python blocks read one, so it stays a Python object

    def __init__(self, code: Any, size: int, *_: str) -> None:
        self.code, self.size = code, size


_KINDS = {
    Type.BOOL: Kind.BOOL,
    Type.INT: Kind.INT,
    Type.DURATION: Kind.INT,
    Type.REAL: Kind.REAL,
    Type.ARRAY: Kind.ARRAY,
}


def kind_of(slot: Slot) -> Kind:
    return Kind.CLOCK if slot.role is Role.CLOCK else _KINDS[slot.type]


@dataclass(frozen=True)
class Section:
    kind: Kind
    start: int
    slots: list[int]

    @property
    def end(self) -> int:
        return self.start + len(self.slots) * self.kind.size


class Layout:
    def __init__(self, program: Program) -> None:
        self.kinds = [kind_of(slot) for slot in program.slots]
        self.cells = [0] * len(self.kinds)  # each slot's place within its section
        self.offsets = self.cells.copy()
        self.sections: dict[Kind, Section] = {}
        start = 0
        for kind in Kind:
            slots = [slot for slot, each in enumerate(self.kinds) if each is kind]
            for cell, slot in enumerate(slots):
                self.cells[slot], self.offsets[slot] = cell, start + cell * kind.size
            self.sections[kind] = section = Section(kind, start, slots)
            start = section.end
        self.size = start + -start % WORD
