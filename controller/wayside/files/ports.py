"""Whether a server of the map will be able to open its port."""

import errno
import ipaddress
import socket
import threading
import time
from contextlib import suppress

from wayside.files.network import Endpoint

_MAX_LOOKUP_S = 1  # the logic must not wait for a name server that is not up yet


def cannot_listen(server: str, wanted: Endpoint) -> str:
    """Why not, or empty. An address or a name that is not up yet is no reason: a service waits for it."""
    if (address := _look_up_quickly(wanted)) is None:
        return ""
    for tries_left in reversed(range(10)):
        try:
            _try_to_bind(address)
            break
        except OSError as error:
            if error.errno == errno.EADDRNOTAVAIL:
                break
            # The services of a controller that was just killed may hold the port for a moment longer.
            if error.errno != errno.EADDRINUSE or not tries_left:
                return f"{server} cannot listen on {wanted}: {error.strerror}"
        time.sleep(0.1)
    return ""


def look_up(address: Endpoint) -> Endpoint:
    """The endpoint with an IP address in place of a name. Raises OSError."""
    return address if ":" in address.host else address._replace(host=socket.gethostbyname(address.host))


def _look_up_quickly(address: Endpoint) -> Endpoint | None:
    """None if the name is not known, or not soon."""
    with suppress(ValueError):
        ipaddress.ip_address(address.host)
        return address
    found: list[Endpoint] = []

    def find() -> None:
        with suppress(OSError):
            found.append(look_up(address))

    thread = threading.Thread(target=find, name="lookup", daemon=True)
    thread.start()
    thread.join(_MAX_LOOKUP_S)
    return found[0] if found else None


def _try_to_bind(address: Endpoint) -> None:
    """It does not listen, or a waiting master would be let in and cut off."""
    with socket.socket(socket.AF_INET6 if ":" in address.host else socket.AF_INET) as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        if probe.family == socket.AF_INET6:
            probe.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        probe.bind(address)
