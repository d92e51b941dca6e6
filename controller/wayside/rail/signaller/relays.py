"""Reads the logic's relays by name, and notes which were read."""

from typing import Any

from wayside.plugin import SECOND_US, Moment

Json = dict[str, Any]


class Relays:
    """One scan's relays. A name that the ladder lacks is neither up nor down."""

    def __init__(self, moment: Moment) -> None:
        self.moment = moment
        self.seen: set[str] = set()  # so that only what read a relay is worked out again when it changes

    def has(self, name: str) -> bool:
        return self.moment.has(name)

    def up(self, name: str) -> bool:
        return self._value(name) is True

    def down(self, name: str) -> bool:
        return self._value(name) is False

    def doubt(self, *terminals: str) -> str:
        """Why the logic's value of one of these may not be the field's; empty if all can be believed."""
        if not all(map(self.has, terminals)):
            return "not known to this controller"
        self.seen.update(terminals)
        found = list(map(self.moment.read, terminals))
        if any(each.forced is not None for each in found):
            return "forced"
        return "" if all(each.valid for each in found) else "not valid"

    def timer(self, name: str, words: str) -> Json | None:
        """The page works out the time left, so that a mark does not change while its timer runs."""
        self.seen.add(name)
        if running := self.moment.timer(name):
            return {"ends_us": running.ends_us, "of_s": running.lasts_us / SECOND_US, "words": words}
        return None

    def _value(self, name: str) -> object:
        if not self.moment.has(name):
            return None
        self.seen.add(name)
        return self.moment.read(name).value


def unknown(doubt: str) -> Json:
    """A force is told on the diagram. The other causes come in crowds, and are told of what is picked."""
    return {"note" if doubt == "forced" else "cause": doubt}


def given(**keys: object) -> Json:
    """Without the keys that are false or empty."""
    return {name: value for name, value in keys.items() if value}
