"""An engine's slots as bytes, solved by machine code. It behaves as `engine.memory.ListMemory` does."""

import ctypes
import struct
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import Any

from wayside.engine.memory import Part, Reader, RungFault, fault_of, picker
from wayside.engine.native.function import RAISE
from wayside.engine.native.layout import STOPPED, Kind, Layout
from wayside.engine.native.machine import Library
from wayside.files.values import Value
from wayside.logic.operators import cause_of
from wayside.logic.program import Program


class _Clocks:
    """A view of their section in which a stopped one is None."""

    def __init__(self, view: memoryview) -> None:
        self._view = view

    def __getitem__(self, cell: int) -> int | None:
        return None if (started := self._view[cell]) == STOPPED else started

    def __setitem__(self, cell: int, started: int | None) -> None:
        self._view[cell] = STOPPED if started is None else started


class _Block:
    """Bytes that never move, so that machine code can be given their address."""

    def __init__(self, content: bytes) -> None:
        self.bytes = bytearray(content)
        self._pinned = ctypes.c_char.from_buffer(self.bytes)
        self.address = ctypes.addressof(self._pinned)


class _Slots:
    """Values by slot, as the steps that stay Python see them."""

    def __init__(self, layout: Layout, block: _Block, arrays: list[Any]) -> None:
        self.views: dict[Kind, Any] = {Kind.ARRAY: arrays}
        for kind, section in layout.sections.items():
            if kind is not Kind.ARRAY:
                self.views[kind] = memoryview(block.bytes)[section.start : section.end].cast(kind.code)
        views = self.views | {Kind.CLOCK: _Clocks(self.views[Kind.CLOCK])}
        self._views, self._cells = [views[kind] for kind in layout.kinds], layout.cells

    def __getitem__(self, slot: int) -> Any:
        return self._views[slot][self._cells[slot]]

    def __setitem__(self, slot: int, value: Any) -> None:
        self._views[slot][self._cells[slot]] = value


