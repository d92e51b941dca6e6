"""The board at a time in the record. It runs in a process of its own."""

import time
from pathlib import Path
from typing import Any

from wayside.plugin import Declined, Moment, RecordTape
from wayside.rail.signaller.board import Board
from wayside.rail.signaller.interlocking import Interlocking
from wayside.rail.signaller.railway import Railway, read_railway
from wayside.rail.signaller.relays import Json

_SEARCH_S = 3
_LEAD_US = 60_000_000


class Playback:
    """The logic is that of the time, and the layout is today's."""

    def __init__(self, state_folder: Path) -> None:
        self._tape = RecordTape(state_folder)
        self._railway: Railway | None = None
        self._shown: tuple[Board, Moment] | None = None
        self._wiring: Any = {}
        self._relays: set[str] = set()  # all that a board has read

    def at(self, wiring: Json, at_us: int, step: str) -> Json:
        """A time of 0 is a minute before the end. `step` goes to the "next" change, or the "last"."""
        self._wiring = wiring
        begin_us, end_us = self._tape.span()
        at_us = min(max(at_us or end_us - _LEAD_US, begin_us), end_us)
        found_us = self._step(at_us, backwards=step == "last") if step in ("next", "last") else at_us
        at_us = at_us if found_us is None else found_us
        marks, now_us = self._marks(at_us)
        times = {"at_us": at_us, "begin_us": begin_us, "end_us": end_us, "now_us": now_us}
        return times | {"marks": marks, "no_change": found_us is None}

    def _step(self, at_us: int, *, backwards: bool) -> int | None:
        """Passes over what changes no mark, such as a lamp's flashes."""
        give_up_s = time.monotonic() + _SEARCH_S
        self._marks(at_us - backwards)
        self._relays.update(name for inputs, _ in self._wiring["devices"] for name in inputs[:1])  # for a gap
        while found_us := self._tape.next_change(sorted(self._relays), at_us, backwards=backwards):
            at_us = found_us
            if self._marks(at_us - 1)[0] != self._marks(at_us)[0] or time.monotonic() > give_up_s:
                return at_us
        return None

    def _marks(self, at_us: int) -> tuple[Json | None, int]:
        """With the logic's time. None in a gap."""
        moment = self._tape.at(at_us, self._wiring["devices"])
        if moment is None:
            return None, 0
        if self._shown and self._shown[1].logic is moment.logic:
            board, last = self._shown
            board.update(moment, moment.differences(last))
        else:
            site = Interlocking(self._read_railway(), moment)
            board = Board(site, self._wiring["crossings"], sees_every_scan=False)
            board.update(moment)
        self._shown = board, moment
        self._relays.update(board.relays_read)
        return board.since(0), moment.now_us

    def _read_railway(self) -> Railway:
        railway = self._railway or read_railway(Path(self._wiring["layout"]))
        if railway.trouble:
            raise Declined(railway.trouble)
        self._railway = railway
        return railway
