"""Since when the running signals have had their values. Only the record knows what came before a start."""

import asyncio
import json
from collections.abc import Iterable
from contextlib import suppress

from wayside.control.declined import Declined
from wayside.control.snapshot import Snapshot
from wayside.logic.program import Program
from wayside.record.since import Since, since_watched
from wayside.services.mirror import Mirror
from wayside.services.reader_process import ReaderProcess

_PATIENCE_S = 3


class LiveSince:
    """Keeps what the record has said, since that holds until the next start or gap."""

    def __init__(self, mirror: Mirror, reader: ReaderProcess | None) -> None:
        self._mirror, self._reader = mirror, reader
        self._watched_us = 0
        self._recorded: dict[str, Since] = {}

    async def times(
        self, program: Program, snapshot: Snapshot, watched_us: int, names: Iterable[str]
    ) -> dict[str, Since]:
        if watched_us != self._watched_us:
            self._watched_us, self._recorded = watched_us, {}
        slots, recorded = list(filter(None, map(program.signal, names))), self._recorded
        times = {slot.key: since_watched(snapshot.changed_us, slot.index, watched_us) for slot in slots}
        unchanged = [slot for slot in slots if times[slot.key] == Since(watched_us, at_least=True)]
        if self._reader and (
            asked := {slot.key: slot.retain for slot in unchanged if slot.key not in recorded}
        ):
            with suppress(TimeoutError):
                async with asyncio.timeout(_PATIENCE_S):
                    recorded |= await self._from_record(self._reader, asked, watched_us)
        return times | {slot.key: recorded[slot.key] for slot in unchanged if slot.key in recorded}

    async def _from_record(
        self, reader: ReaderProcess, asked: dict[str, bool], time_us: int
    ) -> dict[str, Since]:
        await self._mirror.update_record()
        try:
            answer = json.loads(await reader.ask("since", asked, time_us))
        except Declined:  # that time has been dropped, or was never written
            return dict.fromkeys(asked, Since(time_us, at_least=True))
        return {name: Since(*fields) for name, fields in answer.items()}