class NativeMemory:
    def __init__(self, program: Program, library: Library, python_parts: list[Part]) -> None:
        self._library = library
        self._layout = layout = Layout(program)
        self._now, self._before, self._undo = (_Block(bytes(layout.size)) for _ in range(3))
        self._arrays: list[Any] = [()] * len(layout.sections[Kind.ARRAY].slots)
        self._arrays_before = self._arrays.copy()
        self._slots = _Slots(layout, self._now, self._arrays)
        self.read: Callable[[int], Any] = self._slots.__getitem__
        self.write: Callable[[int, Any], None] = self._slots.__setitem__
        self._first, *later = (library.function(f"run{n}", 3) for n in range(len(python_parts) + 1))
        self._later = list(zip(python_parts, later, strict=True))
        self._wire_sources(program)
        self._wire_changes()
        by_kind = list(chain.from_iterable(section.slots for section in layout.sections.values()))
        self._in_order = picker(sorted(range(len(by_kind)), key=by_kind.__getitem__))

    def _wire_sources(self, program: Program) -> None:
        """The declared inputs have the first slots of their sections, and their validity one run."""
        layout, count = self._layout, len(program.inputs)

        self._packed: list[tuple[Callable[..., None], Callable[[Any], Any]]] = []
        for kind in (Kind.BOOL, Kind.INT, Kind.REAL):
            if slots := [slot for slot in range(count) if layout.kinds[slot] is kind]:
                pack = struct.Struct(f"{len(slots)}{kind.code}").pack_into
                together = slots[-1] - slots[0] < len(slots)
                pick = itemgetter(slice(slots[0], slots[-1] + 1)) if together else picker(slots)
                self._packed.append((partial(pack, self._now.bytes, layout.offsets[slots[0]]), pick))
        first = layout.offsets[program.inputs[0].validity] if count else 0
        self._validity = memoryview(self._now.bytes)[first : first + count]
        self._valid: Sequence[bool] = ()  # as they were last given, and as bytes
        self._valid_bytes = b""
        self._singles = [
            (index, each.slot)
            for index, each in enumerate(program.sources)
            if index >= count or layout.kinds[each.slot] is Kind.ARRAY
        ]

    def _wire_changes(self) -> None:
        layout = self._layout
        owners = array("i", [0]) * layout.size
        for slot, kind in enumerate(layout.kinds):
            if kind is not Kind.ARRAY:
                owners[layout.offsets[slot]] = slot
        self._owners, self._found = _Block(owners.tobytes()), _Block(bytes(4 * len(layout.kinds) + 4))
        self._found_slots = memoryview(self._found.bytes).cast("i")
        self._differing = self._library.function("differing", 7)
        self._reals_end = layout.sections[Kind.REAL].end
        ends = self._reals_end, layout.sections[Kind.BOOL].start, layout.size
        self._where = (*ends, self._owners.address, self._found.address)

    def scan(self, values: Sequence[Value], valid: Sequence[bool], now_us: int, dt_us: int) -> None:
        now, undo, arrays = self._now, self._undo, self._arrays.copy()
        undo.bytes[:] = now.bytes
        try:
            for pack, pick in self._packed:
                pack(*pick(values))
            if valid != self._valid:
                self._valid, self._valid_bytes = valid[:], bytes(map(bool, valid))
            self._validity[:] = self._valid_bytes
            for index, slot in self._singles:
                self.write(slot, values[index])
            if fault := self._first(now.address, now_us, dt_us):
                raise _fault(fault)
            for part, run in self._later:
                part(self._slots, now_us, dt_us)
                if fault := run(now.address, now_us, dt_us):
                    raise _fault(fault)
        except BaseException as error:
            now.bytes[:], self._arrays[:] = undo.bytes, arrays
            if isinstance(error, ArithmeticError):
                raise fault_of(error) from None
            raise
        self._before, self._undo, self._arrays_before = undo, self._before, arrays

    def image(self) -> list[Any]:
        views = self._slots.views
        clocks = [None if started == STOPPED else started for started in views[Kind.CLOCK].tolist()]
        numbers = views[Kind.REAL].tolist() + views[Kind.INT].tolist()
        return list(self._in_order([*numbers, *clocks, *views[Kind.BOOL].tolist(), *self._arrays]))

    def load(self, image: Sequence[Any]) -> None:
        for kind, section in self._layout.sections.items():
            values = list(map(image.__getitem__, section.slots))
            if kind is Kind.CLOCK:
                values = [STOPPED if started is None else started for started in values]
            if kind is Kind.ARRAY:
                self._arrays[:] = self._arrays_before = values
            else:
                struct.pack_into(f"{len(values)}{kind.code}", self._now.bytes, section.start, *values)
        self._before.bytes[:] = self._now.bytes

    def changed(self) -> bool:
        if self._now.bytes == self._before.bytes:
            return self._arrays != self._arrays_before
        # 0.0 and -0.0 differ as bytes alone.
        return not self._reals_end or bool(self._count_changes()) or self._arrays != self._arrays_before

    def changes(self) -> list[tuple[int, Value]]:
        slots = []
        if self._now.bytes != self._before.bytes:
            slots = self._found_slots[: self._count_changes()].tolist()
        if self._arrays != self._arrays_before:
            held = zip(
                self._layout.sections[Kind.ARRAY].slots, self._arrays, self._arrays_before, strict=True
            )
            slots += [slot for slot, now, before in held if now != before]
        slots.sort()
        return list(zip(slots, map(self.read, slots), strict=True))

    def _count_changes(self) -> int:
        return self._differing(self._now.address, self._before.address, *self._where)

    def reader(self, slots: Sequence[int]) -> Reader:
        """The values are made anew only when their bytes have changed."""
        layout, read = self._layout, self.read
        if not slots:
            return tuple
        if any(layout.kinds[slot] is Kind.ARRAY for slot in slots):
            return lambda: tuple(map(read, slots))
        offsets = [layout.offsets[slot] + n for slot in slots for n in range(layout.kinds[slot].size)]
        wanted, kept = _Block(array("i", offsets).tobytes()), _Block(bytes(len(offsets)))
        gather, now, count = self._library.function("gather", 4), self._now, len(offsets)
        values: tuple[Any, ...] = ()

        def reader() -> tuple[Any, ...]:
            nonlocal values
            if gather(now.address, wanted.address, count, kept.address) or not values:
                values = tuple(map(read, slots))
            return values

        return reader


def _fault(code: int) -> RungFault:
    rung, cause = divmod(code, 4)
    try:
        RAISE[cause]()
    except ArithmeticError as error:
        return RungFault(rung, cause_of(error))
