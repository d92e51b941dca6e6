"""Where a request comes from, and whether it is meant for this panel."""

import ipaddress
import re
from typing import NamedTuple

from aiohttp import web

from wayside.files.network import Endpoint
from wayside.site.panel import PanelSettings

_DATA_PATHS = ("/api/", "/metrics")  # the rest is the page, which is the same for every site
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+?)\.?)(?::[0-9]{1,5})?")


class Source(NamedTuple):
    """Where a request comes from."""

    address: str  # by which guesses are counted
    place: str  # for the record


def source_of(request: web.Request, settings: PanelSettings) -> Source:
    """Anyone can send X-Forwarded-For. Only its last entry is the proxy's, so only that is believed."""
    peer, forwarded = request.remote or "an unknown address", request.headers.getall("X-Forwarded-For", [])
    if peer in settings.proxy and forwarded:
        last = forwarded[-1].rpartition(",")[2].strip()
        if _is_address(last) and "%" not in last:  # after a % an IPv6 address may have any text
            return Source(last, f"{last} through {peer}")
    is_passed_on = Endpoint(peer, 0).is_loopback and not settings.is_local
    return Source(
        peer, f"{peer} or behind it" if forwarded or is_passed_on or peer in settings.proxy else peer
    )


def check_host_and_origin(request: web.Request, settings: PanelSettings) -> None:
    host = request.headers.get("Host", "").lower()
    if not _is_ours(host, settings):
        raise web.HTTPForbidden(text="This is not one of the panel's names. See 'hosts' in the I/O map.")
    is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if not _origin_is_allowed(request, host) or (is_foreign and request.path.startswith(_DATA_PATHS)):
        raise web.HTTPForbidden(text="The panel answers only its own page.")


def _is_ours(host: str, settings: PanelSettings) -> bool:
    """A stranger's name can be made to resolve to this machine. An address cannot."""
    match = _HOST.fullmatch(host)
    name = (match[1] or match[2]) if match else ""
    if any(name == each.lower().rstrip(".") for each in (settings.listen.host, *settings.hosts)):
        return True
    return Endpoint(name, 0).is_loopback or (_is_address(name) and not settings.is_local)


def _is_address(text: str) -> bool:
    try:
        ipaddress.ip_address(text)
    except ValueError:
        return False
    return True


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
