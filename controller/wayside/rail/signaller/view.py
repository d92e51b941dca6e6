"""The signaller's tab: what its page may ask, and its orders."""

import asyncio
import time
from collections.abc import Mapping
from contextlib import suppress
from importlib.resources import files
from secrets import token_hex
from typing import TYPE_CHECKING, Any

from wayside.files.diagnostics import printable
from wayside.plugin import Caller, ControllerView, Cycle, Declined, PanelView, quoted

if TYPE_CHECKING:
    from wayside.rail.signaller.signal_box import SignalBox

_QUIET_S = 0.25  # a page that waits for a change is answered this soon, so that it can tell silence
_LONGEST_WAY_MS = 5000  # well short of the time after which a page gives an order up


class SignallerView(PanelView):
    """It is there from the start, and has a `box` once the layout is read."""

    name, title = "signaller", "Signaller"

    def __init__(self, controller: ControllerView) -> None:
        static = files(__package__).joinpath("static").iterdir()
        self.files = {each.name: each.read_text("utf-8") for each in static if each.is_file()}
        self._controller = controller
        self._box: SignalBox | None = None
        self._why_none, self._edition = "", ""
        self._changed = asyncio.Event()
        self._began_s = time.monotonic()
        self.show(None, "The layout is being read.")
        controller.follow(self._follow)

    def show(self, box: "SignalBox | None", why_none: str = "") -> None:
        self._box, self._why_none, self._edition = box, why_none, token_hex(4)
        if box:
            box.board.update(self._controller.moment())
        self._wake()

    def _follow(self, cycle: Cycle) -> None:
        if self._box:
            board = self._box.board
            version = board.version
            board.update(self._controller.moment(), None if cycle.start else cycle.changes)
            if board.version != version:
                self._wake()

    def _wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()

    async def ask(self, question: str, query: Mapping[str, str]) -> object:
        if question == "plan":
            return {"edition": self._edition} | (self._box.plan if self._box else {"none": self._why_none})
        if question == "marks":
            asked_ms = self._clock_ms()
            return await self._marks(query.get("edition", ""), _number(query, "since")) | {
                "asked_ms": asked_ms
            }
        if question == "past":
            return await self._opened().past(_number(query, "at_us"), query.get("step", ""))
        raise Declined("the signaller's panel has no such question")

    async def _marks(self, edition: str, since: int) -> dict[str, object]:
        """Waits for a change, so that it shows at once and an idle railway costs next to nothing."""
        if edition == self._edition and since >= (self._box.board.version if self._box else 0):
            with suppress(TimeoutError):
                async with asyncio.timeout(_QUIET_S):
                    await self._changed.wait()
        moment = self._controller.moment()
        if not (edition == self._edition and self._box):
            return {"edition": self._edition}
        board = self._box.board
        answer = {"edition": edition, "version": board.version} | board.since(since)
        return answer | ({"now_us": moment.now_us, "live": True} if moment and board.is_live else {})

    async def order(self, order: Any, caller: Caller) -> object:
        """The record gets each with its answer, since it has a write that the logic refuses as done."""
        match order:
            case {"do": str(do), "on": str(on), "edition": str(edition), "sent_ms": int(sent_ms)}:
                what = f"{caller}: order {printable(quoted(f'{do} {on}'.strip()))}"
                try:
                    says = await self._checked(edition, sent_ms).order(do, on, caller)
                except Declined as why:
                    self._controller.note(f"{what}, refused: {why}")
                    raise
                self._controller.note(f"{what}: {says}")
                return {"says": says}
        raise Declined("an order has 'do', 'on', 'edition' and 'sent_ms'")

    def _checked(self, edition: str, sent_ms: int) -> "SignalBox":
        box = self._opened()
        if edition != self._edition:
            raise Declined("the panel has changed since this page drew it. Look again")
        if self._clock_ms() - sent_ms > _LONGEST_WAY_MS:
            raise Declined("the order took too long to arrive. Look at the panel, and give it again")
        return box

    def _clock_ms(self) -> int:
        """By this the page tells when it sent an order."""
        return round((time.monotonic() - self._began_s) * 1000)

    def _opened(self) -> "SignalBox":
        if self._box is None:
            raise Declined(self._why_none)
        return self._box


def _number(query: Mapping[str, str], name: str) -> int:
    text = query.get(name, "0")
    if not (text.isascii() and text.isdigit() and len(text) <= 17):
        raise Declined(f"'{name}' takes a whole number")
    return int(text)
