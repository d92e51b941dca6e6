"""A whole I/O map, as it is read."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wayside.discovery import Plugin
from wayside.engine.kinds import EngineKind
from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, Choice, Names, NamesOf, any_node, duration, scalar
from wayside.files.quantities import HOUR_US
from wayside.files.tree import Scalar
from wayside.logic.alarm_keys import AlarmKeys
from wayside.site.devices import Device
from wayside.site.forcing import ForceSettings
from wayside.site.panel import PanelSettings
from wayside.site.points import InputPoint, OutputPoint, Point, ScadaPoint
from wayside.site.recording import RecordSettings
from wayside.site.service import Service
from wayside.site.setpoints import SetpointForm

HEARTBEAT = "SYS.HEARTBEAT"
_BY_DRIVER: Any = any_node  # `plugin_keys` puts the drivers' own kinds in its place


@dataclass(frozen=True, kw_only=True)
class IoMap(Form):
    """A site's settings, devices and points. Its other top-level keys are services."""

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
    setpoints: Names[SetpointForm] = key(
        NamesOf(SetpointForm.read), "Parameters and inputs that may be changed while it runs.", factory=Names
    )
    devices: Names[Device] = key(_BY_DRIVER, "The field devices.", factory=Names)
    inputs: Names[InputPoint] = key(_BY_DRIVER, "Each input's point.", factory=Names)
    outputs: Names[tuple[OutputPoint, ...]] = key(_BY_DRIVER, "Each output's point or points.", factory=Names)
    heartbeat_us: int = key(
        duration(1000, HOUR_US),
        "The time between two changes of SYS.HEARTBEAT.",
        name="heartbeat",
        default=500_000,
    )
    time_zone: str | None = key(
        TEXT,
        "The zone of SYS.TIME_OF_DAY and SYS.WEEKDAY, as Europe/Berlin.",
        default=None,
    )
    panel: PanelSettings | None = key(PanelSettings.read, "The live panel, for a browser.", default=None)
    record: RecordSettings = key(RecordSettings.read, "The event record's settings.", factory=RecordSettings)
    forces: ForceSettings | None = key(ForceSettings.read, "Allows forces, for commissioning.", default=None)
    alarms: Names[AlarmKeys] = key(
        NamesOf(AlarmKeys.read), "Other priorities, help and shelve limits for alarms.", factory=Names
    )
    services: dict[str, Service] = field(default_factory=dict)  # by key

    @property
    def links(self) -> dict[str, list[Device]]:
        """The devices on each connection or serial port."""
        links: dict[str, list[Device]] = {}
        for device in self.devices.values():
            links.setdefault(device.link, []).append(device)
        return links

    def plugin_of(self, point: Point) -> Plugin:
        """The driver or service whose point it is."""
        if isinstance(point, InputPoint | OutputPoint):
            return self.devices[point.device].plugin
        return self._served_by[type(point)]

    @cached_property
    def _served_by(self) -> dict[type, Plugin]:
        served = (
            (service, points) for service in self.services.values() for points in service.points.values()
        )
        return {type(point): service.plugin for service, points in served for point in points}

    @property
    def output_points(self) -> list[tuple[str, OutputPoint]]:
        return [(name, point) for name, points in self.outputs.items() for point in points]

    @property
    def scada_points(self) -> list[tuple[str, ScadaPoint]]:
        named = [each for service in self.services.values() for each in service.points.items()]
        return [(name, point) for name, points in named for point in points]
