"""Leaves the changes that stay within a deadband out of the record."""

from collections.abc import Sequence, Set
from typing import Any

from wayside.files.values import Type
from wayside.logic.program import SIGNAL_ROLES, Role
from wayside.record.program_snapshot import ProgramSnapshot


class Thinner:
    """Follows one program's scans, and knows what the record has of each slot with a deadband."""

    def __init__(self, program: ProgramSnapshot) -> None:
        self.deadbands = deadbands = program.deadbands
        self._bools = deadbands.decided | {
            slot.index
            for slot in program.slots
            if slot.type is Type.BOOL and (slot.role in SIGNAL_ROLES or slot.role is Role.VALIDITY)
        }
        self._groups_of: dict[int, list[int]] = {}
        for number, group in enumerate(deadbands.groups):
            for slot in (*group.members, *group.neighbours):
                self._groups_of.setdefault(slot, []).append(number)
        self._kept: dict[int, Any] = {}
        self._left_out: dict[int, Any] = {}  # the true values that differ from the kept ones
        self.keeps_next = False  # the next scan that changes anything is kept exactly

    def begin(self, image: Sequence[Any]) -> None:
        self._kept, self._left_out = {slot: image[slot] for slot in self.deadbands.bands}, {}

    def thinned(self, changed: Set[int], image: Sequence[Any]) -> set[int]:
        """The slots to record of a scan. Some may have changed only in earlier scans."""
        bands, kept, left_out = self.deadbands.bands, self._kept, self._left_out
        recorded = set()
        for slot in changed:
            if slot not in bands:
                recorded.add(slot)
            elif image[slot] == kept[slot]:
                left_out.pop(slot, None)
            else:
                left_out[slot] = image[slot]
                if abs(image[slot] - kept[slot]) > bands[slot]:
                    recorded.add(slot)
        if self.keeps_next or not self._bools.isdisjoint(recorded):
            due = list(left_out)
        else:
            numbers = {number for slot in recorded for number in self._groups_of.get(slot, ())}
            due = [
                slot for each in numbers for slot in self.deadbands.groups[each].members if slot in left_out
            ]
        self.keeps_next = False
        for slot in due:
            kept[slot] = left_out.pop(slot)
        return recorded.union(due)

    def take_left_out(self) -> list[Any]:
        """Slots and values in turn, which make the record of the last scan exact."""
        left_out, self._left_out = self._left_out, {}
        self._kept |= left_out
        return [each for pair in sorted(left_out.items()) for each in pair]
