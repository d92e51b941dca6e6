"""Reporting how many claims have a verdict so far."""

from collections.abc import Callable

from wayside.prover.deadline import Deadline
from wayside.prover.replay import Claim

ProgressCallback = Callable[[str, int, int], None]  # the stage's title, claims decided, claims in all


class ProgressReporter:
    """Calls back with the state of the current stage, a few times a second."""

    def __init__(self, callback: ProgressCallback | None) -> None:
        self._callback, self._title, self._claims, self._due = callback, "", list[Claim](), Deadline.after(0)

    def begin(self, title: str, claims: list[Claim]) -> None:
        self._title, self._claims, self._due = title, claims, Deadline.after(0)
        self.tick()

    def tick(self) -> None:
        if self._callback and self._due.passed:
            self._due = Deadline.after(0.2)
            self._callback(self._title, sum(not claim.is_open for claim in self._claims), len(self._claims))
