"""One program's rungs for a browser: found, drawn a few at a time, and live."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import PurePath
from secrets import token_hex
from typing import TypeVar

from wayside.drawing.flow import FlowTracer, Scan
from wayside.drawing.rungs import RungRenderer
from wayside.drawing.svg import live_svg
from wayside.files.names import block_of
from wayside.logic.program import Program, Rung

T = TypeVar("T")
RUNGS_AT_ONCE = 30
_KEPT_FIGURES = 1024
_BETWEEN_PAUSES = 500


async def filter_async(items: Iterable[T], wanted: Callable[[T], object]) -> list[T]:
    """A filter that yields to the event loop now and then, since SCADA is served by the same loop."""
    found = []
    for count, item in enumerate(items, 1):
        if wanted(item):
            found.append(item)
        if count % _BETWEEN_PAUSES == 0:
            await asyncio.sleep(0)
    return found


class LiveLadder:
    """Searches and draws one program's rungs, and keeps the latest drawings."""

    def __init__(self, program: Program) -> None:
        self.program = program
        # Slots are numbered as they are declared, so two programs of one checksum may differ in them.
        self.instance_id = token_hex(8)
        renderer = RungRenderer(program)
        self._tracer = FlowTracer(program)
        self._figure = lru_cache(_KEPT_FIGURES)(lambda index: renderer.figure(program.rungs[index]))
        self._within: defaultdict[str, list[int]] = defaultdict(list)  # by block; "" is the ladder itself
        blocks = {rung.name for rung in program.rungs if rung.kind == "block"}
        for index, rung in enumerate(program.rungs):
            block = block_of(rung.name)
            while block and block not in blocks:  # an invariant's own name may hold a dot
                block = block_of(block)
            self._within[block].append(index)

    async def page(self, block: str, find: str, start: int) -> dict[str, object]:
        """A block's own rungs or, with `find`, those that match in any block."""
        indices = await self._search(find.casefold()) if find else self._within.get(block, ())
        rungs = []
        for index in indices[start : start + RUNGS_AT_ONCE]:
            rungs.append(self._drawn(index))
            await asyncio.sleep(0)
        return {"items": rungs, "total": len(indices)}

    async def _search(self, words: str) -> Sequence[int]:
        """The rung of that very name comes first."""
        rungs = self.program.rungs
        slots = {
            slot.index
            for slot in await filter_async(self.program.signals, lambda s: words in s.key.casefold())
        }

        def matches(index: int) -> bool:
            rung = rungs[index]
            named = words in rung.name.casefold() or words in rung.about.casefold()
            return named or any(contact.slot in slots for contact in rung.contacts)

        def rank(index: int) -> int:
            name = rungs[index].name.casefold()
            return 0 if name == words else 1 if name.endswith(f".{words}") else 2

        return sorted(await filter_async(range(len(rungs)), matches), key=rank)

    def _drawn(self, index: int) -> dict[str, object]:
        rung: Rung = self.program.rungs[index]
        return {
            "index": index,
            "name": rung.name,
            "kind": rung.kind,
            "about": rung.about,
            "place": f"{PurePath(rung.place.file).name}:{rung.place.line}",
            "holds": len(self._within.get(rung.name, ())) if rung.kind == "block" else 0,
            "svg": live_svg(self._figure(index)),
        }

    def flow(self, index: int, scan: Scan) -> dict[str, object]:
        powered, made, readings = self._tracer.flow(index, self._figure(index), scan)
        return {
            "powered": "".join("01"[each] for each in powered),
            "made": "".join("?" if each is None else "01"[each] for each in made),
            "readings": readings,
        }
