"""The `wayside check` command."""

import gc
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wayside.cli import options
from wayside.files.diagnostics import InputError, Refused, Report
from wayside.files.text import read_text

if TYPE_CHECKING:
    from wayside.cli.check_files import FileKind


def command(
    ladder: Annotated[Path, options.file_argument("LADDER", "The ladder, or any other file of wayside's.")],
    io_map: options.OptionalIoMap = None,
    listing: Annotated[
        bool, typer.Option("--listing", help="Also print the rungs, a cross-reference and the reaction time.")
    ] = False,
    settings: options.Settings = None,
) -> None:
    """Check a ladder with its I/O map, or a layout, a scenario or any other file, without running it."""
    first_look = Report()
    if not _plainly_a_ladder(ladder, first_look):
        from wayside.cli.check_files import MAP, kind_of

        # A map in the ladder's place is told that the two are swapped.
        if (kind := kind_of(ladder, first_look)) and not (kind is MAP and io_map):
            if io_map or listing:
                raise typer.BadParameter(f"{ladder} is {kind.name}; a map and --listing go with a ladder")
            _check_other(ladder, kind, options.parse_settings(settings), Report(first_look.texts))
            return
    _check_ladder(ladder, io_map, listing, options.parse_settings(settings), Report(first_look.texts))


def _plainly_a_ladder(path: Path, report: Report) -> bool:
    """It spares a large ladder a second parse, and the import of every other reader."""
    with suppress(Refused):
        return bool(re.search(r"(?m)^rungs:", read_text(path, report)))
    return True  # its reader will say why it cannot be read


def _check_other(path: Path, kind: "FileKind", settings: dict[str, str], report: Report) -> None:
    from wayside.cli.check_files import SCENARIO, check_scenario

    if settings and kind is not SCENARIO:
        raise typer.BadParameter(f"{path} is {kind.name}, not a ladder or a scenario", param_hint="--set")
    try:
        what = check_scenario(path, report, settings) if settings else kind.check(path, report)
    except Refused:
        raise InputError(report.diagnostics) from None
    report.raise_errors()
    options.show_diagnostics(report)
    print(f"{path}: no errors; {what}; {options.counted(len(report.diagnostics), 'warning')}")


def _check_ladder(
    ladder: Path, io_map: Path | None, listing: bool, settings: dict[str, str], report: Report
) -> None:
    gc.disable()  # it is all kept until the command ends, so there is no garbage worth the search
    from wayside.cli.check_findings import order_in_one_pass, reaction_lines, warn_of_races
    from wayside.cli.check_panel import check_certificate
    from wayside.files.plugins import blaming
    from wayside.language.listing import listing as listing_lines
    from wayside.site.load import load_site

    site = load_site(ladder, io_map, settings, report)
    warn_of_races(site, report)
    check_certificate(site.io_map, report)
    for service in site.io_map.services.values():
        with suppress(Refused), blaming(service.plugin, service.place, report):
            service.check_site(site, report)
    report.raise_errors()
    options.show_diagnostics(report)
    program, order = site.program, order_in_one_pass(site.program)
    if listing:
        print(*listing_lines(program), "", *reaction_lines(site, mapped=io_map is not None), "", sep="\n")
        if order:
            print(f"In one pass {order}.\n")
    rungs = len(program.rungs) - len(program.claims) - len(program.alarms)
    counts = {"rung": rungs, "invariant": len(program.invariants), "warning": len(report.diagnostics)}
    counted = ", ".join(options.counted(count, noun) for noun, count in counts.items())
    if order and not listing:  # no warning, since most ladders mean it
        counted += f"; {order}"
    # Scripts take the checksum from the end of the line, or from after that word.
    of_map = f"map {site.map_checksum}; " if io_map else ""
    print(f"{ladder}: no errors; {counted}; {of_map}checksum {site.checksum}")
