"""A whole I/O map, as it is read."""

import ipaddress
from dataclasses import dataclass

from wayside.engine.kinds import EngineKind
from wayside.files.forms import Form, key
from wayside.files.kinds import (
    TEXT,
    Choice,
    ListOf,
    Names,
    NamesOf,
    Parsed,
    duration,
    integer,
    scalar,
)
from wayside.files.tree import Scalar
from wayside.mqtt.settings import Mqtt
from wayside.site.devices import HOUR_US, LOOPBACK, Device, Endpoint, parse_endpoint
from wayside.site.forcing import Forcing
from wayside.site.panel import Panel
from wayside.site.points import InputPoint, OutputPoint, ScadaPoint
from wayside.site.recording import Recording
from wayside.site.runs import RunsOf

HEARTBEAT = "SYS.HEARTBEAT"
Network = ipaddress.IPv4Network | ipaddress.IPv6Network


def _parse_network(text: str) -> Network:
    return ipaddress.ip_network(text.strip()[:100])


@dataclass(frozen=True, kw_only=True)
class Scada(Form):
    listen: Endpoint = key(Parsed(parse_endpoint), "Address and port.", default=Endpoint(LOOPBACK, 5502))
    unit: int = key(integer(0, 255), "The unit id that is answered, besides 0 and 255.", default=1)
    connections: int = key(integer(1, 1000), "The most connections at once.", default=64)
    idle_us: int = key(
        duration(100_000, 24 * HOUR_US),
        "Closes a connection silent this long.",
        name="idle",
        default=60 * 10**6,
    )
    write_from: tuple[Network, ...] | None = key(
        ListOf(Parsed(_parse_network), or_one=True), "The networks whose masters may write.", default=None
    )
    points: Names[tuple[ScadaPoint, ...]] = key(
        RunsOf(ListOf(ScadaPoint.read, or_one=True)), "Each signal's point or points.", factory=Names
    )


@dataclass(frozen=True, kw_only=True)
class IoMap(Form):
    about: str = key(TEXT, "What the site is.", default="")
    scan_us: int = key(duration(1000, 60 * 10**6), "The scan period.", name="scan", default=10_000)
    startup_us: int = key(
        duration(0, HOUR_US),
        "How long the first scan waits for the devices.",
        name="startup",
        default=5 * 10**6,
    )
    watchdog_us: int = key(
        duration(1000, HOUR_US),
        "A longer time between scans is a fault. By default 1s, or ten scans if that is longer.",
        name="watchdog",
        default=0,
    )
    engine: EngineKind = key(Choice(EngineKind), "What solves the rungs.", default=EngineKind.PYTHON)
    parameters: Names[Scalar] = key(NamesOf(scalar), "This site's settings.", factory=Names)
    devices: Names[Device] = key(NamesOf(Device.read), "The Modbus devices.", factory=Names)
    inputs: Names[InputPoint] = key(RunsOf(InputPoint.read), "Each input's point.", factory=Names)
    outputs: Names[tuple[OutputPoint, ...]] = key(
        RunsOf(ListOf(OutputPoint.read, or_one=True)), "Each output's point or points.", factory=Names
    )
    heartbeat_us: int = key(
        duration(1000, HOUR_US),
        "The time between two changes of SYS.HEARTBEAT.",
        name="heartbeat",
        default=500_000,
    )
    scada: Scada | None = key(Scada.read, "The Modbus TCP server for SCADA.", default=None)
    panel: Panel | None = key(Panel.read, "The live panel, for a browser.", default=None)
    record: Recording = key(Recording.read, "The event record's settings.", factory=Recording)
    forces: Forcing | None = key(Forcing.read, "Allows forces, for commissioning.", default=None)
    mqtt: Mqtt | None = key(Mqtt.read, "The MQTT broker to report to.", default=None)

    @property
    def links(self) -> dict[str, list[Device]]:
        """The devices on each connection or serial port."""
        links: dict[str, list[Device]] = {}
        for device in self.devices.values():
            links.setdefault(device.link, []).append(device)
        return links

    @property
    def output_points(self) -> list[tuple[str, OutputPoint]]:
        return [(name, point) for name, points in self.outputs.items() for point in points]

    @property
    def scada_points(self) -> list[tuple[str, ScadaPoint]]:
        named = self.scada.points.items() if self.scada else ()
        return [(name, point) for name, points in named for point in points]

    def wiring(self) -> dict[str, str]:
        """Each signal's points in words, by its name in upper case."""
        places: dict[str, list[str]] = {}
        wired: list[tuple[str, InputPoint | OutputPoint]] = [*self.inputs.items(), *self.output_points]
        for name, point in wired:
            places.setdefault(name.upper(), []).append(f"{point.device} {point.where}")
        for name, served in self.scada_points:
            places.setdefault(name.upper(), []).append(f"SCADA {served.where}")
        return {name: ", ".join(each) for name, each in places.items()}
