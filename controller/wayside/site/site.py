"""A ladder and its I/O map, checked against each other: all that a controller needs to run."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from wayside.engine.kinds import EngineKind
from wayside.logic.program import Program
from wayside.logic.setpoint import Setpoint
from wayside.site import timing
from wayside.site.bindings import Binding, WiredDevice
from wayside.site.loopback import on_loopback
from wayside.site.model import IoMap

if TYPE_CHECKING:
    from wayside.language.sources import Sources


@dataclass(frozen=True, eq=False)
class Site:
    """A Program with the map that it runs on. A binding's name is spelled as the ladder spells it."""

    program: Program
    io_map: IoMap  # an empty one if none was given
    devices: dict[str, WiredDevice]
    scada: tuple[Binding[Any], ...]  # the points of every service
    checksum: str
    sources: "Sources | None" = None  # a running controller has no use for them
    map_checksum: str = ""  # of the map as it was read, whatever `with_map` changes. Empty with no map

    def with_map(self, io_map: IoMap) -> "Site":
        """The site with other settings for the same devices and points."""
        devices = {name: replace(each, device=io_map.devices[name]) for name, each in self.devices.items()}
        return replace(self, io_map=io_map, devices=devices)

    def on_loopback(self, ports: Iterable[int] | None = None) -> "Site":
        return self.with_map(on_loopback(self.io_map, ports))

    def with_engine(self, engine: EngineKind | None) -> "Site":
        """In place of the map's, if one is given."""
        return replace(self, io_map=replace(self.io_map, engine=engine)) if engine else self

    def reaction_us(self, *, slowest: bool = False) -> int:
        """From terminal to terminal, if devices answer at once or, with `slowest`, just in time."""
        return timing.reaction_us(self.devices.values(), self.io_map.scan_us, slowest=slowest)

    @cached_property
    def round_limits_us(self) -> dict[str, int]:
        """For each device, a time within which its driver reports the end of any round."""
        times = timing.round_times(self.devices.values(), slowest=True)
        return {wired.device.name: time.limit_us for wired, time in times.items()}

    @cached_property
    def setpoints(self) -> dict[str, Setpoint]:
        """By name in upper case."""
        return {each.name.upper(): each for each in self.program.setpoints}

    @cached_property
    def field_points(self) -> list[Binding[Any]]:
        """The inputs and outputs of every device."""
        return [each for wired in self.devices.values() for each in (*wired.inputs, *wired.outputs)]
