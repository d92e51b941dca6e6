"""Who a request is from. Its key travels in a header, so no other site's page can send it."""

import hmac
import re

from aiohttp import web

from wayside.files.quantities import SECOND_US
from wayside.services.panel.addresses import source_of
from wayside.services.panel.basic_sign_in import BasicSignIn
from wayside.services.panel.simulation import TRAINEE, trainees_token
from wayside.services.people.caller import Caller, NotAllowed, Role
from wayside.services.people.people import People
from wayside.services.people.sessions import Session, Sessions
from wayside.services.people.users_file import NOBODY, TOKEN_NAME
from wayside.site.panel import PanelSettings

SHORTEST_TOKEN = 16


def key_of(request: web.Request) -> str:
    """The token, a session's key, or neither."""
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    return key if scheme == "Bearer" else ""


class PanelAccess:
    """Knows the token and the sessions, and holds each request to its route's role."""

    def __init__(self, settings: PanelSettings, people: People) -> None:
        """Raises ValueError if the token cannot be had."""
        self._settings, self._people = settings, people
        self.sessions = Sessions(people, settings.idle_us / SECOND_US)
        self.basic = BasicSignIn(settings, people)
        try:
            self._token = settings.token.reveal() if settings.token else ""
            if settings.token and not re.fullmatch(f"[!-~]{{{SHORTEST_TOKEN},1000}}", self._token):
                raise ValueError(
                    f"the token must be {SHORTEST_TOKEN} to 1000 ASCII characters, with no space"
                )
        except ValueError as why:
            raise ValueError(f"the panel's token cannot be used: {why}") from None

    def token_holder(self, given: str, place: str) -> Caller | None:
        def matches(token: str) -> bool:
            return bool(self._token) and hmac.compare_digest(given.encode(errors="replace"), token.encode())

        if self._settings.has_trainee and matches(trainees_token(self._token)):
            return Caller(TRAINEE, Role.OPERATOR, place)
        return Caller(TOKEN_NAME, Role.ENGINEER, place) if matches(self._token) else None

    def may_see_plant(self, caller: Caller) -> bool:
        settings = self._settings
        return bool(settings.plant_socket) and (caller.role is Role.ENGINEER or not settings.has_trainee)

    def admit(self, request: web.Request, role: Role | None) -> Caller:
        """Raises NotAllowed, or HTTPUnauthorized for one who must sign in."""
        key, place = key_of(request), source_of(request, self._settings).place
        if holder := self.token_holder(key, place):
            holder.require(role or Role.VIEWER)
            return holder
        if session := self.sessions.find(key):
            return self._admit_user(request, session, role or Role.VIEWER, place)
        if role is None or (self._settings.is_local and role is Role.VIEWER and request.method != "POST"):
            return Caller(NOBODY, Role.VIEWER, place)
        why = "This needs the token." if self._token else "The panel is read-only: it has no token."
        why = "This needs a sign-in." if self._settings.users else why
        raise web.HTTPUnauthorized(text=why, headers={"WWW-Authenticate": "Bearer"})

    def _admit_user(self, request: web.Request, session: Session, role: Role, place: str) -> Caller:
        caller = session.caller_at(place)
        try:
            if session.is_idle and role > Role.VIEWER:
                raise NotAllowed("the page was left idle: sign in again")
            caller.require(role)
        except NotAllowed as why:
            self._people.audit.not_allowed(f"{request.method} {request.rel_url.raw_path}", caller, why)
            raise
        if request.method == "POST" and role > Role.VIEWER:  # the page asks for all else by itself
            session.touched_s = session.seen_s
        return caller

    def ways_in(self) -> dict[str, object]:
        return {"has_token": bool(self._token), "has_users": self._settings.users}

    def describe(self, request: web.Request, caller: Caller) -> dict[str, object]:
        """For the page."""
        session = self.sessions.find(key_of(request))
        return self.ways_in() | {
            "who": who_is(caller),
            "user": None if caller.name == NOBODY else caller.name,
            "role": str(caller.role),
            "may_act": caller.role > Role.VIEWER,
            "sees_plant": self.may_see_plant(caller),
            "idle": bool(session and session.is_idle),
            "idle_s": self._settings.idle_us / SECOND_US,
        }


def who_is(caller: Caller) -> str:
    """The page is built anew when this changes."""
    return f"{caller.name} {caller.role}"
