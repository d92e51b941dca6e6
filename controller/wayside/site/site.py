"""A ladder and its I/O map, checked against each other: all that a controller needs to run."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import InputError, Refused, Report
from wayside.language import load
from wayside.language.parameters import Setting, command_line_settings
from wayside.language.sources import Sources
from wayside.logic.checksum import checksum
from wayside.logic.program import Program
from wayside.modbus import timing
from wayside.modbus.plan import DevicePlan, plan_devices
from wayside.site import signal_references as mentions
from wayside.site.bindings import Binding
from wayside.site.hazards import warn_of_hazards
from wayside.site.loopback import on_loopback
from wayside.site.model import IoMap
from wayside.site.points import ScadaPoint
from wayside.site.reader import read_map
from wayside.site.wiring import Wiring, terminals_of, terminals_of_broken


@dataclass(frozen=True, eq=False)
class Site:
    """A binding's name is spelled as the ladder or the status table spells it."""

    program: Program
    io_map: IoMap  # an empty one if none was given
    plans: dict[str, DevicePlan]  # by device
    scada: tuple[Binding[ScadaPoint], ...]
    checksum: str
    sources: Sources | None = None  # a running controller has no use for them

    def on_loopback(self, ports: Iterable[int] | None = None) -> "Site":
        io_map = on_loopback(self.io_map, ports)
        plans = {
            name: DevicePlan(io_map.devices[name], plan.inputs, plan.outputs)
            for name, plan in self.plans.items()
        }
        return replace(self, io_map=io_map, plans=plans)

    def with_engine(self, engine: EngineKind | None) -> "Site":
        """In place of the map's, if one is given."""
        return replace(self, io_map=replace(self.io_map, engine=engine)) if engine else self

    @property
    def reaction_us(self) -> int:
        """From an input's terminal to an output's, through one scan, if devices answer at once."""
        return timing.reaction_us(self.plans.values(), self.io_map.scan_us, slowest=False)

    @property
    def slowest_reaction_us(self) -> int:
        """The same, if every request takes all of its timeout."""
        return timing.reaction_us(self.plans.values(), self.io_map.scan_us, slowest=True)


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
    program = load.compile_program(ladder, report, in_force, mentions.watched(found) if found else ())
    sources = Sources(str(ladder), tuple(in_force), report.texts.copy(), report.leads.copy())
    terminals = found and (terminals_of(program) if program else terminals_of_broken(ladder))
    wiring = Wiring(found, terminals, report) if found and terminals else None
    if program and found and wiring:
        plans = plan_devices(found, wiring.inputs, wiring.outputs)
        warn_of_hazards(program, found, plans, wiring.scada, report)
        mentions.check_mentions(program, found, plans, report)
    if program is None or report.error_count:
        raise InputError(report.diagnostics)
    if not (found and wiring):
        return Site(program, IoMap(), {}, (), checksum(program), sources)
    meanings = [f"input {each.meaning}" for each in wiring.inputs]
    meanings += [f"output {each.meaning}" for each in wiring.outputs]
    meanings += [f"scada {each.meaning}" for each in wiring.scada]
    return Site(program, found, plans, tuple(wiring.scada), checksum(program, sorted(meanings)), sources)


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
