"""Host names and TCP endpoints, as users write them."""

import ipaddress
import re
from typing import NamedTuple

from wayside.files.diagnostics import quoted

LOOPBACK = "127.0.0.1"
_HOST_NAME = re.compile(r"([a-z0-9_][a-z0-9_-]{0,62}\.)*[a-z0-9_][a-z0-9_-]{0,62}\.?")


class Endpoint(NamedTuple):
    """A host and a TCP port."""

    host: str
    port: int

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_host(text: str) -> str:
    host = text.strip()
    try:
        return str(ipaddress.ip_address(host))
    except ValueError:
        # The resolver would take 192.168.1 or 192.168.001.010 as some other machine's address.
        if re.fullmatch(r"[0-9.]+", host):
            raise ValueError(f"{quoted(host)} is not four numbers to 255 with no leading zeros") from None
        if len(host) > 253 or not _HOST_NAME.fullmatch(host.lower()):
            raise ValueError(f"{quoted(host)} is not a host's name or address, without a port") from None
    return host.lower()


def parse_endpoint(text: str) -> Endpoint:
    """HOST:PORT, [IPv6]:PORT, or a port alone for loopback."""
    match = re.fullmatch(r"(?:\[(.+)\]:|([^:]+):)?([0-9]{1,5})", text.strip())
    if not match or not 1 <= int(match[3]) <= 65535:
        raise ValueError(f"{quoted(text)} is not an address and a port from 1 to 65535, as 127.0.0.1:5502")
    return Endpoint(parse_host(match[1] or match[2] or LOOPBACK), int(match[3]))
