"""The map's `panel:` key."""

from dataclasses import dataclass
from pathlib import Path

from wayside.files.diagnostics import Report
from wayside.files.forms import Form, key
from wayside.files.kinds import ListOf, Parsed
from wayside.files.network import LOOPBACK, Endpoint, parse_endpoint, parse_host
from wayside.site import codes
from wayside.site.secrets import Secret

PANEL_PORT = 8502


@dataclass(frozen=True, kw_only=True)
class PanelSettings(Form):
    """The settings of the live panel."""

    listen: Endpoint = key(
        Parsed(parse_endpoint), "Address and port.", default=Endpoint(LOOPBACK, PANEL_PORT)
    )
    token: Secret | None = key(
        Secret.read, "Where its token is kept. Without one it is read-only.", default=None
    )
    hosts: tuple[str, ...] = key(
        ListOf(Parsed(parse_host), or_one=True), "The names by which browsers may reach it.", default=()
    )
    plant_socket: Path | None = None  # set by a demo, which answers there

    @property
    def is_local(self) -> bool:
        """A name in `hosts` may be a proxy's, which lets others in even to loopback."""
        return self.listen.is_loopback and not self.hosts

    def check(self, report: Report) -> None:
        if not self.is_local and "token" not in self.given:
            place = self.at("hosts" if self.listen.is_loopback else "listen")
            report.add(
                codes.OPEN_PANEL, place, "the panel can be reached from other machines, and has no token"
            )
