"""The list of slots with a board beside it, on which numpy solves whole tiers of relays."""

import struct
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from wayside.engine.banks import Bank, Board
from wayside.engine.memory import ListMemory, Part, picker
from wayside.files.values import Value
from wayside.logic.program import Program


class _BankOnBoard:
    """A part like any other: it leaves its relays' new values in the list."""

    def __init__(self, bank: Bank, cells: np.ndarray[Any, Any], tables: np.ndarray[Any, Any]) -> None:
        self._cells, self._tables, self._pick = cells, tables, picker(bank.copied)
        self._pack = partial(struct.Struct(f"{len(bank.copied)}?").pack_into, cells.data, bank.first_copy)
        self._copied: tuple[Any, ...] = ()
        self._slots = np.array(bank.relays, np.int32)
        self._relays = cells[bank.first_relay : bank.first_relay + len(bank.relays)]
        self._tiers, first = [], 0
        for contacts, starts in bank.tiers:
            relays = self._relays[first : (first := first + len(starts))]
            self._tiers.append((np.array(contacts, np.intp), np.array(starts, np.intp), relays))

    def take_up(self, slots: list[Any]) -> None:
        self._relays[:] = [slots[slot] for slot in self._slots.data]

    def solve(self, slots: list[Any], now_us: int, dt_us: int) -> None:
        cells, tables, before = self._cells, self._tables, self._relays.copy()
        if (copied := self._pick(slots)) != self._copied:
            self._pack(*copied)
            self._copied = copied
        for contacts, starts, relays in self._tiers:
            relays[:] = tables.take(starts + np.packbits(cells.take(contacts)))
        for slot in self._slots.compress(self._relays > before).data:
            slots[slot] = True
        for slot in self._slots.compress(self._relays < before).data:
            slots[slot] = False


class BankMemory(ListMemory):
    def __init__(self, program: Program, parts: list[Part], board: Board, places: Sequence[int]) -> None:
        cells, tables = np.zeros(board.cells, bool), np.frombuffer(board.tables, bool)
        self._banks = []
        for bank, place in reversed(list(zip(board.banks, places, strict=True))):
            if bank.tiers:
                self._banks.append(_BankOnBoard(bank, cells, tables))
                parts.insert(place, self._banks[-1].solve)
        super().__init__(program, parts)
        self._agreed = False  # whether the board's relays stand as the list has them
        self.write = self._write

    def scan(self, values: Sequence[Value], valid: Sequence[bool], now_us: int, dt_us: int) -> None:
        if not self._agreed:
            for bank in self._banks:
                bank.take_up(self._slots)
        self._agreed = False  # a fault puts back only the list
        super().scan(values, valid, now_us, dt_us)
        self._agreed = True

    def load(self, image: Sequence[Any]) -> None:
        self._agreed = False
        super().load(image)

    def _write(self, slot: int, value: Any) -> None:
        self._agreed = False
        self._slots[slot] = value
