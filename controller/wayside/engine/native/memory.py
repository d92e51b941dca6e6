"""An engine's slots as bytes, solved by machine code."""

import struct
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import Any

from wayside.engine.memory import Part, Reader, fault_of, tuple_getter
from wayside.engine.native.function import decode_fault
from wayside.engine.native.jit import NativeLibrary
from wayside.engine.native.layout import STOPPED, MemoryLayout, SlotKind
from wayside.engine.passes import LoopTargets, still_moving
from wayside.files.values import Value
from wayside.logic.program import Program


class _Clocks:
    """A view of the clocks' section in which a stopped clock is None."""

    def __init__(self, view: memoryview) -> None:
        self._view = view

    def __getitem__(self, position: int) -> int | None:
        return None if (started := self._view[position]) == STOPPED else started

    def __setitem__(self, position: int, started: int | None) -> None:
        self._view[position] = STOPPED if started is None else started


class _Slots:
    """Values by slot index, as the steps that stay Python see them."""

    def __init__(self, layout: MemoryLayout, views: dict[SlotKind, Any]) -> None:
        self._views, self._positions = [views[kind] for kind in layout.kinds], layout.positions

    def __getitem__(self, slot: int) -> Any:
        return self._views[slot][self._positions[slot]]

    def __setitem__(self, slot: int, value: Any) -> None:
        self._views[slot][self._positions[slot]] = value


