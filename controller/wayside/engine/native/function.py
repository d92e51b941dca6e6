"""The text of one LLVM function while it is being written."""

from collections.abc import Callable
from enum import IntEnum
from typing import NoReturn

from wayside.engine.native.layout import Kind, Layout
from wayside.logic.operators import not_finite, overflow

ALWAYS = "true"
_MAX_IN_A_BLOCK = 2000
# Some processors make a load wait for a store to the byte beside it, so each stick would wait for the last.
_STORES_TOGETHER = 16
_UNLIKELY = '!prof !{!"branch_weights", i32 1, i32 9999}'
_STORED = {Kind.BOOL: "i8", Kind.INT: "i64", Kind.CLOCK: "i64", Kind.REAL: "double"}


class Cause(IntEnum):
    """A function gives 0, or 4 times the rung that faulted plus one of these."""

    DIVISION = 1
    OVERFLOW = 2
    NOT_FINITE = 3


def _division_by_zero() -> NoReturn:
    raise ZeroDivisionError


RAISE: dict[int, Callable[[], NoReturn]] = {
    Cause.DIVISION: _division_by_zero,
    Cause.OVERFLOW: overflow,
    Cause.NOT_FINITE: not_finite,
}
PARAMETERS = "ptr %m, i64 %now, i64 %dt"


class Function:
    """A bool is a byte of 0 or 1, as in memory. Only conditions for branches and selects are single bits."""

    def __init__(self, name: str, layout: Layout) -> None:
        self._layout = layout
        self._lines = [f"define i64 @{name}({PARAMETERS}) nounwind {{"]
        self._exits: dict[int, str] = {}
        self._unstored: dict[int, str] = {}
        self._block_began = self.rung = 0
        self.rescue: str | None = None  # where a fault goes, if not out of the function

    def text(self) -> str:
        self.settle()
        exits = [f"{label}: ret i64 {code}" for code, label in self._exits.items()]
        return "\n".join([*self._lines, "ret i64 0", *exits, "}"])

    def do(self, instruction: str) -> None:
        self._lines.append(instruction)

    def let(self, instruction: str) -> str:
        name = f"%v{len(self._lines)}"
        self._lines.append(f"{name} = {instruction}")
        return name

    def label(self, purpose: str) -> str:
        return f"{purpose}{len(self._lines)}"

    def load(self, slot: int) -> str:
        """Volatile spares LLVM the search for a better order, which takes long and finds none."""
        if slot in self._unstored:
            return self._unstored[slot]
        if len(self._lines) > self._block_began + _MAX_IN_A_BLOCK:
            # Time never runs backwards, so this only ends the block: LLVM takes the square of its length.
            self.fault_if(ALWAYS, self.let("icmp slt i64 %dt, 0"), Cause.OVERFLOW)
        return self.let(f"load volatile {self._stored(slot)}, ptr {self._address(slot)}")

    def store(self, slot: int, value: str) -> None:
        self._unstored[slot] = value
        if len(self._unstored) == _STORES_TOGETHER:
            self.settle()

    def settle(self) -> None:
        """Makes the stores that were put off. Needed wherever paths part and meet again."""
        for slot, value in self._unstored.items():
            self.do(f"store volatile {self._stored(slot)} {value}, ptr {self._address(slot)}")
        self._unstored.clear()

    def jump(self, target: str, next_block: str) -> None:
        self.settle()
        self.do(f"br label %{target}\n{next_block}:")

    def bit(self, byte: str) -> str:
        return self.let(f"icmp ne i8 {byte}, 0")

    def byte(self, bit: str) -> str:
        return self.let(f"zext i1 {bit} to i8")

    def both(self, bit: str, other: str) -> str:
        return other if bit == ALWAYS else self.let(f"and i1 {bit}, {other}")

    def select(self, bit: str, type: str, chosen: str, otherwise: str) -> str:
        return self.let(f"select i1 {bit}, {type} {chosen}, {type} {otherwise}, !unpredictable !{{}}")

    def fault_if(self, reached: str, wrong: str, cause: Cause) -> None:
        code = 4 * self.rung + cause
        target = self.rescue or self._exits.setdefault(code, f"fault{code}")
        condition, sound = self.both(reached, wrong), self.label("sound")
        self.do(f"br i1 {condition}, label %{target}, label %{sound}, {_UNLIKELY}")
        self.do(f"{sound}:")
        self._block_began = len(self._lines)

    def _stored(self, slot: int) -> str:
        return _STORED[self._layout.kinds[slot]]

    def _address(self, slot: int) -> str:
        return self.let(f"getelementptr i8, ptr %m, i64 {self._layout.offsets[slot]}")
