"""Every slot's value, when it last changed, and what it was before the last scan."""

from collections.abc import Iterable, Sequence

from wayside.files.values import Value
from wayside.logic.program import Role, Slot


def cold_value(slot: Slot) -> Value | None:
    return None if slot.role is Role.CLOCK else slot.initial


class Trail:
    def __init__(
        self, slots: Sequence[Slot], image: list[Value], changed_us: list[int | None] | None = None
    ) -> None:
        self.slots, self.image = slots, image
        self.changed_us = changed_us or [None] * len(image)  # None where no change has been seen
        self.were: dict[int, Value] = {}  # the slots that the last scan changed, with their old values

    def advance(self, time_us: int, changes: Iterable[tuple[int, Value]]) -> None:
        image, changed_us, were = self.image, self.changed_us, {}
        for slot, value in changes:
            if value != image[slot]:
                were[slot], image[slot], changed_us[slot] = image[slot], value, time_us
        self.were = were

    def before(self) -> list[Value]:
        image = self.image.copy()
        for slot, value in self.were.items():
            image[slot] = value
        return image

    def continued(self, slots: Sequence[Slot], image: list[Value], time_us: int) -> "Trail":
        """After a reload, or values set by hand."""
        known = {
            old.key.casefold(): (self.image[old.index], self.changed_us[old.index]) for old in self.slots
        }
        found = (known.get(slot.key.casefold(), (None, None)) for slot in slots)
        changed_us = [
            when if was == value else time_us for (was, when), value in zip(found, image, strict=True)
        ]
        return Trail(slots, image, changed_us)
