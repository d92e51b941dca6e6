"""The record's lines of who did what, and from where."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeVar

import structlog

from wayside.control.declined import Declined
from wayside.files.diagnostics import printable
from wayside.record import notes
from wayside.services.people.allowance import Allowance
from wayside.services.people.caller import Caller, NotAllowed

T = TypeVar("T")
LINES_AT_ONCE, LINE_EVERY_S = 20, 60
_MAX_REFUSED = 300  # characters of what was asked, or of why not
_PLAIN_WORD = re.compile(r"[^\s,:'\"]+")

log = structlog.get_logger()


def spelled(words: list[str]) -> str:
    """What a caller typed is quoted if it could pass for the line's own words, such as `, refused:`."""
    return " ".join(word if _PLAIN_WORD.fullmatch(word) else repr(word) for word in words)


class Audit:
    """Writes SYS.USER, and the same to the log."""

    def __init__(self, note: Callable[[str, str], None], clock: Callable[[], float]) -> None:
        self._note, self._clock = note, clock
        self._lines = Allowance(LINES_AT_ONCE, LINE_EVERY_S)
        self._left_out: dict[str, tuple[int, str]] = {}  # of each kind, how many and the last
        self._under_way: set[asyncio.Task[Any]] = set()

    def write(self, text: str) -> None:
        self._note(notes.USER, printable(text))
        log.info("user", did=text)

    def signed_in(self, caller: Caller) -> None:
        self._sparingly(f"sign-ins of {caller.name}", f"{caller}: sign in as {caller.role}")

    def signed_out(self, caller: Caller) -> None:
        self._sparingly(f"sign-outs of {caller.name}", f"{caller}: sign out")

    def failed_sign_in(self, who: str, place: str, why: Declined) -> None:
        self._sparingly("failed sign-ins", f"{who} from {place}: sign in, refused: {why}")

    def not_allowed(self, what: str, caller: Caller, why: Declined) -> None:
        self._sparingly(f"refusals of {caller.name}", _refusal(what, caller, why))

    def _sparingly(self, kind: str, text: str) -> None:
        """Those with no right to act must not be able to push the site's history out of the record."""
        self._left_out[kind] = self._left_out.get(kind, (0, ""))[0] + 1, text
        self.catch_up()

    def catch_up(self, *, is_stopping: bool = False) -> None:
        """Writes what has been held back, as far as it may."""
        for kind, (count, last) in list(self._left_out.items()):
            if is_stopping or not self._lines.wait_s(kind, self._clock()):
                self._lines.spend(kind, self._clock())
                del self._left_out[kind]
                self.write(last if count == 1 else f"{count} more {kind}, the last: {last}")

    async def carry_out(self, what: str, caller: Caller, work: Callable[[], Awaitable[T]]) -> T:
        """Does the work, and records it with what came of it."""
        return await self.to_the_end(self._recorded(what, caller, work))

    async def to_the_end(self, work: Coroutine[Any, Any, T]) -> T:
        """Goes on if the caller hangs up, which must be no way to stay out of the record."""
        task = asyncio.create_task(work)
        self._under_way.add(task)
        task.add_done_callback(self._forget)
        await asyncio.wait([task])
        return task.result()

    def _forget(self, task: asyncio.Task[Any]) -> None:
        self._under_way.discard(task)
        if not task.cancelled():
            task.exception()  # or asyncio would log the refusal of one who has gone

    async def _recorded(self, what: str, caller: Caller, work: Callable[[], Awaitable[T]]) -> T:
        try:
            result = await work()
        except NotAllowed as why:
            self.not_allowed(what, caller, why)
            raise
        except Declined as why:
            self.write(_refusal(what, caller, why))
            raise
        except BaseException:
            self.write(f"{caller}: {what}, broken off: it may have been done")
            raise
        self.write(f"{caller}: {what}")
        return result


def _refusal(what: str, caller: Caller, why: Declined) -> str:
    return f"{caller}: {what[:_MAX_REFUSED]}, refused: {str(why)[:_MAX_REFUSED]}"
