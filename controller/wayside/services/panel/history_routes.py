"""The routes that say why, and that read the record."""

import asyncio

from aiohttp import web

from wayside.control.declined import Declined
from wayside.files.diagnostics import quoted
from wayside.files.quantities import HOUR_US, SECOND_US
from wayside.files.values import Type
from wayside.record.since import Since
from wayside.record.times import is_time
from wayside.services.panel.doubts import Doubts
from wayside.services.panel.fault_routes import failed_snapshot
from wayside.services.panel.route import Panel, Route, number
from wayside.services.panel.since import LiveSince
from wayside.services.panel.views import Json
from wayside.services.people.caller import Caller, Role
from wayside.services.reader_process import ReaderProcess
from wayside.services.summariser import Summariser

MAX_CHARTED = 16
_MIN_SPAN_US, _MAX_SPAN_US = SECOND_US // 10, 3660 * 24 * HOUR_US
_COLUMNS, _MAX_COLUMNS = 1000, 2000
_READER = "wayside.services.panel.history_reader:HistoryReader"


def routes(panel: Panel) -> list[Route]:
    history = _History(panel)
    return [
        Route("GET", "/api/why", Role.VIEWER, history.why),
        Route("GET", "/api/chart", Role.VIEWER, history.chart),
        Route("GET", "/api/next_change", Role.VIEWER, history.next_change),
    ]


def _time(request: web.Request, name: str) -> int | None:
    if not is_time(time_us := number(request, name, -1)):
        raise web.HTTPBadRequest(text=f"'{name}' is not a time")
    return None if time_us < 0 else time_us


class _History:
    def __init__(self, panel: Panel) -> None:
        self._mirror, self._views = panel.mirror, panel.views
        self._reader: ReaderProcess | None = None
        if panel.state:
            self._reader = ReaderProcess(_READER, panel.state)
            self._summariser = Summariser(panel.mirror, panel.state)
            panel.attempt.cleanup.callback(self._reader.close)
            panel.attempt.cleanup.callback(asyncio.create_task(self._summariser.keep_summarising()).cancel)
        self._since = LiveSince(panel.mirror, self._reader)

    async def why(self, request: web.Request, caller: Caller) -> Json | bytes:
        name = request.query.get("signal") or self._views.name_of(number(request, "slot")) or ""
        if (at_us := _time(request, "at_us")) is not None:
            return await self._ask("why", name, at_us, self._views.ladder.units)
        mirror, ladder = self._mirror, self._views.ladder
        failed, watched_us = failed_snapshot(mirror), mirror.watched_us
        if not (mirror.live or failed):
            raise Declined("the logic is not running")
        snapshot = failed or mirror.snapshot()
        try:
            reason = await ladder.why(snapshot, name)
        except KeyError:
            raise Declined(f"no signal is named {quoted(name)}") from None
        if failed:  # the record has no times for a scan that it did not keep whole
            return reason.as_json(dict.fromkeys(reason.signals(), Since(0, at_least=True))) | {"failed": True}
        times = await self._since.times(ladder.program, snapshot, watched_us, reason.signals())
        return Doubts(mirror, ladder.units).added_to(reason.as_json(times))

    async def chart(self, request: web.Request, caller: Caller) -> bytes:
        span_us = number(request, "span_us", number(request, "span_s", 60) * SECOND_US)
        span_us = min(max(span_us, _MIN_SPAN_US), _MAX_SPAN_US)
        columns = min(number(request, "columns") or _COLUMNS, _MAX_COLUMNS)
        question = self._traces(request), _time(request, "to_us"), span_us, columns, self._mirror.time_us
        answer = await self._ask("chart", *question)
        if answer.startswith(b'{"lacks_summaries":true'):
            self._summariser.wanted.set()
        return answer

    async def next_change(self, request: web.Request, caller: Caller) -> bytes:
        names, at_us = [each["name"] for each in self._traces(request)], _time(request, "at_us")
        backwards = bool(number(request, "backwards"))
        return await self._ask(
            "next_change", names, self._mirror.time_us if at_us is None else at_us, backwards
        )

    def _traces(self, request: web.Request) -> list[Json]:
        names = [name for name in request.query.get("signals", "").split(",") if name]
        if len(names) > MAX_CHARTED:
            raise Declined(f"a chart takes {MAX_CHARTED} signals at most")
        program, units = self._mirror.site.program, self._views.ladder.units
        traces: dict[str, Json] = {}
        for name in names:
            trace: Json = {"name": name}  # the reader looks for it in earlier logic
            if (slot := program.signal(name)) and slot.type is not Type.ARRAY:
                unit = units.get(slot.key, "")
                trace = {"name": slot.key, "type": slot.type, "about": slot.about, "unit": unit}
            traces[name.casefold()] = trace
        return list(traces.values())

    async def _ask(self, method: str, *arguments: object) -> bytes:
        if self._reader is None:
            raise Declined("there is no record, since the controller was started without --state")
        await self._mirror.update_record()
        return await self._reader.ask(method, *arguments)
