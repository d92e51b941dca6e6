"""The map's `panel:` key."""

import ipaddress
from dataclasses import dataclass
from pathlib import Path

from wayside.files.diagnostics import Report, quoted
from wayside.files.forms import Form, key
from wayside.files.kinds import BOOL, ListOf, Parsed, duration
from wayside.files.network import LOOPBACK, Endpoint, parse_endpoint, parse_host
from wayside.files.quantities import HOUR_US, SECOND_US
from wayside.site import codes
from wayside.site.secrets import Secret, file_path

PANEL_PORT = 8502
_SESSION_TIME = duration(SECOND_US, 7 * 24 * HOUR_US)


def _parse_address(text: str) -> str:
    try:
        return str(ipaddress.ip_address(text.strip()))
    except ValueError:
        raise ValueError(f"{quoted(text)} is not an IP address, such as 127.0.0.1") from None


@dataclass(frozen=True, kw_only=True)
class PanelTls(Form):
    """The files with which the panel speaks HTTPS."""

    certificate: Path = key(file_path, "Its certificate in PEM form, then those that vouch for it.")
    private_key: Path = key(file_path, "That certificate's key, with no passphrase.", name="key")


@dataclass(frozen=True, kw_only=True)
class PanelSettings(Form):
    """The settings of the live panel."""

    listen: Endpoint = key(
        Parsed(parse_endpoint), "Address and port.", default=Endpoint(LOOPBACK, PANEL_PORT)
    )
    token: Secret | None = key(
        Secret.read, "Where its token is kept. The token acts as an engineer.", default=None
    )
    hosts: tuple[str, ...] = key(
        ListOf(Parsed(parse_host), or_one=True), "The names by which browsers may reach it.", default=()
    )
    users: bool = key(BOOL, "Whether those of 'wayside users' may sign in.", default=False)
    idle_us: int = key(
        _SESSION_TIME, "After this long untouched, a page can only look.", name="idle", default=HOUR_US // 4
    )
    session_us: int = key(_SESSION_TIME, "How long a sign-in lasts.", name="session", default=12 * HOUR_US)
    tls: PanelTls | None = key(PanelTls.read, "Its certificate and key, for HTTPS.", default=None)
    proxy: tuple[str, ...] = key(
        ListOf(Parsed(_parse_address), or_one=True),
        "The addresses of proxies whose X-Forwarded-For is believed.",
        default=(),
    )
    plant_socket: Path | None = None  # set by a demo, which answers there
    has_trainee: bool = False  # set by a demo, whose plant only the token may then see

    @property
    def is_local(self) -> bool:
        """A name in `hosts` may be a proxy's, which lets others in even to loopback."""
        return self.listen.is_loopback and not self.hosts and not self.proxy

    def check(self, report: Report) -> None:
        if not (self.is_local or self.users or "token" in self.given):
            cause = "listen" if not self.listen.is_loopback else "hosts" if self.hosts else "proxy"
            message = "the panel can be reached from other machines, and has no token and no users"
            report.add(codes.OPEN_PANEL, self.at(cause), message)
        if self.users and not (self.listen.is_loopback or "tls" in self.given):
            message = f"passwords reach the panel at {self.listen} unencrypted"
            report.add(codes.PANEL_IN_THE_CLEAR, self.at("users"), message)
