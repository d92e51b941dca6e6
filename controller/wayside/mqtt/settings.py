"""The map's `mqtt` key."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from wayside.files.diagnostics import Report, quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import BOOL, TEXT, Choice, ListOf, Parsed, accepts, duration, integer, scalar
from wayside.files.network import parse_host
from wayside.files.quantities import SECOND_US
from wayside.files.tree import Mapping, Node, Scalar
from wayside.plugin import HOUR_US, Secret, file_path


class Payload(StrEnum):
    """The form of the messages."""

    JSON = "json"
    SPARKPLUG = "sparkplug"


def _parse_level(text: str) -> str:
    level = text.strip()
    if not (0 < len(level) <= 200 and level.isprintable()) or set(level) & set("/+#") or level[0] == "$":
        raise ValueError(f"{quoted(text)} cannot be a level of a topic: leave out / + # and a leading $")
    return level


@dataclass(frozen=True, kw_only=True)
class Tls(Form):
    """The files for an encrypted link."""

    ca: Path | None = key(file_path, "The authority to trust. Left out, the system's.", default=None)
    certificate: Path | None = key(file_path, "This controller's own certificate.", default=None)
    private_key: Path | None = key(file_path, "That certificate's key.", name="key", default=None)


@accepts(BOOL, Tls.read)
def _tls(node: Node, report: Report) -> Tls | None:
    if isinstance(node, Mapping):
        return Tls.read(node, report)
    return Tls(place=node.place) if BOOL(node, report) else None


@dataclass(frozen=True, kw_only=True)
class Mqtt(Form):
    """The broker, and what is sent to it."""

    host: str = key(Parsed(parse_host), "The broker's name or address.")
    node: str = key(Parsed(_parse_level), "This controller's name, which no other in its group has.")
    group: str = key(Parsed(_parse_level), "The fleet's name.", default="wayside")
    given_port: int = key(integer(1, 65535), "By default 1883, or 8883 with TLS.", name="port", default=0)
    payload: Payload = key(Choice(Payload), "json or sparkplug.", default=Payload.JSON)
    tls: Tls | None = key(_tls, "true, or the files to use.", default=None)
    username: str = key(TEXT, "The name to log in with.", default="")
    password: Secret | None = key(Secret.read, "Where the password is kept.", default=None)
    signals: tuple[Scalar, ...] = key(
        ListOf(scalar, or_one=True), "Sent besides the inputs, outputs and status.", default=()
    )
    every_us: int = key(
        duration(10_000, HOUR_US), "How often changes are sent.", name="every", default=250_000
    )
    keepalive_us: int = key(
        duration(SECOND_US, HOUR_US),
        "A silent link is tested after this long.",
        name="keepalive",
        default=15 * SECOND_US,
    )

    @property
    def port(self) -> int:
        return self.given_port or (8883 if self.tls else 1883)
