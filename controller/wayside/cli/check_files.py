"""Tells what kind a file is from its keys, and checks one that is not a ladder."""

from collections.abc import Callable
from contextlib import suppress
from math import nextafter
from pathlib import Path
from typing import NamedTuple

from wayside.blocks.curve import cells
from wayside.cli.check_panel import check_certificate
from wayside.cli.options import counted
from wayside.files import codes
from wayside.files.diagnostics import Diagnostic, InputError, LimitPassed, Refused, Report
from wayside.files.forms import keys_of, read_file
from wayside.files.tables import read_table
from wayside.files.top_keys import top_keys
from wayside.language.ladder import ClaimsForm, LadderForm, ReachableForm
from wayside.language.library import Library
from wayside.language.parser import parse
from wayside.logic.syntax import room_to_recurse
from wayside.modbus.profiles import Profile
from wayside.plugin import BadRow
from wayside.rail.couplers.shunt_table import COLUMNS, EMPTY, calibration_of, check_format, coupler_of
from wayside.rail.routes.derive import plan_findings
from wayside.rail.telegrams.reader import TelegramFile, read_telegrams
from wayside.site.model import IoMap
from wayside.site.reader import load_map
from wayside_sim.plant.layout import Layout, read_layout
from wayside_sim.training.timetable import runs_of
from wayside_sim.trials.hazards_file import HazardsFile
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.scenario_form import ScenarioForm
from wayside_sim.trials.sweep.hazards import read_hazards_file
from wayside_sim.trials.timetable_file import TimetableFile

_TABLE_SUFFIXES = (".csv", ".tsv")


class FileKind(NamedTuple):
    """`check` adds its findings to the report, and says what the file is. It may raise Refused."""

    name: str
    check: Callable[[Path, Report], str]


def _map(path: Path, report: Report) -> str:
    io_map = load_map(path, report)
    check_certificate(io_map, report)
    points = len(io_map.inputs) + len(list(io_map.output_points))
    return f"an I/O map of {counted(len(io_map.devices), 'device')} and {counted(points, 'point')}"


def _layout(path: Path, report: Report) -> str:
    layout = read_layout(path, report)
    table = plan_findings(layout, report)
    routes = f" and {counted(len(table.routes), 'route')}" if table else ""
    return f"a layout of {counted(len(layout.tracks), 'track')}{routes}"


def check_scenario(path: Path, report: Report, settings: dict[str, str] | None = None) -> str:
    template = ScenarioTemplate(path, report, settings)
    if not template.source.rows:
        return "a campaign" if template.checked().is_random else "a scenario"
    found: list[Diagnostic] = []
    for one in map(template.of_row, template.rows):
        try:
            one.checked()
            found += one.report.diagnostics
        except InputError as error:
            found += error.diagnostics
            if isinstance(error, LimitPassed) or template.source.fails_every_row(error):
                break
    for each in dict.fromkeys(found):
        report.keep(each)
    return f"a scenario of {counted(len(template.rows), 'row')}"


def _hazards(path: Path, report: Report) -> str:
    return f"a list of {counted(len(read_hazards_file(path, report)), 'accepted hazard')}"


def _timetable(path: Path, report: Report) -> str:
    trains = counted(len(runs_of(read_file(TimetableFile.read, path, report), report)), "train")
    return f"a timetable of {trains}, whose places `wayside demo --timetable` checks"


def _profile(path: Path, report: Report) -> str:
    read_file(Profile.read, path, report)
    return "a device profile"


def _telegrams(path: Path, report: Report) -> str:
    read_telegrams(path, report)
    return "a telegram file"


def _claims(path: Path, report: Report) -> str:
    claims = Library(report).read_claims(path).claims
    for claim in claims:
        with suppress(Refused), room_to_recurse():
            parse(claim.when if isinstance(claim, ReachableForm) else claim.holds, {}, report)
    return f"{counted(len(claims), 'claim')}, whose names `wayside prove --claims` checks"


def _table(path: Path, report: Report) -> str:
    table = read_table(path, report)
    if COLUMNS[0] not in map(str.casefold, table.columns):
        return f"a table of {counted(len(table.rows), 'row')}, whose cells are checked with its ladder"
    furthest_m: dict[int, float] = {}
    try:
        check_format(table)
        for coupler, distance, _ in cells(table, *COLUMNS):
            at_m = 0.0 if distance.text.casefold() == EMPTY else abs(distance.number())
            furthest_m[coupler_of(coupler)] = max(at_m, furthest_m.get(coupler_of(coupler), 0.0))
    except BadRow as error:
        raise report.refuse(codes.VALUE, error.place, str(error), error.advice) from None
    for number, at_m in furthest_m.items():
        try:
            calibration_of(table, number, nextafter(at_m, at_m + 1))  # the ladder has the true reach
        except BadRow as error:
            report.add(codes.VALUE, error.place, str(error), error.advice)
    return f"a calibration table of {counted(len(furthest_m), 'coupler')}"


MAP, SCENARIO = FileKind("an I/O map", _map), FileKind("a scenario", check_scenario)
# Of two that know as many of a file's keys, the earlier is taken. None stands for a ladder.
_KINDS: dict[type, FileKind | None] = {
    ClaimsForm: FileKind("a file of claims", _claims),
    LadderForm: None,
    Profile: FileKind("a device profile", _profile),
    IoMap: MAP,
    Layout: FileKind("a layout", _layout),
    ScenarioForm: SCENARIO,
    HazardsFile: FileKind("a list of hazards", _hazards),
    TimetableFile: FileKind("a timetable", _timetable),
    TelegramFile: FileKind("a telegram file", _telegrams),
}


def kind_of(path: Path, report: Report) -> FileKind | None:
    """None for a ladder, and for a file that shows no kind."""
    if path.suffix.casefold() in _TABLE_SUFFIXES:
        return FileKind("a table", _table)
    keys = top_keys(path, report) - {"about", "format", "like", "tables"}
    if keys == {"parameters"}:  # a map may give settings and nothing else
        return MAP
    form = max(_KINDS, key=lambda each: len(keys & keys_of(each).keys()))
    return _KINDS[form] if keys & keys_of(form).keys() and "rungs" not in keys else None
