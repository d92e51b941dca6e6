"""The routes to a demo's plant."""

from pathlib import Path

from aiohttp import web

from wayside.control.declined import Declined
from wayside.services.panel.route import Panel, Route, json_body
from wayside.services.panel.simulation import ask_plant
from wayside.services.people.caller import Caller, NotAllowed, Role


def routes(panel: Panel) -> list[Route]:
    def socket(caller: Caller) -> Path:
        if panel.settings.plant_socket is None:
            raise Declined("only a demo has a plant to show")
        if not panel.access.may_see_plant(caller):
            raise NotAllowed("only the instructor may see the plant")
        return panel.settings.plant_socket

    async def plan(request: web.Request, caller: Caller) -> object:
        return await ask_plant(socket(caller), "plan")

    async def order(request: web.Request, caller: Caller) -> object:
        return await ask_plant(socket(caller), "order", await json_body(request))

    return [Route("GET", "/api/plant", Role.VIEWER, plan), Route("POST", "/api/plant", Role.ENGINEER, order)]
