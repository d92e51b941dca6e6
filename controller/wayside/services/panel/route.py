"""What a route is, what it is given, and how it reads a request. The table of them is in `api`."""

import json
import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from aiohttp import web

from wayside.services.attempt import Attempt
from wayside.services.commands import Commands
from wayside.services.mirror import Mirror
from wayside.services.panel.access import PanelAccess
from wayside.services.panel.turns import Turns
from wayside.services.panel.views import PanelViews
from wayside.services.people.caller import Caller, Role
from wayside.site.panel import PanelSettings


class Route(NamedTuple):
    """The handler gives a response, or what is sent as JSON, encoded or not. It may raise Declined."""

    method: Literal["GET", "POST"]  # a GET changes nothing
    path: str
    role: Role | None  # None only for what is needed to sign in
    handler: Callable[[web.Request, Caller], Awaitable[object]]
    takes_password: bool = False  # a program may read it with HTTP Basic


@dataclass(frozen=True)
class Panel:
    """What the routes share."""

    attempt: Attempt
    commands: Commands
    settings: PanelSettings
    state: Path | None
    access: PanelAccess
    turns: Turns
    views: PanelViews

    @property
    def mirror(self) -> Mirror:
        return self.attempt.mirror


def numbers(request: web.Request, name: str, maximum: int) -> list[int]:
    text = request.query.get(name, "")
    if not re.fullmatch(r"([0-9]{1,17}(,|\Z))*", text) or text.count(",") >= maximum:
        raise web.HTTPBadRequest(text=f"'{name}' takes whole numbers, {maximum} at most")
    return [int(each) for each in text.split(",") if each]


def number(request: web.Request, name: str, default: int = 0) -> int:
    return next(iter(numbers(request, name, 1)), default)


async def json_body(request: web.Request) -> Any:
    try:
        body = json.loads(await request.read())
        json.dumps(body, ensure_ascii=False).encode()  # JSON can spell half a character, which no reply can
    except (ValueError, RecursionError):
        raise web.HTTPBadRequest(text="The order is not JSON.") from None
    return body


def is_narrow(request: web.Request) -> bool:
    """The page wants its rungs folded for a phone."""
    return bool(number(request, "narrow"))
