"""The keys of a link in an I/O map, and of its points."""

import ipaddress
import re
import zlib
from dataclasses import dataclass, replace
from typing import Self

from wayside.files.network import LOOPBACK, Endpoint, parse_endpoint
from wayside.files.quantities import format_duration
from wayside.link import codes
from wayside.link.message import NAME_BYTES
from wayside.plugin import (
    MISPLACED_KEY,
    SECOND_US,
    Device,
    InputPoint,
    OutputPoint,
    Parsed,
    Point,
    Report,
    Secret,
    Type,
    key,
    quoted,
)

DEFAULT_POLL_US = 100_000
# An answer takes up to two polls, and must last one more, until the next comes.
MIN_STALE_POLLS = 4
MIN_KEY_CHARACTERS = 32
# No real link has this key, since it is too short. So a simulation cannot command a real partner.
SIMULATION_KEY = b"simulation"
_SIMULATION_PORTS = range(16000, 24000, 2)


def _parse_name(text: str) -> str:
    if not re.fullmatch(rf"[\w-]{{1,{NAME_BYTES}}}", text.strip(), re.ASCII):
        raise ValueError(f"{quoted(text)} is not a name of up to {NAME_BYTES} letters, digits, '_' and '-'")
    return text.strip().casefold()


def _parse_channel(text: str) -> str:
    if not re.fullmatch(r"[\w.]+", text.strip(), re.ASCII):
        raise ValueError(f"{quoted(text)} is not a name of letters, digits, '_' and '.'")
    return text.strip().upper()


def _parse_address(text: str) -> Endpoint:
    endpoint = parse_endpoint(text)
    try:
        address = ipaddress.ip_address(endpoint.host)
    except ValueError:
        raise ValueError(f"{quoted(endpoint.host)} is not an IP address. A link looks up no names") from None
    if address.is_multicast or endpoint.host == "255.255.255.255":
        raise ValueError(f"{endpoint.host} is the address of many machines, and a link joins two")
    return endpoint


