"""The route that shows a fault: its cause, and the rungs at fault as the scan that failed saw them."""

from dataclasses import replace
from typing import cast

from aiohttp import web

from wayside.control.failure import FaultKind
from wayside.control.snapshot import Snapshot
from wayside.files.values import LABEL, format_value
from wayside.logic.program import Program, Rung
from wayside.services.mirror import Mirror
from wayside.services.panel.route import Panel, Route, is_narrow
from wayside.services.panel.views import Json
from wayside.services.people.caller import Caller, Role

_MAX_READ = 24  # signals that are listed under one rung


def routes(panel: Panel) -> list[Route]:
    async def fault(request: web.Request, caller: Caller) -> Json:
        mirror, failure = panel.mirror, panel.mirror.failure
        return {
            "cause": mirror.cycle.fault,
            "kind": failure.kind if failure else None,
            "has_scan": bool(failure and failure.scan),
            "folder": str(panel.state) if panel.state else None,
            "scada_resets": any(each.name.upper() == "SYS.RESET" for each in mirror.site.scada),
            "rungs": await _rungs_at_fault(panel, is_narrow(request)),
        }

    return [Route("GET", "/api/fault", Role.VIEWER, fault)]


async def _rungs_at_fault(panel: Panel, narrow: bool) -> list[Json]:
    failure, ladder = panel.mirror.failure, panel.views.ladder
    if failure is None or (scan := failure.scan) is None:
        return []
    program, flows = ladder.program, await ladder.flows(failure.rungs, scan, narrow)

    def read_by(index: int) -> list[tuple[str, str]]:
        seen = {
            each.slot: (scan.before if each.late else scan.after) for each in program.rungs[index].contacts
        }
        slots = [program.slots[each] for each in seen][:_MAX_READ]
        return [
            (it.key, format_value(seen[it.index][it.index], it.type, LABEL, ladder.units.get(it.key, "")))
            for it in slots
        ]

    if failure.kind is FaultKind.ARITHMETIC:
        _mark_unsolved(flows[failure.rungs[0]], program, program.rungs[failure.rungs[0]])
    drawn = zip(failure.rungs, await ladder.drawn(failure.rungs, narrow), strict=True)
    return [rung | {"flow": flows[index], "reads": read_by(index)} for index, rung in drawn]


def _mark_unsolved(flow: Json, program: Program, rung: Rung) -> None:
    """Its slot still has an earlier scan's value."""
    if rung.kind in ("coil", "register") and (slot := program.signal(rung.name)):
        flow["doubts"] = [{"slot": slot.index, "name": slot.key, "word": "not worked out", "note": ""}]
    if rung.kind == "register":
        flow["readings"] = [*cast(list[str], flow["readings"])[:-1], "?"]


def failed_snapshot(mirror: Mirror) -> Snapshot | None:
    """In the fault state: the scan that failed, or else the last, for `why`."""
    if mirror.failure is None or (scan := mirror.failure.scan) is None:
        return None
    previous = {slot: old for slot, old in enumerate(scan.before) if old != scan.after[slot]}
    return replace(
        mirror.snapshot(), image=scan.after, previous=previous, now_us=scan.now_us, step_us=scan.dt_us
    )
