"""One program's rungs for a browser: found, drawn a few at a time, and live."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, cached_property, lru_cache, partial
from pathlib import PurePath
from secrets import token_hex

from wayside.control.snapshot import Snapshot
from wayside.drawing.figure import Figure
from wayside.drawing.flow import FlowTracer
from wayside.drawing.rungs import RungRenderer
from wayside.drawing.svg import live_svg
from wayside.engine.state import Scan
from wayside.files.names import block_of
from wayside.files.values import READABLE
from wayside.logic.program import Program, Rung
from wayside.record.why import Reason, Writers, explain, writers_of
from wayside.services.panel.turns import Turns

RUNGS_AT_ONCE = 30
_KEPT_FIGURES = 1024


class LiveLadder:
    """Searches and draws one program's rungs, and keeps the latest drawings."""

    def __init__(self, program: Program, turns: Turns, units: Mapping[str, str]) -> None:
        self.program, self._turns, self.units = program, turns, units
        # Slots are numbered as they are declared, so two programs of one checksum may differ in them.
        self.instance_id = token_hex(8)
        self._tracer = FlowTracer(program, units)
        renderer = cache(lambda narrow: RungRenderer(program, narrow=narrow))

        @lru_cache(_KEPT_FIGURES)
        def figure(index: int, narrow: bool) -> Figure:
            return renderer(narrow).figure(program.rungs[index])

        self._figure = figure
        self._within: defaultdict[str, list[int]] = defaultdict(list)  # by block; "" is the ladder itself
        self._repeated = {step.rung for steps, loop in program.stretches() if loop for step in steps}
        blocks = {rung.name for rung in program.rungs if rung.kind == "block"}
        for index, rung in enumerate(program.rungs):
            block = block_of(rung.name)
            while block and block not in blocks:  # an invariant's own name may hold a dot
                block = block_of(block)
            self._within[block].append(index)

    async def page(self, block: str, find: str, start: int, narrow: bool) -> dict[str, object]:
        """A block's own rungs or, with `find`, those that match in any block."""
        indices = await self._search(find.casefold()) if find else self._within.get(block, ())
        return {
            "items": await self.drawn(indices[start : start + RUNGS_AT_ONCE], narrow),
            "total": len(indices),
        }

    async def drawn(self, indices: Sequence[int], narrow: bool) -> list[dict[str, object]]:
        return await self._turns.map(partial(self._drawn, narrow=narrow), indices)

    async def _search(self, words: str) -> Sequence[int]:
        """The rung of that very name comes first."""
        rungs = self.program.rungs
        named = await self._turns.filter(lambda slot: words in slot.key.casefold(), self.program.signals)
        slots = {slot.index for slot in named}

        def matches(index: int) -> bool:
            rung = rungs[index]
            named = words in rung.name.casefold() or words in rung.about.casefold()
            return named or any(contact.slot in slots for contact in rung.contacts)

        def rank(index: int) -> int:
            name = rungs[index].name.casefold()
            return 0 if name == words else 1 if name.endswith(f".{words}") else 2

        return sorted(await self._turns.filter(matches, range(len(rungs))), key=rank)

    def _drawn(self, index: int, narrow: bool) -> dict[str, object]:
        rung: Rung = self.program.rungs[index]
        return {
            "index": index,
            "name": rung.name,
            "kind": rung.kind,
            "about": rung.about,
            "repeated": index in self._repeated,
            "place": f"{PurePath(rung.place.file).name}:{rung.place.line}",
            "holds": len(self._within.get(rung.name, ())) if rung.kind == "block" else 0,
            "svg": live_svg(self._figure(index, narrow)),
        }

    @cached_property
    def _writers(self) -> Writers:
        return writers_of(self.program)

    async def why(self, snapshot: Snapshot, name: str) -> Reason:
        """Raises KeyError."""
        return await self._turns.in_thread(
            lambda: explain(self.program, snapshot, name, self._writers, READABLE, self.units)
        )

    async def flows(self, indices: Sequence[int], scan: Scan, narrow: bool) -> dict[int, dict[str, object]]:
        known = [index for index in indices if index < len(self.program.rungs)]
        return dict(
            zip(known, await self._turns.map(lambda at: self._flow(at, scan, narrow), known), strict=True)
        )

    def _flow(self, index: int, scan: Scan, narrow: bool) -> dict[str, object]:
        powered, made, readings = self._tracer.flow(index, self._figure(index, narrow), scan)
        return {
            "powered": "".join("01"[each] for each in powered),
            "made": "".join("?" if each is None else "01"[each] for each in made),
            "readings": readings,
        }
