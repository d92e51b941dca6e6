"""What an order works with: the controller's writes, and what the logic made of them."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress

from wayside.plugin import Caller, ConditionNotMet, ControllerView, Declined
from wayside.rail.signaller.board import Board
from wayside.rail.signaller.relays import Relays

_SOURCE = "signaller's panel"
_ANSWER_SCANS, _LEAST_ANSWER_S = 20, 2


class Desk:
    """One caller's hands on the controller, for one order."""

    def __init__(self, controller: ControllerView, board: Board, caller: Caller) -> None:
        self.controller, self.board, self.site, self._caller = controller, board, board.site, caller

    @property
    def relays(self) -> Relays:
        """As they are now. Raises Declined."""
        moment = self.controller.moment()
        if moment is None:
            raise Declined("the logic is not running")
        if moment.logic is not self.site.logic.logic:
            raise Declined("the logic has just been changed. Look at the panel, and try again")
        return Relays(moment)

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

    async def answered(self, has_answer: Callable[[Relays], bool]) -> bool:
        """Waits some scans for it."""
        scan_s = self.controller.site.io_map.scan_us / 1e6
        with suppress(TimeoutError):
            async with asyncio.timeout(max(_LEAST_ANSWER_S, _ANSWER_SCANS * scan_s)):
                while not has_answer(self.relays):  # noqa: ASYNC110 (the scans come at their own pace)
                    await asyncio.sleep(scan_s / 2)
        return has_answer(self.relays)

    def refusal(self, sentence: str) -> Declined:
        """It is recorded too, since a write that the logic refuses is recorded as done."""
        self.controller.note(f"{self._caller}: {sentence}")
        return Declined(sentence)
