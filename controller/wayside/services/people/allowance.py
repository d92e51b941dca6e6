"""A limit on how often something may happen: a few times at once, and then one at a time."""

from collections.abc import Hashable

MAX_KEYS = 10_000


class Allowance:
    """Each key may spend `at_once`, and gets one back every `every_s`."""

    def __init__(self, at_once: int, every_s: float) -> None:
        self._at_once, self._every_s = at_once, every_s
        self._full_s: dict[Hashable, float] = {}  # when each has all back; the last to spend is last

    def __len__(self) -> int:
        return len(self._full_s)

    def wait_s(self, key: Hashable, now_s: float) -> float:
        """Zero if it may spend one."""
        return max(0.0, self._full_s.get(key, now_s) - now_s - (self._at_once - 1) * self._every_s)

    def spend(self, key: Hashable, now_s: float) -> None:
        self._full_s[key] = max(now_s, self._full_s.pop(key, now_s)) + self._every_s
        if len(self._full_s) > MAX_KEYS:
            del self._full_s[next(iter(self._full_s))]

    def give_back(self, key: Hashable) -> None:
        if key in self._full_s:
            self._full_s[key] -= self._every_s
