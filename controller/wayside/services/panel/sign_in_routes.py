"""The routes by which a browser signs in and out."""

import time

from aiohttp import web

from wayside.control.declined import Declined
from wayside.files.quantities import SECOND_US
from wayside.services.panel.access import key_of
from wayside.services.panel.addresses import source_of
from wayside.services.panel.route import Panel, Route, json_body
from wayside.services.panel.views import Json
from wayside.services.people.caller import Caller, Role
from wayside.services.people.display_pass import holder_of, issue_pass
from wayside.services.people.guesses import TryLater
from wayside.services.people.users_file import TOKEN_NAME


def routes(panel: Panel) -> list[Route]:
    door = _Door(panel)
    return [
        Route("GET", "/api/sign-in", None, door.ways_in),
        Route("POST", "/api/sign-in", None, door.sign_in),
        Route("POST", "/api/sign-out", None, door.sign_out),
        Route("POST", "/api/present", Role.OPERATOR, door.present),
    ]


class _Door:
    def __init__(self, panel: Panel) -> None:
        self._access, self._settings, self._people = panel.access, panel.settings, panel.mirror.people
        self._lasts_s = panel.settings.session_us / SECOND_US

    async def ways_in(self, request: web.Request, caller: Caller) -> Json:
        return self._access.ways_in()

    async def present(self, request: web.Request, caller: Caller) -> Json:
        """A person has touched the page. Like any order, this keeps the session from being idle."""
        return {}

    async def sign_in(self, request: web.Request, caller: Caller) -> Json:
        body = await json_body(request)
        try:
            match body:
                case {"token": str(token)}:
                    return self._by_token(token, caller.place)
                case {"name": str(name), "password": str(password)} if self._settings.users:
                    address = source_of(request, self._settings).address
                    user = await self._people.sign_in(
                        name, password, address, caller.place, self._lasts_s, earlier=caller
                    )
                    return self._begin(request, user, is_display=body.get("display") is True)
                case {"pass": str(text)} if self._settings.users:
                    return self._begin(request, self._by_pass(text, caller.place), is_display=True)
        except TryLater as why:
            raise web.HTTPTooManyRequests(text=str(why)) from None
        except Declined as why:
            raise web.HTTPUnauthorized(text=str(why), headers={"WWW-Authenticate": "Bearer"}) from None
        needed = (
            "a name and a password" if self._settings.users else "the token: the map has no 'users: true'"
        )
        raise web.HTTPBadRequest(text=f"A sign-in takes {needed}.")

    def _by_token(self, token: str, place: str) -> Json:
        """It needs no session: the page sends the token itself with each request."""
        if not (holder := self._access.token_holder(token, place)):
            why = Declined("that token was not accepted")
            self._people.audit.failed_sign_in(TOKEN_NAME, place, why)
            raise why
        self._people.audit.signed_in(holder)
        return {}

    def _by_pass(self, text: str, place: str) -> Caller:
        self._people.check_readable()  # a display throws away a pass that is refused
        if name := holder_of(text, self._people.users, time.time()):
            return self._people.admit(name, place, self._lasts_s)
        why = Declined("its pass has run out, or its user has changed")
        self._people.audit.failed_sign_in("a wall display", place, why)
        raise why

    def _begin(self, request: web.Request, caller: Caller, is_display: bool) -> Json:
        self._access.sessions.end(key_of(request))
        reply: Json = {"key": self._access.sessions.begin(caller)}
        user = self._people.users.get(caller.name)
        if is_display and user and user.edition == caller.edition and user.role is Role.VIEWER:
            reply["pass"] = issue_pass(caller.name, user, time.time())
        return reply

    async def sign_out(self, request: web.Request, caller: Caller) -> Json:
        if caller.edition:
            self._access.sessions.end(key_of(request))
            self._people.audit.signed_out(caller)
        return {}
