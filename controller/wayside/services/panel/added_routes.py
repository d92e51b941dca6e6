"""The routes of the views that services add."""

from collections.abc import Awaitable, Callable

from aiohttp import web

from wayside.control.declined import Declined
from wayside.services.panel.page_routes import file_response
from wayside.services.panel.route import Panel, Route, json_body
from wayside.services.panel_view import AddedView, PanelView
from wayside.services.people.caller import Caller, Role


def routes(panel: Panel) -> list[Route]:
    def added(request: web.Request) -> AddedView:
        if found := panel.mirror.added_views.get(request.match_info["view"]):
            return found
        raise web.HTTPNotFound(text="The panel has no such view.")

    async def file(request: web.Request, caller: Caller) -> web.Response:
        name, files = request.match_info["file"], added(request).view.files
        if name not in files:
            raise web.HTTPNotFound(text="The view has no such file.")
        return file_response(name, files[name])

    async def ask(request: web.Request, caller: Caller) -> object:
        question = request.match_info["question"]
        return await _blaming(added(request), lambda view: view.ask(question, request.query))

    async def order(request: web.Request, caller: Caller) -> object:
        body = await json_body(request)
        work = _blaming(added(request), lambda view: view.order(body, caller))
        return await panel.mirror.people.audit.to_the_end(work)  # several writes must not end half way

    return [
        Route("GET", "/views/{view}/{file}", None, file),
        Route("GET", "/api/views/{view}/{question}", Role.VIEWER, ask),
        Route("POST", "/api/views/{view}", Role.OPERATOR, order),
    ]


async def _blaming(added: AddedView, work: Callable[[PanelView], Awaitable[object]]) -> object:
    """An error is that of the view's service, and not the panel's."""
    try:
        return await work(added.view)
    except Declined:
        raise
    except Exception as error:
        added.report(error)
        raise web.HTTPInternalServerError(text="The view failed. See the alarms.") from None
