"""The panel's web server: its routes, its headers and its bounds."""

import asyncio
import logging
from functools import partial
from pathlib import Path

from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from wayside.control.declined import Declined
from wayside.services.attempt import Attempt
from wayside.services.commands import Commands
from wayside.services.panel.access import PanelAccess
from wayside.services.panel.addresses import check_host_and_origin
from wayside.services.panel.api import all_routes
from wayside.services.panel.route import Panel, Route
from wayside.services.panel.tls import TlsDoor
from wayside.services.panel.turns import Turns
from wayside.services.panel.views import PanelViews
from wayside.services.people.caller import NotAllowed
from wayside.site.panel import PanelSettings

MAX_CONNECTIONS = 64
_MAX_BODY_BYTES = 16 * 1024
_READ_BYTES = 1024  # at a time, since it is parsed outside the turns, and asyncio would read 256 kB
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "Server": "wayside",
}


def _handler(route: Route, access: PanelAccess) -> Handler:
    async def handle(request: web.Request) -> web.StreamResponse:
        try:
            program = await access.basic.caller(request) if route.takes_password else None
            found = await route.handler(request, program or access.admit(request, route.role))
        except NotAllowed as why:
            raise web.HTTPForbidden(text=str(why)) from None
        except Declined as why:
            raise web.HTTPConflict(text=str(why)) from None
        if isinstance(found, web.StreamResponse):
            return found
        return web.json_response(body=found) if isinstance(found, bytes) else web.json_response(found)

    return handle


async def _refuse_chunks(request: web.Request) -> web.Response:
    """The page sends none, and tiny ones would be parsed outside the turns for as long as they came."""
    refusal = web.Response(status=411, text="A request's body needs a Content-Length.")
    await refusal.prepare(request)
    await refusal.write_eof()
    if request.transport:
        request.transport.close()
    return refusal


def _application(panel: Panel, routes: list[Route]) -> web.Application:
    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        if request.body_exists and request.content_length is None:
            return await _refuse_chunks(request)
        await panel.turns.wait()
        check_host_and_origin(request, panel.settings)
        try:
            return await handler(request)
        except (web.HTTPException, HttpProcessingError, web.RequestPayloadError, ConnectionError):
            raise
        except Exception as error:
            panel.attempt.report(error)
            raise web.HTTPInternalServerError(text="The panel failed. See the alarms.") from None

    async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(_HEADERS)

    app = web.Application(middlewares=[guard], client_max_size=_MAX_BODY_BYTES)
    app.on_response_prepare.append(add_headers)
    for route in routes:
        add = app.router.add_get if route.method == "GET" else app.router.add_post
        add(route.path, _handler(route, panel.access))
    return app


class PanelServer:
    """The panel's HTTP server."""

    def __init__(
        self, attempt: Attempt, commands: Commands, settings: PanelSettings, state: Path | None
    ) -> None:
        """Raises ValueError if the token or the certificate cannot be had."""
        self.tls = TlsDoor(settings.tls, _READ_BYTES) if settings.tls else None
        self._settings, access, turns = settings, PanelAccess(settings, attempt.mirror.people), Turns()
        panel = Panel(attempt, commands, settings, state, access, turns, PanelViews(attempt, settings, turns))
        self.routes = all_routes(panel)
        app = _application(panel, self.routes)
        # A request is dropped with its connection, or those of callers that have gone would pile up.
        self._runner = web.AppRunner(app, access_log=None, keepalive_timeout=30, handler_cancellation=True)
        # A request that is not HTTP is answered, and is nothing to fill the log with.
        logging.getLogger("aiohttp.server").addFilter(_is_our_fault)

    async def listen(self) -> asyncio.Server:
        """Raises OSError."""
        if self._runner.server is None:
            await self._runner.setup()
        connection = partial(self.tls.connection, self._connection) if self.tls else self._connection
        return await asyncio.get_running_loop().create_server(connection, *self._settings.listen)

    def hang_up(self, but_for: int = 0) -> None:
        """Closes all connections but the newest few. A browser reconnects."""
        connections = self._runner.server.connections if self._runner.server else ()
        for transport in [each.transport for each in reversed(connections) if each.transport][but_for:]:
            transport.abort()

    def _connection(self) -> asyncio.Protocol:
        assert self._runner.server
        connection = self._runner.server()
        asyncio.get_running_loop().call_later(0, self._connected, connection)
        return connection

    def _connected(self, connection: web.RequestHandler) -> None:
        if connection.transport and not self.tls:
            connection.transport.max_size = _READ_BYTES  # type: ignore[attr-defined]
        self.hang_up(MAX_CONNECTIONS)


def _is_our_fault(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError | ConnectionError))
