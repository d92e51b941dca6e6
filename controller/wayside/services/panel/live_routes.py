"""The routes that show the controller as it is."""

from contextlib import suppress

from aiohttp import web

from wayside.control.declined import Declined
from wayside.services.panel.access import who_is
from wayside.services.panel.route import Panel, Route, is_narrow, number, numbers
from wayside.services.panel.simulation import ask_plant
from wayside.services.panel.views import Json
from wayside.services.people.caller import Caller, Role

MAX_WATCHED = 400  # rungs, and signals, in one frame


def routes(panel: Panel) -> list[Route]:
    live = _Live(panel)
    return [
        Route("GET", "/api/site", Role.VIEWER, live.site),
        Route("GET", "/api/rungs", Role.VIEWER, live.rungs),
        Route("GET", "/api/signals", Role.VIEWER, live.signals),
        Route("GET", "/api/frame", Role.VIEWER, live.frame),
        Route("GET", "/api/scans", Role.VIEWER, live.scans),
    ]


class _Live:
    def __init__(self, panel: Panel) -> None:
        self._panel, self._views, self._turns = panel, panel.views, panel.turns
        self._plant = panel.settings.plant_socket

    async def site(self, request: web.Request, caller: Caller) -> Json:
        access = self._panel.access.describe(request, caller)
        return self._views.site() | access | {"recorded": self._panel.state is not None}

    async def rungs(self, request: web.Request, caller: Caller) -> Json:
        block, find = request.query.get("block", ""), request.query.get("find", "").strip()
        return await self._views.ladder.page(block, find, number(request, "from"), is_narrow(request))

    async def signals(self, request: web.Request, caller: Caller) -> Json:
        group, find = request.query.get("group", ""), request.query.get("find", "").strip()
        return await self._views.signals(group, find, number(request, "from"))

    async def frame(self, request: web.Request, caller: Caller) -> Json:
        rungs, slots = (numbers(request, name, MAX_WATCHED) for name in ("rungs", "slots"))
        lists, plant = request.query.get("lists", "").split(","), None
        if self._plant and {"plant", "plant_clock"} & set(lists):
            in_full = "plant" in lists and self._panel.access.may_see_plant(caller)
            with suppress(Declined):
                plant = await ask_plant(self._plant, "view" if in_full else "clock")
            await self._turns.wait()
        return await self._views.frame(rungs, slots, lists, is_narrow(request)) | {
            "plant": plant,
            "who": who_is(caller),
        }

    async def scans(self, request: web.Request, caller: Caller) -> Json:
        return self._views.scan_times()
