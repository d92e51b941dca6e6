"""The route that Prometheus reads. Its library is loaded by the first request."""

import asyncio
from importlib import import_module

from aiohttp import web

from wayside.control.declined import Declined
from wayside.services.panel.route import Panel, Route
from wayside.services.people.caller import Caller, Role


def routes(panel: Panel) -> list[Route]:
    one_at_a_time = asyncio.Lock()

    async def metrics(request: web.Request, caller: Caller) -> web.Response:
        async with one_at_a_time:
            try:
                module = await asyncio.to_thread(import_module, "wayside.services.panel.metrics")
            except ImportError:
                raise Declined("metrics need prometheus-client, which the extra 'panel' installs") from None
            scrape = module.Scrape(panel.mirror, panel.views.times.durations, panel.state)
            text = await asyncio.to_thread(scrape.text)
        return web.Response(body=text, headers={"Content-Type": module.CONTENT_TYPE})

    return [Route("GET", "/metrics", Role.VIEWER, metrics, takes_password=True)]
