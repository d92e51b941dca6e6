"""Reads a ladder and its I/O map into a Site. The scan process does without this."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import InputError, Refused, Report
from wayside.language import load
from wayside.language.parameters import command_line_settings
from wayside.language.setting import Settable, Setting
from wayside.language.sources import Sources
from wayside.logic.checksum import checksum
from wayside.logic.program import Program
from wayside.site import setpoints, signal_references
from wayside.site.alarms import with_alarm_overrides
from wayside.site.bindings import Binding, WiredDevice, bind_alone
from wayside.site.dynamic_checks import check_dynamic_outputs
from wayside.site.hazards import warn_of_hazards
from wayside.site.map_checksum import map_checksum
from wayside.site.model import IoMap
from wayside.site.points import InputPoint, OutputPoint
from wayside.site.reader import read_map
from wayside.site.site import Site
from wayside.site.wiring import Wiring, terminals_of, terminals_of_broken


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
    *,
    claims: Sequence[Path] = (),
) -> Site:
    """Raises InputError with the errors of the ladder, the map and their bindings together.

    `own` holds settings from a file such as a scenario. They go over the map's, and `settings` over them.
    The files of `claims` join the program, and stay out of the checksum.
    """
    found = None
    with suppress(Refused):
        found = read_map(io_map, report) if io_map else None
    in_force = _settings(found, settings, own)
    program = load.compile_program(
        ladder, report, in_force, signal_references.watched(found) if found else (), claims=claims
    )
    sources = Sources(str(ladder), tuple(in_force), report.texts.copy(), report.leads.copy())
    terminals = found and (terminals_of(program) if program else terminals_of_broken(ladder, found))
    wiring = Wiring(found, terminals, report) if found and terminals else None
    if program and found and wiring:
        program = with_alarm_overrides(program, found, report)
        devices = wire_devices(found, wiring.inputs, wiring.outputs)
        check_dynamic_outputs(devices, found.scan_us, report)
        setpoints.check_sources(program, wiring.inputs, wiring.scada, report)
        warn_of_hazards(program, found, devices, wiring.scada, report)
        signal_references.check_references(program, found, devices, report)
    if program is None or report.error_count:
        raise InputError(report.diagnostics)
    as_run = sources.load() if claims else program
    if not (found and wiring):
        return Site(program, IoMap(), {}, (), checksum(as_run), sources)
    with_points = checksum(as_run, sorted(wiring.meanings))
    program = setpoints.with_retained_points(program, wiring.scada)
    return Site(program, found, devices, tuple(wiring.scada), with_points, sources, map_checksum(found))


def load_program(
    ladder: Path,
    io_map: Path | None,
    settings: Mapping[str, str],
    report: Report,
    *,
    claims: Sequence[Path] = (),
) -> Program:
    """The ladder with a map's parameters, whatever its points. Raises InputError."""
    return load_logic(ladder, io_map, settings, report, claims=claims)[0]


def load_logic(
    ladder: Path,
    io_map: Path | None,
    settings: Mapping[str, str],
    report: Report,
    *,
    claims: Sequence[Path] = (),
) -> tuple[Program, EngineKind]:
    """The same, with the engine that the map asks for."""
    found = None
    with suppress(Refused):
        found = read_map(io_map, report) if io_map else None
    return load.load_program(ladder, report, _settings(found, settings), claims=claims), (
        found or IoMap()
    ).engine


def _setpoint_settings(io_map: IoMap) -> list[Setting]:
    places = io_map.setpoints.places
    return [
        Setting(name, it.default, places[name], Settable(it.minimum, it.maximum, it.unit, it.about))
        for name, it in io_map.setpoints.items()
    ]


def _settings(
    io_map: IoMap | None, settings: Mapping[str, str], own: Iterable[Setting] = ()
) -> list[Setting]:
    parameters = io_map.parameters.items() if io_map else ()
    return [
        *(Setting(name, value.text, value.place) for name, value in parameters),
        *(_setpoint_settings(io_map) if io_map else ()),
        *own,
        *command_line_settings(settings),
    ]
