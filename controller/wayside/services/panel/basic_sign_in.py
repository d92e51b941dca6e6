"""HTTP Basic, for a program such as Prometheus that sends a user's password with each request."""

import hmac
import secrets
from base64 import b64decode
from dataclasses import replace

from aiohttp import web

from wayside.control.declined import Declined
from wayside.services.panel.addresses import source_of
from wayside.services.people.caller import Caller, Role
from wayside.services.people.people import People
from wayside.site.panel import PanelSettings

MAX_KNOWN = 100


class BasicSignIn:
    """Remembers a good password for as long as a sign-in lasts, so that it is hashed and recorded seldom."""

    def __init__(self, settings: PanelSettings, people: People) -> None:
        self._settings, self._people, self._salt = settings, people, secrets.token_bytes()
        self._known: dict[bytes, Caller] = {}

    async def caller(self, request: web.Request) -> Caller | None:
        """Always a viewer. None if the request has no password, or needs none. Raises HTTPUnauthorized."""
        scheme, _, encoded = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "basic" or self._settings.is_local or not self._settings.users:
            return None
        try:
            name, password = b64decode(encoded, validate=True).decode().split(":", 1)
        except ValueError:
            raise web.HTTPUnauthorized(text="This is not a name and a password in UTF-8.") from None
        address, place = source_of(request, self._settings)
        # With the address, so that a guess from elsewhere meets the limit, and a use there is recorded.
        digest = hmac.digest(self._salt, f"{address} {encoded}".encode(), "sha256")
        caller = self._known.get(digest)
        if caller is None or not self._people.holds(caller):
            try:
                caller = await self._people.sign_in(name, password, address, place)
            except Declined as why:
                raise web.HTTPUnauthorized(text=str(why)) from None
            self._known[digest] = caller
            if len(self._known) > MAX_KNOWN:
                del self._known[next(iter(self._known))]
        return replace(caller, role=Role.VIEWER)
