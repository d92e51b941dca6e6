"""The page and its scripts. They are the same for every site, and are needed to sign in."""

from importlib.resources import files
from pathlib import PurePath

from aiohttp import web

from wayside.drawing.svg import style
from wayside.services.panel.route import Panel, Route
from wayside.services.people.caller import Caller

_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def routes(panel: Panel) -> list[Route]:
    static = files(__package__).joinpath("static").iterdir()
    texts = {each.name: each.read_text("utf-8") for each in static if PurePath(each.name).suffix in _TYPES}
    return [file_route(name, text) for name, text in (texts | {"ladder.css": style()}).items()]


def file_response(name: str, text: str) -> web.Response:
    return web.Response(text=text, content_type=_TYPES.get(PurePath(name).suffix, "text/plain"))


def file_route(name: str, text: str) -> Route:
    async def handle(request: web.Request, caller: Caller) -> web.Response:
        return file_response(name, text)

    return Route("GET", "/" if name == "index.html" else f"/{name}", None, handle)
