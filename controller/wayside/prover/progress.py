"""Sharing out the time limit, and telling how far the work has come."""

import math
import time
from collections.abc import Callable

from wayside.prover.replay import Claim, Verdict

Watch = Callable[[str, int, int], None]  # what is being settled, how many are, and of how many
GRACE_S = 2  # past the time limit, to lay out what was found


def share(deadline: float, fraction: float, most_s: float = math.inf) -> float:
    """The moment by which that much of the time left has gone."""
    now = time.monotonic()
    return now + min(fraction * (deadline - now), most_s)


def explain_unknown(claims: list[Claim], *, interrupted: bool) -> None:
    for claim in claims:
        if claim.verdict is Verdict.UNKNOWN and not claim.reason:
            claim.reason = "interrupted" if interrupted else "the time ran out; give a longer --timeout"


class Stage:
    """Tells a watcher how the claims at hand stand, a few times a second."""

    def __init__(self, watch: Watch | None) -> None:
        self._watch, self._title, self._claims, self._due = watch, "", list[Claim](), 0.0

    def begin(self, title: str, claims: list[Claim]) -> None:
        self._title, self._claims, self._due = title, claims, 0
        self.tick()

    def tick(self) -> None:
        if self._watch and time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.2
            settled = sum(claim.verdict is not Verdict.UNKNOWN for claim in self._claims)
            self._watch(self._title, settled, len(self._claims))
