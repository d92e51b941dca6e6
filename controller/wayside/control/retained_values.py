"""The retained values as the logic has them, and which of their changes the store has yet to take."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from wayside.control.retained import Stored, fitting, retained_slots, starting_values, ties_of, unit_key
from wayside.files.values import Type, Value
from wayside.logic.program import Slot
from wayside.logic.ties import Bits
from wayside.site.site import Site

NUMBERS_EVERY_US = 500_000  # with the time that a write takes, a number is at most a second old
NOT_STORED = "the new value is in use, but a restart may lose it: "  # begins an answer
_EVERY_COIL = -1


class RetainedValues:
    """The store takes them in batches, one at a time and each from one scan. Batches are numbered from 1."""

    def __init__(self, site: Site, values: Mapping[str, Value], has_store: bool) -> None:
        self._has_store = has_store
        self._taken = self.settled = self._coils_being_stored = 0
        self.coil_changes: Counter[str] = Counter()  # by key, since the store last cleared it
        self._setpoint_batch = 0  # the last one with a changed setpoint, until it is on the disk
        self._waiting: list[tuple[int, Callable[[str], None]]] = []  # each for a batch
        self._begin(site, values)

    def _begin(self, site: Site, values: Mapping[str, Value]) -> None:
        """All is stored anew, since what a killed process wrote may not have reached the disk."""
        self.values = starting_values(site, values)
        self._slots, self._coil_numbers = retained_slots(site), ties_of(site).coil_numbers
        self._coils_to_take = _EVERY_COIL
        self.changed = self._setpoint_to_take = True  # since the last batch was taken
        self._at_once = True  # that setpoint is not to wait with the other numbers
        self._setpoints = {each.name: each for each in site.program.setpoints}
        # One that nobody has set is not stored, so that it follows an edit of its default.
        self._unset = {name for name, each in self._setpoints.items() if each.is_declared} - values.keys()

    def adopt(self, site: Site, stored: Stored) -> None:
        """After an online change."""
        self._begin(site, fitting(site, stored)[0])

    def set(self, slot: Slot, value: Value) -> None:
        if value != self.values[slot.key]:
            self.values[slot.key], self.changed = value, True
            if (number := self._coil_numbers.get(slot.index)) is not None:
                self._coils_to_take |= 1 << number
                self.coil_changes[slot.key] += 1
            if setpoint := self._setpoints.get(slot.key):
                self._setpoint_to_take = True
                # A master may keep rewriting a plain retained point, and that must not wear the disk.
                if setpoint.is_declared:
                    self._at_once = True
                    self.coil_changes[slot.key] += number is None

    def keep(self, setpoints: Iterable[str], done: Callable[[str], None] | None) -> None:
        """Somebody has set these. `done` is told once they are stored, or why they are not."""
        for key in self._unset.intersection(setpoints):
            self._unset.remove(key)
            self.changed = self._setpoint_to_take = self._at_once = True
        batch = self._taken + 1 if self._setpoint_to_take else self._setpoint_batch
        if done and batch and self._has_store:
            self._waiting.append((batch, done))
            self._at_once |= self._setpoint_to_take
        elif done:
            done("")

    @property
    def urgent(self) -> bool:
        """A coil or a setpoint has changed, so the next batch is to be taken at once."""
        return self._coils_to_take != 0 or self._at_once

    def take(self) -> Stored:
        self._taken += 1
        self._coils_being_stored |= self._coils_to_take
        if self._setpoint_to_take:
            self._setpoint_batch = self._taken
        self._coils_to_take = 0
        self.changed = self._setpoint_to_take = self._at_once = False
        return self.stored({})

    def settle(self, *, on_disk: bool = True) -> None:
        """The last batch is on the disk, or else the next start is sure to learn that it is not."""
        self.settled, self._coils_being_stored = self._taken, 0
        if on_disk:
            waiting, self._setpoint_batch = self._waiting, 0
            self._waiting = [each for each in waiting if each[0] > self.settled]
            for _, done in waiting[: len(waiting) - len(self._waiting)]:
                done("")

    def give_up_waiting(self, cause: str) -> None:
        waiting, self._waiting = self._waiting, []
        for _, done in waiting:
            done(NOT_STORED + cause)

    def batch_with(self, coils: Bits) -> int:
        """The batch that must be settled before these coils are stored as they now are."""
        if not self._has_store:
            return 0
        if coils.meets(self._coils_to_take):
            return self._taken + 1
        return self._taken if coils.meets(self._coils_being_stored) else 0

    def stored(self, newer: Mapping[str, Value]) -> Stored:
        """What the store is to hold, with any `newer` values in place of those of the last scan."""
        values = {**self.values, **newer} if newer else self.values
        stored = {slot.key: (slot.type, values[slot.key]) for slot in self._slots}
        for name, each in self._setpoints.items():
            if name in self._unset and values[name] == each.default:
                del stored[name]
            elif each.unit:
                stored[unit_key(each)] = Type.INT, 1
        return stored
