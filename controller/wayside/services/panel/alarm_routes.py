"""The route to the alarms' history."""

from aiohttp import web

from wayside.control.declined import Declined
from wayside.files.quantities import SECOND_US
from wayside.logic.alarm_settings import Priority
from wayside.services.panel.route import Panel, Route, number
from wayside.services.people.caller import Caller, Role
from wayside.services.reader_process import ReaderProcess

_MAX_NAME = 200
_READER = "wayside.services.panel.alarm_reader:AlarmReader"


def routes(panel: Panel) -> list[Route]:
    reader = ReaderProcess(_READER, panel.state) if panel.state else None
    if reader:
        panel.attempt.cleanup.callback(reader.close)

    async def history(request: web.Request, caller: Caller) -> bytes:
        if reader is None:
            raise Declined("there is no record, since the controller was started without --state")
        name, priority = request.query.get("name", ""), request.query.get("priority", Priority.LOW)
        if len(name) > _MAX_NAME or priority not in list(Priority):
            raise web.HTTPBadRequest(text=f"Give a short name, and one of {', '.join(Priority)}.")
        to_us, span_us = number(request, "to_us", 1 << 62), number(request, "span_s", 86400) * SECOND_US
        await panel.mirror.update_record()
        return await reader.ask("history", name, priority, to_us, span_us)

    return [Route("GET", "/api/alarm-history", Role.VIEWER, history)]
