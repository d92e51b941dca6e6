"""The routes that say why, and that read the record."""

from aiohttp import web

from wayside.control.requests import Declined
from wayside.files.diagnostics import quoted
from wayside.files.quantities import SECOND_US
from wayside.files.values import Type
from wayside.services.panel.charts import Charts
from wayside.services.panel.route import Panel, Route, number
from wayside.services.panel.views import Json
from wayside.services.people.caller import Caller, Role

MAX_CHARTED = 16


def routes(panel: Panel) -> list[Route]:
    history = _History(panel)
    return [
        Route("GET", "/api/why", Role.VIEWER, history.why),
        Route("GET", "/api/chart", Role.VIEWER, history.chart),
    ]


class _History:
    def __init__(self, panel: Panel) -> None:
        self._mirror, self._views = panel.mirror, panel.views
        self._charts = Charts(panel.state) if panel.state else None
        if self._charts:
            panel.attempt.cleanup.callback(self._charts.close)

    async def why(self, request: web.Request, caller: Caller) -> Json:
        name = request.query.get("signal") or self._views.name_of(number(request, "slot")) or ""
        if not self._mirror.live:
            raise Declined("the logic is not running")
        try:
            return await self._views.ladder.why(self._mirror.snapshot(), name)
        except KeyError:
            raise Declined(f"no signal is named {quoted(name)}") from None

    async def chart(self, request: web.Request, caller: Caller) -> bytes:
        if self._charts is None:
            raise Declined("there is no record, since the controller was started without --state")
        names = [name for name in request.query.get("signals", "").split(",") if name]
        if len(names) > MAX_CHARTED:
            raise Declined(f"a chart takes {MAX_CHARTED} signals at most")
        types: dict[str, str] = {}
        for name in names:
            if (slot := self._mirror.site.program.signal(name)) is None or slot.type is Type.ARRAY:
                raise Declined(f"no bool or number is named {quoted(name)}")
            types[slot.key] = slot.type
        to_us, span_us = number(request, "to_us", 1 << 62), number(request, "span_s", 60) * SECOND_US
        await self._mirror.update_record()
        return await self._charts.read(types, to_us, span_us)
