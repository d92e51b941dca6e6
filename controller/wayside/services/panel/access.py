"""Who may look, and who may act. The token travels in a header, so no other site's page can send it."""

import hmac
import ipaddress
import re

from aiohttp import web

from wayside.files.network import Endpoint
from wayside.services.people.caller import Caller, Role
from wayside.services.people.users_file import NOBODY, TOKEN_NAME
from wayside.site.panel import PanelSettings

SHORTEST_TOKEN = 16
_DATA_PATHS = ("/api/", "/metrics")  # the rest is the page, which is the same for every site
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+?)\.?)(?::[0-9]{1,5})?")


class PanelAccess:
    """Checks each request's host, origin and token."""

    def __init__(self, settings: PanelSettings) -> None:
        """Raises ValueError if the token cannot be had."""
        self._is_local = settings.is_local
        self._names = {name.lower().rstrip(".") for name in (settings.listen.host, *settings.hosts)}
        self._token = settings.token.reveal() if settings.token else ""
        if settings.token and not re.fullmatch(f"[!-~]{{{SHORTEST_TOKEN},1000}}", self._token):
            raise ValueError(f"the token must be {SHORTEST_TOKEN} to 1000 ASCII characters, with no space")

    @property
    def has_token(self) -> bool:
        return bool(self._token)

    def may_act(self, request: web.Request) -> bool:
        given = request.headers.get("Authorization", "").encode(errors="replace")
        return self.has_token and hmac.compare_digest(given, f"Bearer {self._token}".encode())

    def check(self, request: web.Request) -> None:
        """The page and its scripts are the same for every site, and are needed to ask for the token."""
        host = request.headers.get("Host", "").lower()
        if not self._is_ours(host):
            raise web.HTTPForbidden(text="This is not one of the panel's names. See 'hosts' in the I/O map.")
        if not _origin_is_allowed(request, host):
            raise web.HTTPForbidden(text="The panel answers only its own page.")
        if not request.path.startswith(_DATA_PATHS):
            return
        if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
            raise web.HTTPForbidden(text="The panel answers only its own page.")

    def admit(self, request: web.Request, role: Role | None) -> Caller:
        place = request.remote or "an unknown address"
        if self.may_act(request):
            return Caller(TOKEN_NAME, Role.ENGINEER, place)
        if role is None or (self._is_local and role is Role.VIEWER and request.method != "POST"):
            return Caller(NOBODY, Role.VIEWER, place)
        why = "This needs the token." if self.has_token else "The panel is read-only: it has no token."
        raise web.HTTPUnauthorized(text=why, headers={"WWW-Authenticate": "Bearer"})

    def describe(self, caller: Caller) -> dict[str, object]:
        return {"has_token": self.has_token, "may_act": caller.role > Role.VIEWER, "role": str(caller.role)}

    def _is_ours(self, host: str) -> bool:
        """A stranger's name can be made to resolve to this machine. An address cannot."""
        match = _HOST.fullmatch(host)
        name = (match[1] or match[2]) if match else ""
        if name in self._names or Endpoint(name, 0).is_loopback:
            return True
        try:
            ipaddress.ip_address(name)
        except ValueError:
            return False
        return not self._is_local


def _origin_is_allowed(request: web.Request, host: str) -> bool:
    """A proxy may leave the port out of Host. A page at another port then has an Origin as good as ours."""
    origin = request.headers.get("Origin")
    if origin is None or origin.lower() in (f"http://{host}", f"https://{host}"):
        return True
    if not re.fullmatch(f"https?://{re.escape(host)}:[0-9]{{1,5}}", origin.lower()):
        return False
    if not request.path.startswith(_DATA_PATHS):
        return True  # the page's scripts, which hold nothing of the site
    # Browsers send Sec-Fetch-Site only over HTTPS or to loopback. But before one lets another origin's page
    # send JSON, it asks the panel in a preflight request, and the panel never agrees.
    is_json = request.content_type == "application/json"
    return is_json or request.headers.get("Sec-Fetch-Site") == "same-origin"