@dataclass(frozen=True, kw_only=True)
class LinkDevice(Device):
    """Another controller, at the far end of a vital link."""

    CAN_BE_WATCHED = False  # only an end of the link can read it
    NEEDS_GROUP = False  # a radio fades, and rungs can meet that more gently than by dropping every output

    simulated: bool = False
    own_name: str = key(Parsed(_parse_name), "This controller's name in the link's messages.")
    partner_name: str = key(Parsed(_parse_name), "The other controller's 'own_name'.")
    listen: Endpoint = key(Parsed(_parse_address), "The IP address and UDP port of this end.")
    partner: Endpoint = key(Parsed(_parse_address), "The IP address and UDP port of the other end.")
    secret: Secret = key(Secret.read, "Where the key that both ends share is kept.", name="key")

    @property
    def link(self) -> str:
        return f"UDP {self.listen} to {self.partner}"

    @property
    def is_simulated(self) -> bool:
        return self.simulated

    def completed(self, report: Report) -> Self:
        self._check_ends(report)
        for name in ("timeout", "watchdog"):
            if name in self.given:
                advice = "Remove it. 'stale' says how old a value may be, at both ends."
                report.add(MISPLACED_KEY, self.at(name), f"'{name}' does not apply to a link", advice)
        poll_us = self.poll_us if "poll" in self.given else max(self.poll_us, DEFAULT_POLL_US)
        least_us = MIN_STALE_POLLS * poll_us
        stale_us = self.stale_us if "stale" in self.given else SECOND_US
        if stale_us < least_us:
            stale, poll, least = map(format_duration, (stale_us, poll_us, least_us))
            message = f"'stale' is {stale}, and with a poll of {poll} it must be at least {least}"
            report.add(codes.LINK_TIMING, self.given.get("stale", self.at("poll")), message)
            stale_us = least_us  # so that it is reported once
        # The partner drops our outputs within `stale` of our last message, as a module's watchdog would.
        return replace(
            self, poll_us=poll_us, stale_us=stale_us, timeout_us=poll_us, watchdog_us=stale_us + poll_us
        )

    def _check_ends(self, report: Report) -> None:
        own, partner = ipaddress.ip_address(self.listen.host), ipaddress.ip_address(self.partner.host)
        has_one_port = self.listen.port == self.partner.port
        if self.own_name == self.partner_name:
            report.add(codes.LINK_ENDS, self.at("partner_name"), f"both ends are named {self.own_name}")
        if partner.is_unspecified:
            message = f"{partner} is no machine's address"
        elif own.version != partner.version:
            message = f"'listen' is IPv{own.version}, and 'partner' is IPv{partner.version}"
        elif self.listen == self.partner or (own.is_unspecified and partner.is_loopback and has_one_port):
            message = f"both ends are at {self.partner}"
        elif own.is_loopback and not partner.is_loopback:
            message = f"{partner} cannot be reached from {self.listen}, which is loopback"
        else:
            return
        report.add(codes.LINK_ENDS, self.at("partner"), message, "Correct 'listen' or 'partner'.")

    def read_key(self) -> bytes:
        """It may wait for a file. Raises ValueError, whose text never holds the key."""
        if self.simulated:
            return SIMULATION_KEY
        text = self.secret.reveal()
        if len(text) < MIN_KEY_CHARACTERS:
            raise ValueError(f"it is shorter than {MIN_KEY_CHARACTERS} characters")
        return text.encode(errors="surrogateescape")

    def cannot_start(self) -> str:
        try:
            self.read_key()
        except ValueError as error:
            return f"{self.at('key')}: the key of {self.name} cannot be used: {error}"
        return ""

    def is_partner_of(self, other: "LinkDevice") -> bool:
        """Whether the two are the ends of one link."""
        return (self.own_name, self.partner_name) == (other.partner_name, other.own_name)

    def on_loopback(self, port: int) -> Self:
        """The ports follow from the two names, so that two simulations which are started apart meet."""
        if self.simulated:
            return self
        names = sorted((self.own_name, self.partner_name))
        first = _SIMULATION_PORTS[zlib.crc32(" ".join(names).encode()) % len(_SIMULATION_PORTS)]
        while {first, first + 1} & {self.listen.port, self.partner.port}:
            first += 2
        own = names.index(self.own_name)
        return self.simulated_at(first + own, first + 1 - own)

    def simulated_at(self, own_port: int, partner_port: int) -> Self:
        """The link between two ports of loopback, with a key that no real link has."""
        ends = Endpoint(LOOPBACK, own_port), Endpoint(LOOPBACK, partner_port)
        return replace(self, listen=ends[0], partner=ends[1], simulated=True)


@dataclass(frozen=True, kw_only=True)
class _Channel(Point):
    channel: str = key(
        Parsed(_parse_channel), "Its name at both ends of the link. By default the signal's.", default=""
    )

    @property
    def where(self) -> str:
        return f"channel {self.channel}" if self.channel else "the channel of its name"

    @property
    def only_type(self) -> Type | None:
        """For commands that read a map with no ladder, and would take it for a number."""
        return Type.BOOL if (self.safe or "").strip().casefold() in ("true", "false") else None

    def channel_of(self, signal: str) -> str:
        return self.channel or signal.upper()

    def following(self, steps: int, name: str, report: Report) -> Self:
        return super().following(steps, name, report) if self.channel else self


@dataclass(frozen=True, kw_only=True)
class LinkInput(_Channel, InputPoint):
    """A value that the partner sends."""


@dataclass(frozen=True, kw_only=True)
class LinkOutput(_Channel, OutputPoint):
    """A value that is sent to the partner."""

    @property
    def against_dynamic(self) -> list[tuple[str, str]]:
        return [("dynamic", "a link has no relay driver: it proves each value fresh itself")]
