"""Wires tiers of relays to a board: a row of cells, a byte each, on which their truth tables are looked up.

Cell 0 is always down. The tiers' own relays come next, in the order in which they are solved. The rest are
copies of the other slots that tiers read, taken anew in every scan.
"""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from wayside.engine.stages import Stage, Tier
from wayside.engine.truth import MAX_CONTACTS, Truth
from wayside.logic.steps import slots_written

# Time is counted in contacts that Python need not read.
_COST_OF_A_COPY, _COST_OF_A_TIER = 3, 1000


class Wiring(NamedTuple):
    """For each relay of a tier, its eight contacts' cells, the last first, and where its table starts."""

    contacts: "array[int]"
    tables: "array[int]"


class Bank(NamedTuple):
    """The tiers of one stage."""

    copied: tuple[int, ...]  # slots, for the cells from `first_copy` on
    first_copy: int
    relays: tuple[int, ...]  # slots, for the cells from `first_relay` on
    first_relay: int
    tiers: tuple[Wiring, ...]


class Board(NamedTuple):
    cells: int
    tables: bytes
    banks: tuple[Bank, ...]
    gain: int  # about how much sooner a scan ends, in contacts


class _Tables:
    """Relays of one shape share a table."""

    def __init__(self) -> None:
        self.rows = bytearray()
        self._starts: dict[tuple[int, int], int] = {}

    def start(self, truth: Truth) -> int:
        shape = len(truth.contacts), truth.column
        if shape not in self._starts:
            self._starts[shape] = len(self.rows)
            self.rows.extend(truth.column >> row & 1 for row in range(2 ** len(truth.contacts)))
        return self._starts[shape]


def wire(stages: Sequence[Stage]) -> Board:
    """A bank for each stage."""
    truths = [[truth for tier in stage.tiers for truth in tier] for stage in stages]
    cells = {truth.target: cell for cell, truth in enumerate((each for some in truths for each in some), 1)}
    next_relay, next_copy, tables, banks, gain = 1, 1 + len(cells), _Tables(), [], 0
    for stage, own in zip(stages, truths, strict=True):
        copied = tuple(sorted({slot for truth in own for slot in truth.contacts if slot not in cells}))
        cells.update((slot, cell) for cell, slot in enumerate(copied, next_copy))
        tiers = tuple(_wiring(tier, cells, tables) for tier in stage.tiers)
        banks.append(Bank(copied, next_copy, tuple(truth.target for truth in own), next_relay, tiers))
        next_relay, next_copy = next_relay + len(own), next_copy + len(copied)
        gain += sum(len(truth.contacts) for truth in own)
        gain -= _COST_OF_A_COPY * len(copied) + _COST_OF_A_TIER * len(tiers)
        for step in stage.steps:
            for slot in slots_written(step):
                cells.pop(slot, None)  # a later bank must copy it again
    return Board(next_copy, bytes(tables.rows), tuple(banks), gain)


def _wiring(tier: Tier, cells: dict[int, int], tables: _Tables) -> Wiring:
    contacts = array("i")
    for truth in tier:
        contacts.extend([0] * (MAX_CONTACTS - len(truth.contacts)))
        contacts.extend(map(cells.__getitem__, reversed(truth.contacts)))
    return Wiring(contacts, array("i", map(tables.start, tier)))
