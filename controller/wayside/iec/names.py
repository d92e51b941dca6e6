"""Gives each thing a name of its own, in any letter case."""

from collections.abc import Iterable


class Names:
    def __init__(self, reserved: Iterable[str]) -> None:
        self._reserved = {name.casefold() for name in reserved}
        self._taken: set[str] = set()
        self._tried: dict[str, int] = {}

    def __contains__(self, name: str) -> bool:
        return name.casefold() in self._taken

    def take(self, wish: str) -> str:
        """The wish if it is free, and otherwise the wish with a number."""
        name, stem = wish, wish.casefold()
        while name in self or name.casefold() in self._reserved:
            self._tried[stem] = self._tried.get(stem, 0) + 1
            name = f"{wish}_{self._tried[stem]}"
        self._taken.add(name.casefold())
        return name
