"""What an order works with: the controller's writes, and what the logic made of them."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress

from wayside.plugin import Caller, ConditionNotMet, ControllerView, Declined, Moment
from wayside.rail.signaller.board import Board
from wayside.rail.signaller.points import Points
from wayside.rail.signaller.relays import Relays

_SOURCE = "signaller's panel"
_ANSWER_SCANS, _LEAST_ANSWER_S = 20, 2


class Desk:
    """One caller's hands on the controller, for one order."""

    def __init__(self, controller: ControllerView, board: Board, points: Points, caller: Caller) -> None:
        """Raises Declined, so that nothing is written to logic that the panel does not show."""
        self.controller, self.board, self.site, self.points = controller, board, board.site, points
        self._caller = caller
        self._moment("the logic has just been changed. Look at the panel, and try again")

    @property
    def relays(self) -> Relays:
        """As they are now. Raises Declined."""
        return Relays(self._moment("the logic was changed meanwhile. Look whether the order was carried out"))

    def _moment(self, if_changed: str) -> Moment:
        moment = self.controller.moment()
        if moment is None:
            raise Declined("the logic is not running")
        if moment.logic is not self.site.logic.logic:
            raise Declined(if_changed)
        return moment

    async def write(self, values: Mapping[str, bool], only_if: Mapping[str, bool] | None = None) -> None:
        """Raises Declined."""
        await self.controller.write(values, _SOURCE, caller=self._caller, only_if=only_if)

    async def write_if(self, values: Mapping[str, bool], only_if: Mapping[str, bool]) -> bool:
        """False if the scan found those relays otherwise. Raises Declined for any other cause."""
        try:
            await self.write(values, only_if)
        except ConditionNotMet:
            return False
        return True

    async def ask_while_free(self, block: str, request: Mapping[str, bool]) -> bool:
        """wayside:route would keep a request for later. So the scan takes it only while the block is free."""

        def condition() -> dict[str, bool]:
            free = "SET" if self.relays.up(f"{block}.SET") else "FREE"  # a cancelled route may be renewed
            return {f"{block}.{free}": True, f"{block}.CLEAR": True}

        if await self.write_if(request, condition()):
            return True
        # What stood in the way may have gone in that very scan, and could not be named.
        return all(map(self.relays.up, condition())) and await self.write_if(request, condition())

    async def answered(self, has_answer: Callable[[Relays], bool]) -> bool:
        """Waits some scans for it."""
        scan_s = self.controller.site.io_map.scan_us / 1e6
        with suppress(TimeoutError):
            async with asyncio.timeout(max(_LEAST_ANSWER_S, _ANSWER_SCANS * scan_s)):
                while not has_answer(self.relays):  # noqa: ASYNC110 (the scans come at their own pace)
                    await asyncio.sleep(scan_s / 2)
        return has_answer(self.relays)
