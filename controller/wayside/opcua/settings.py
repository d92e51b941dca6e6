"""The map's `opcua` key."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from wayside.files import codes as file_codes
from wayside.files.network import LOOPBACK, Endpoint, parse_endpoint
from wayside.files.tree import Node
from wayside.plugin import (
    TEXT,
    ListOf,
    Names,
    Parsed,
    Report,
    RunsOf,
    ScadaPoint,
    Service,
    file_path,
    integer,
    key,
)


@dataclass(frozen=True, kw_only=True)
class OpcUaPoint(ScadaPoint):
    """A variable. It needs no address, since its node id is the signal's name."""

    unit: str = key(TEXT, "The unit that a client shows, such as m or bar.", default="")

    @property
    def where(self) -> str:
        return "OPC UA"

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        point = super().read(node, report)
        if "writable" not in point.given:
            point.forbid(("safe",), "a point that is not writable", report)
        return point

    def following(self, steps: int, name: str, report: Report) -> Self:
        return self


@dataclass(frozen=True, kw_only=True)
class OpcUa(Service):
    """Where the server listens, whom it lets in, and what it offers besides SCADA's points."""

    listen: Endpoint = key(Parsed(parse_endpoint), "Address and port.", default=Endpoint(LOOPBACK, 4840))
    certificate: Path | None = key(
        file_path, "The server's certificate. Left out, one is made in the state folder.", default=None
    )
    private_key: Path | None = key(file_path, "That certificate's key.", name="key", default=None)
    clients: tuple[Path, ...] | None = key(
        ListOf(file_path, or_one=True), "The certificates of the only clients that are let in.", default=None
    )
    connections: int = key(integer(1, 200), "The most connections at once.", default=16)
    points: Names[tuple[OpcUaPoint, ...]] = key(
        RunsOf(ListOf(OpcUaPoint.read, or_one=True)), "Variables besides SCADA's points.", factory=Names
    )

    def check(self, report: Report) -> None:
        for given, needed in (("certificate", "key"), ("key", "certificate")):
            if given in self.given and needed not in self.given:
                report.add(file_codes.MISSING_KEY, self.at(given), f"a {given} needs its '{needed}'")
