"""The retained values as the logic has them, and which of their changes the store has yet to take."""

from collections import Counter
from collections.abc import Mapping

from wayside.control.retained import Stored, fitting, retained_slots, starting_values, ties_of
from wayside.files.values import Value
from wayside.logic.program import Slot
from wayside.logic.ties import Bits
from wayside.site.site import Site

NUMBERS_EVERY_US = 500_000  # with the time that a write takes, a number is at most a second old
_EVERY_COIL = -1


class RetainedValues:
    """The store takes them in batches, one at a time and each from one scan. Batches are numbered from 1."""

    def __init__(self, site: Site, values: Mapping[str, Value], has_store: bool) -> None:
        self._has_store = has_store
        self._taken = self.settled = self._coils_being_stored = 0
        self.coil_changes: Counter[str] = Counter()  # by key, since the store last cleared it
        self._begin(site, values)

    def _begin(self, site: Site, values: Mapping[str, Value]) -> None:
        """All is stored anew, since what a killed process wrote may not have reached the disk."""
        self.values = starting_values(site, values)
        self._slots, self._coil_numbers = retained_slots(site), ties_of(site).coil_numbers
        self._coils_to_take = _EVERY_COIL
        self.changed = True  # since the last batch was taken

    def adopt(self, site: Site) -> None:
        """After an online change."""
        self._begin(site, fitting(site, self._stored())[0])

    def set(self, slot: Slot, value: Value) -> None:
        if value != self.values[slot.key]:
            self.values[slot.key], self.changed = value, True
            if (number := self._coil_numbers.get(slot.index)) is not None:
                self._coils_to_take |= 1 << number
                self.coil_changes[slot.key] += 1

    @property
    def urgent(self) -> bool:
        """A coil has changed, so the next batch is to be taken at once."""
        return self._coils_to_take != 0

    def take(self) -> Stored:
        self._taken += 1
        self._coils_being_stored |= self._coils_to_take
        self._coils_to_take, self.changed = 0, False
        return self._stored()

    def settle(self) -> None:
        """The last batch is on the disk, or else the next start is sure to learn that it is not."""
        self.settled, self._coils_being_stored = self._taken, 0

    def batch_with(self, coils: Bits) -> int:
        """The batch that must be settled before these coils are stored as they now are."""
        if not self._has_store:
            return 0
        if coils.meets(self._coils_to_take):
            return self._taken + 1
        return self._taken if coils.meets(self._coils_being_stored) else 0

    def _stored(self) -> Stored:
        return {slot.key: (slot.type, self.values[slot.key]) for slot in self._slots}