class NativeMemory:
    """The native engine's EngineMemory. It behaves exactly as ListMemory does."""

    def __init__(
        self, program: Program, library: NativeLibrary, python_parts: list[Part], loops: Sequence[LoopTargets]
    ) -> None:
        self._library, self._loops = library, loops
        self._layout = layout = MemoryLayout(program)
        self._bytes, self._before, self._undo = (bytearray(layout.size) for _ in range(3))
        self._arrays: list[Any] = [()] * len(layout.slots[SlotKind.ARRAY])
        self._arrays_before = self._arrays.copy()
        self.reached: Sequence[Any] = ()
        self._views: dict[SlotKind, Any] = {
            kind: memoryview(self._bytes)[section].cast(kind.format) if kind.size else self._arrays
            for kind, section in layout.sections.items()
        }
        self._slots = _Slots(layout, self._views | {SlotKind.CLOCK: _Clocks(self._views[SlotKind.CLOCK])})
        self.read: Callable[[int], Any] = self._slots.__getitem__
        self.write: Callable[[int, Any], None] = self._slots.__setitem__
        runs = (library.address(f"run{n}") for n in range(len(python_parts) + 1))
        self._first_run, *later_runs = (library.builtin("run_steps", run, self._bytes) for run in runs)
        self._later_runs = list(zip(python_parts, later_runs, strict=True))
        self._prepare_sources(program)
        self._prepare_changes()
        by_kind = list(chain.from_iterable(layout.slots.values()))
        self._in_slot_order = tuple_getter(sorted(range(len(by_kind)), key=by_kind.__getitem__))

    def _prepare_sources(self, program: Program) -> None:
        """A declared input's slot is its index in `values`, so the inputs lie first in each section."""
        layout, count = self._layout, len(program.inputs)
        inputs = {kind: [slot for slot in slots if slot < count] for kind, slots in layout.slots.items()}
        self._store_bools = self._bool_writer({slot: slot for slot in inputs[SlotKind.BOOL]})
        self._store_validity = self._bool_writer(dict(enumerate(each.validity for each in program.inputs)))
        self._numbers: list[tuple[Callable[..., None], Callable[[Any], Any]]] = []
        for kind in (SlotKind.INT, SlotKind.REAL):
            if slots := inputs[kind]:
                pack = struct.Struct(f"{len(slots)}{kind.format}").pack_into
                adjacent = slots[-1] - slots[0] < len(slots)
                pick = itemgetter(slice(slots[0], slots[-1] + 1)) if adjacent else tuple_getter(slots)
                self._numbers.append((partial(pack, self._views[kind], 0), pick))
        self._other_sources = [
            (index, each.slot)
            for index, each in enumerate(program.sources)
            if index >= count or layout.kinds[each.slot] is SlotKind.ARRAY
        ]

    def _bool_writer(self, slots: dict[int, int]) -> Callable[[Sequence[Any]], None]:
        """Gives a function that stores items of a sequence. `slots` has the slot for each item's index."""
        offsets, write = self._layout.offsets, self.write
        pairs = array("q", chain.from_iterable((index, offsets[slot]) for index, slot in slots.items()))
        store_bools = self._library.builtin("store_bools", self._bytes, pairs, len(slots))

        def store(items: Sequence[Any]) -> None:
            if slots and not store_bools(items):
                for index, slot in slots.items():
                    write(slot, items[index])

        return store

    def _prepare_changes(self) -> None:
        layout = self._layout
        slot_at = array("i", [0]) * layout.size
        for slot, kind in enumerate(layout.kinds):
            if kind is not SlotKind.ARRAY:
                slot_at[layout.offsets[slot]] = slot
        self._found = array("i", [0]) * (len(layout.kinds) + 1)
        self._has_reals = bool(layout.slots[SlotKind.REAL])
        bounds = layout.sections[SlotKind.REAL].stop, layout.sections[SlotKind.BOOL].start, layout.size
        self._find_changes = self._library.function(
            "differing", self._bytes, self._before, *bounds, slot_at, self._found
        )

    def scan(self, values: Sequence[Value], valid: Sequence[bool], now_us: int, dt_us: int) -> None:
        self._undo[:], arrays = self._bytes, self._arrays.copy()
        try:
            self._store_bools(values)
            for pack, pick in self._numbers:
                pack(*pick(values))
            self._store_validity(valid)
            for index, slot in self._other_sources:
                self.write(slot, values[index])
            if fault := self._first_run(now_us, dt_us):
                raise self._fault(fault, now_us, dt_us)
            for part, run in self._later_runs:
                part(self._slots, now_us, dt_us)
                if fault := run(now_us, dt_us):
                    raise self._fault(fault, now_us, dt_us)
        except BaseException as error:
            self.reached = self.image()
            self._bytes[:], self._arrays[:] = self._undo, arrays
            if isinstance(error, ArithmeticError):
                raise fault_of(error) from None
            raise
        self._before[:], self._arrays_before = self._undo, arrays

    def _fault(self, code: int, now_us: int, dt_us: int) -> Exception:
        if code > 0:
            return decode_fault(code)
        library, number = self._library, -code - 1
        run = library.builtin("run_steps", library.address(f"pass{number}"), self._bytes)

        def one_pass() -> None:
            if (fault := run(now_us, dt_us)) > 0:
                raise decode_fault(fault)

        return still_moving(self._loops[number], one_pass, self.reader(self._loops[number].slots))

    def image(self) -> list[Any]:
        reals, ints, clocks, bools = (self._views[kind].tolist() for kind in SlotKind if kind.size)
        clocks = [None if started == STOPPED else started for started in clocks]
        return list(self._in_slot_order([*reals, *ints, *clocks, *bools, *self._arrays]))

    def image_before(self) -> list[Any]:
        present = bytes(self._bytes), self._arrays.copy()
        self._bytes[:], self._arrays[:] = self._before, self._arrays_before
        image = self.image()
        self._bytes[:], self._arrays[:] = present
        return image

    def load(self, image: Sequence[Any]) -> None:
        for kind, slots in self._layout.slots.items():
            values = list(map(image.__getitem__, slots))
            if kind is SlotKind.CLOCK:
                values = [STOPPED if started is None else started for started in values]
            if kind is SlotKind.ARRAY:
                self._arrays[:] = self._arrays_before = values
            else:
                struct.pack_into(f"{len(values)}{kind.format}", self._views[kind], 0, *values)
        self._before[:] = self._bytes

    def changed(self) -> bool:
        # Different bytes are a change unless there are reals, since 0.0 equals -0.0.
        if self._bytes != self._before and (not self._has_reals or self._find_changes()):
            return True
        return self._arrays != self._arrays_before

    def changes(self) -> list[tuple[int, Value]]:
        slots = self._found[: self._find_changes()].tolist() if self._bytes != self._before else []
        if self._arrays != self._arrays_before:
            arrays = zip(self._layout.slots[SlotKind.ARRAY], self._arrays, self._arrays_before, strict=True)
            slots += [slot for slot, now, before in arrays if now != before]
        slots.sort()
        return list(zip(slots, map(self.read, slots), strict=True))

    def reader(self, slots: Sequence[int]) -> Reader:
        """The tuple is built again only when the bytes of its slots have changed."""
        layout, read = self._layout, self.read
        if not slots:
            return tuple
        if any(layout.kinds[slot] is SlotKind.ARRAY for slot in slots):
            return lambda: tuple(map(read, slots))
        offsets = [layout.offsets[slot] + n for slot in slots for n in range(layout.kinds[slot].size)]
        count = len(offsets)
        gather = self._library.function("gather", self._bytes, array("i", offsets), count, bytearray(count))
        values: tuple[Any, ...] = ()

        def reader() -> tuple[Any, ...]:
            nonlocal values
            if gather() or not values:
                values = tuple(map(read, slots))
            return values

        return reader
