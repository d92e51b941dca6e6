"""The text of one LLVM function while it is being written."""

import struct
from enum import IntEnum

from wayside.engine.memory import RungFault
from wayside.engine.native.layout import MemoryLayout
from wayside.logic.arithmetic import cause_of, not_finite, outside_domain, overflow

ALWAYS = "true"
PARAMETERS = "ptr %m, i64 %now, i64 %dt"
_MAX_BLOCK_LINES = 2000
# Some processors make a load wait for a store to the byte beside it, so stores are made in batches.
_STORES_PER_BATCH = 16
_UNLIKELY = '!prof !{!"branch_weights", i32 1, i32 9999}'


class FaultCause(IntEnum):
    """Why a rung faulted. A function returns 0, or 8 times the rung's index plus one of these."""

    DIVISION = 1
    OVERFLOW = 2
    NOT_FINITE = 3
    DOMAIN = 4


def decode_fault(code: int) -> RungFault:
    """The fault that the Python engine would raise, for a function's result."""
    rung, cause = divmod(code, 8)
    try:
        if cause == FaultCause.DIVISION:
            raise ZeroDivisionError
        if cause == FaultCause.OVERFLOW:
            overflow()
        if cause == FaultCause.DOMAIN:
            outside_domain()
        not_finite()
    except ArithmeticError as error:
        return RungFault(rung, cause_of(error))


def real_literal(number: float) -> str:
    return f"0x{struct.pack('>d', number).hex()}"


class LlvmFunction:
    """One function being written. A bool is a byte of 0 or 1; only a condition is a single bit."""

    def __init__(self, name: str, layout: MemoryLayout) -> None:
        self._layout = layout
        self._lines = [f"define i64 @{name}({PARAMETERS}) nounwind {{"]
        self._exits: dict[int, str] = {}
        self._pending_stores: dict[int, str] = {}
        self._block_start = self.rung = 0
        self.error_label: str | None = None  # where a fault goes, if not out of the function

    def text(self, result: str = "0") -> str:
        self.flush_stores()
        exits = [f"{label}: ret i64 {code}" for code, label in self._exits.items()]
        return "\n".join([*self._lines, f"ret i64 {result}", *exits, "}"])

    def emit(self, instruction: str) -> None:
        self._lines.append(instruction)

    def let(self, instruction: str) -> str:
        """Emits an instruction, and gives the name of its result."""
        name = f"%v{len(self._lines)}"
        self._lines.append(f"{name} = {instruction}")
        return name

    def label(self, purpose: str) -> str:
        return f"{purpose}{len(self._lines)}"

    def load(self, slot: int) -> str:
        """The load is volatile, or LLVM would search at length for a better order and find none."""
        if slot in self._pending_stores:
            return self._pending_stores[slot]
        if len(self._lines) > self._block_start + _MAX_BLOCK_LINES:
            # LLVM's time is quadratic in a block's length, so end it with a branch that is never taken.
            self.fault_if(ALWAYS, self.let("icmp slt i64 %dt, 0"), FaultCause.OVERFLOW)
        return self.let(f"load volatile {self._layout.kinds[slot].llvm_type}, ptr {self._address(slot)}")

    def store(self, slot: int, value: str) -> None:
        self._pending_stores[slot] = value
        if len(self._pending_stores) == _STORES_PER_BATCH:
            self.flush_stores()

    def flush_stores(self) -> None:
        """Emits the pending stores. Needed wherever control flow splits and joins again."""
        for slot, value in self._pending_stores.items():
            type = self._layout.kinds[slot].llvm_type
            self.emit(f"store volatile {type} {value}, ptr {self._address(slot)}")
        self._pending_stores.clear()

    def jump(self, target: str, next_block: str) -> None:
        self.flush_stores()
        self.emit(f"br label %{target}\n{next_block}:")

    def bit(self, byte: str) -> str:
        return self.let(f"icmp ne i8 {byte}, 0")

    def byte(self, bit: str) -> str:
        return self.let(f"zext i1 {bit} to i8")

    def both(self, bit: str, other: str) -> str:
        return other if bit == ALWAYS else self.let(f"and i1 {bit}, {other}")

    def select(self, bit: str, type: str, chosen: str, otherwise: str) -> str:
        return self.let(f"select i1 {bit}, {type} {chosen}, {type} {otherwise}, !unpredictable !{{}}")

    def fault_if(self, reached: str, wrong: str, cause: FaultCause) -> None:
        if not self.error_label:
            self.flush_stores()  # the panel shows the slots as far as a faulted scan got
        code = 8 * self.rung + cause
        target = self.error_label or self._exits.setdefault(code, f"fault{code}")
        condition, ok = self.both(reached, wrong), self.label("ok")
        self.emit(f"br i1 {condition}, label %{target}, label %{ok}, {_UNLIKELY}")
        self.emit(f"{ok}:")
        self._block_start = len(self._lines)

    def _address(self, slot: int) -> str:
        return self.let(f"getelementptr i8, ptr %m, i64 {self._layout.offsets[slot]}")
