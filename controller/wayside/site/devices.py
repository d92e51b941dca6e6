"""A Modbus device, and the link on which it is reached."""

import ipaddress
import re
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from wayside.files.diagnostics import quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import BOOL, TEXT, Choice, Parsed, duration, integer
from wayside.modbus.profiles import PLAIN, Profile

HOUR_US = 3_600_000_000
LOOPBACK = "127.0.0.1"
_HOST_NAME = re.compile(r"([a-z0-9_][a-z0-9_-]{0,62}\.)*[a-z0-9_][a-z0-9_-]{0,62}\.?")


class Framing(StrEnum):
    TCP = "tcp"
    RTU = "rtu"


class Parity(StrEnum):
    NONE = "none"
    EVEN = "even"
    ODD = "odd"


class Endpoint(NamedTuple):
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


def _parse_serial(text: str) -> str:
    if not text.strip().startswith("/") or not text.isprintable():
        raise ValueError(f"{quoted(text)} is not the full path of a serial port, as /dev/ttyUSB0")
    return text.strip()


@dataclass(frozen=True, kw_only=True)
class Device(Form):
    """The reader fills in `name` and `profile`, and the defaults that depend on other keys."""

    name: str = ""
    profile: Profile = PLAIN
    about: str = key(TEXT, "What and where it is.", default="")
    host: str = key(Parsed(parse_host), "Its name or IP address.", default="")
    port: int = key(integer(1, 65535), "Its TCP port.", default=502)
    serial: str = key(Parsed(_parse_serial), "The serial port's path, in place of a host.", default="")
    framing: Framing = key(Choice(Framing), "'rtu' with a host is RTU over TCP.", default=Framing.TCP)
    baud: int = key(integer(50, 4_000_000), "The serial line's speed.", default=9600)
    parity: Parity = key(Choice(Parity), "The serial line's parity.", default=Parity.NONE)
    stop_bits: int = key(integer(1, 2), "The serial line's stop bits.", default=1)
    local_echo: bool = key(BOOL, "The adapter hears what it sends.", default=False)
    gap_us: int = key(duration(0, 10**6), "RTU: a longer silence between frames.", name="gap", default=0)
    guard_us: int = key(
        duration(1000, 60 * 10**6),
        "RTU: how long the line is left quiet after a failed request. By default the timeout.",
        name="guard",
        default=0,
    )
    pipeline: bool = key(BOOL, "Modbus TCP: units of one link may be asked at once.", default=True)
    unit: int = key(integer(0, 255), "Its unit id.", default=1)
    timeout_us: int = key(
        duration(1000, 60 * 10**6), "The time to answer each request.", name="timeout", default=500_000
    )
    poll_us: int = key(
        duration(1000, HOUR_US),
        "How often it is read and written. By default the scan.",
        name="poll",
        default=0,
    )
    stale_us: int = key(
        duration(0, HOUR_US),
        "It rides through failures until this long after its last good round began.",
        name="stale",
        default=0,
    )
    group: str = key(TEXT, "Devices of one group go safe together.", default="")
    profile_name: str = key(TEXT, "wayside:NAME, or a profile's path.", name="profile", default="")
    watchdog_us: int | None = key(
        duration(1000, HOUR_US),
        "The module drops its outputs after this long unfed. A profile sets it; otherwise you have.",
        name="watchdog",
        default=None,
    )
    read_back: bool = key(BOOL, "Reads the outputs back, with an alarm if they differ.", default=False)

    @property
    def link(self) -> str:
        """Devices with the same link share one connection or serial port."""
        return self.serial or str(Endpoint(self.host, self.port))

    @property
    def character_us(self) -> float:
        """Modbus counts 11 bits a character. The speed of a line behind TCP is not known."""
        return 11e6 / self.baud if self.serial else 0.0

    @property
    def frame_gap_us(self) -> int:
        """3.5 characters, and never under the 1.75 ms that the standard fixes above 19200 baud."""
        return max(self.gap_us, round(3.5 * self.character_us), 1750) if self.framing is Framing.RTU else 0
