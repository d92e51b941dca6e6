"""A ladder and its I/O map, checked against each other: all that a controller needs to run."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import InputError, Refused, Report
from wayside.language import load
from wayside.language.parameters import Setting, command_line_settings
from wayside.language.sources import Sources
from wayside.logic.checksum import checksum
from wayside.logic.program import Program
from wayside.site import signal_references, timing
from wayside.site.bindings import Binding, WiredDevice, bind_alone
from wayside.site.hazards import warn_of_hazards
from wayside.site.loopback import on_loopback
from wayside.site.model import IoMap
from wayside.site.points import InputPoint, OutputPoint
from wayside.site.reader import read_map
from wayside.site.wiring import Wiring, terminals_of, terminals_of_broken


@dataclass(frozen=True, eq=False)
class Site:
    """A Program with the map that it runs on. A binding's name is spelled as the ladder spells it."""

    program: Program
    io_map: IoMap  # an empty one if none was given
    devices: dict[str, WiredDevice]
    scada: tuple[Binding[Any], ...]  # the points of every service
    checksum: str
    sources: Sources | None = None  # a running controller has no use for them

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
    def field_points(self) -> list[Binding[Any]]:
        """The inputs and outputs of every device."""
        return [each for wired in self.devices.values() for each in (*wired.inputs, *wired.outputs)]


def wire_devices(
    io_map: IoMap, inputs: Iterable[Binding[InputPoint]], outputs: Iterable[Binding[OutputPoint]]
) -> dict[str, WiredDevice]:
    """Gives each device its own bindings."""
    read, written = defaultdict(list), defaultdict(list)
    for source in inputs:
        read[source.point.device].append(source)
    for output in outputs:
        written[output.point.device].append(output)
    return {
        name: WiredDevice(each, tuple(read[name]), tuple(written[name]))
        for name, each in io_map.devices.items()
    }


def wire_alone(io_map: IoMap) -> dict[str, WiredDevice]:
    """The devices of a map with no ladder, with the types of `bind_alone`."""
    inputs = [bind_alone(name, point) for name, point in io_map.inputs.items()]
    return wire_devices(io_map, inputs, [bind_alone(name, point) for name, point in io_map.output_points])


def load_site(
    ladder: Path,
    io_map: Path | None,
    settings: Mapping[str, str],
    report: Report,
    own: Iterable[Setting] = (),
) -> Site:
    """Raises InputError with the errors of the ladder, the map and their bindings together.

    `own` holds settings from a file such as a scenario. They go over the map's, and `settings` over them.
    """
    found = None
    with suppress(Refused):
        found = read_map(io_map, report) if io_map else None
    in_force = _settings(found, settings, own)
    program = load.compile_program(
        ladder, report, in_force, signal_references.watched(found) if found else ()
    )
    sources = Sources(str(ladder), tuple(in_force), report.texts.copy(), report.leads.copy())
    terminals = found and (terminals_of(program) if program else terminals_of_broken(ladder))
    wiring = Wiring(found, terminals, report) if found and terminals else None
    if program and found and wiring:
        devices = wire_devices(found, wiring.inputs, wiring.outputs)
        warn_of_hazards(program, found, devices, wiring.scada, report)
        signal_references.check_references(program, found, devices, report)
    if program is None or report.error_count:
        raise InputError(report.diagnostics)
    if not (found and wiring):
        return Site(program, IoMap(), {}, (), checksum(program), sources)
    return Site(
        program, found, devices, tuple(wiring.scada), checksum(program, sorted(wiring.meanings)), sources
    )


def load_program(ladder: Path, io_map: Path | None, settings: Mapping[str, str], report: Report) -> Program:
    """The ladder with a map's parameters, whatever its points. Raises InputError."""
    return load_logic(ladder, io_map, settings, report)[0]


def load_logic(
    ladder: Path, io_map: Path | None, settings: Mapping[str, str], report: Report
) -> tuple[Program, EngineKind]:
    """The same, with the engine that the map asks for."""
    found = None
    with suppress(Refused):
        found = read_map(io_map, report) if io_map else None
    return load.load_program(ladder, report, _settings(found, settings)), (found or IoMap()).engine


def _settings(
    io_map: IoMap | None, settings: Mapping[str, str], own: Iterable[Setting] = ()
) -> list[Setting]:
    parameters = io_map.parameters.items() if io_map else ()
    return [
        *(Setting(name, value.text, value.place) for name, value in parameters),
        *own,
        *command_line_settings(settings),
    ]
