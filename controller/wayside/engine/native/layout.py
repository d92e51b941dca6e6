"""Where each slot lies in the bytes that machine code works on."""

import struct
from enum import Enum
from typing import Any

from wayside.files.values import Type
from wayside.logic.arithmetic import MIN_INT
from wayside.logic.program import Program, Role, Slot

STOPPED = MIN_INT  # the value of a clock that is not running
LLVM_TYPES = {Type.BOOL: "i8", Type.INT: "i64", Type.DURATION: "i64", Type.REAL: "double"}
_WORD_BYTES = 8


class SlotKind(Enum):
    """How a slot is stored. Each kind has a section of memory, and the sections follow in this order."""

    REAL = "d", Type.REAL
    INT = "q", Type.INT
    CLOCK = "q", Type.DURATION
    BOOL = "?", Type.BOOL
    ARRAY = "", Type.ARRAY  # only Python blocks read one, so it stays a Python object

    def __init__(self, format: Any, type: Type) -> None:
        self.format, self.size, self.llvm_type = format, struct.calcsize(format), LLVM_TYPES.get(type)


_KINDS = {kind.value[1]: kind for kind in SlotKind} | {Type.DURATION: SlotKind.INT}


def _kind_of(slot: Slot) -> SlotKind:
    return SlotKind.CLOCK if slot.role is Role.CLOCK else _KINDS[slot.type]


class MemoryLayout:
    """The kind and the position of every slot of a program."""

    def __init__(self, program: Program) -> None:
        self.kinds = list(map(_kind_of, program.slots))
        self.positions = [0] * len(self.kinds)  # each slot's index within its section
        self.offsets = self.positions.copy()  # in bytes, from the start of memory
        self.slots: dict[SlotKind, list[int]] = {}
        self.sections: dict[SlotKind, slice] = {}
        end = 0
        for kind in SlotKind:
            self.slots[kind] = slots = [slot for slot, each in enumerate(self.kinds) if each is kind]
            start, end = end, end + len(slots) * kind.size
            self.sections[kind] = slice(start, end)
            for position, slot in enumerate(slots):
                self.positions[slot], self.offsets[slot] = position, start + position * kind.size
        self.size = end + -end % _WORD_BYTES
