"""The panel's list of setpoints. A change is the command `set`."""

from aiohttp import web

from wayside.services.panel.route import Panel, Route
from wayside.services.people.caller import Caller, Role


def routes(panel: Panel) -> list[Route]:
    async def setpoints(request: web.Request, caller: Caller) -> object:
        return await panel.commands.execute("setpoints", [], caller)

    return [Route("GET", "/api/setpoints", Role.VIEWER, setpoints)]
