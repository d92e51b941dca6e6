"""`wayside events`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wayside.cli import records
from wayside.cli.options import parse_period
from wayside.files.diagnostics import Report
from wayside.files.names import split_names

if TYPE_CHECKING:
    from wayside.record.program_snapshot import Crossing, ProgramSnapshot


def command(
    place: records.RecordPlace,
    since: records.From = None,
    until: records.To = None,
    signals: Annotated[
        list[str] | None,
        typer.Option("--signal", "--show", metavar="A,B*", help="Only these. * and ? are wild."),
    ] = None,
    samples: Annotated[bool, typer.Option("--samples", help="Print the kept bursts in full.")] = False,
    vcd: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a new file for a waveform viewer instead.")
    ] = None,
    trains: Annotated[
        bool,
        typer.Option("--trains", help="List each train's warning time instead. Exits 1 if one is short."),
    ] = False,
    crossing: Annotated[
        str | None,
        typer.Option(
            metavar="RELAY,ISLAND[,LEAST]", help="--trains, for a crossing that the map does not name."
        ),
    ] = None,
) -> None:
    """Print the event record as CSV."""
    from wayside.rail.warning_times import arrivals, write_arrivals
    from wayside.record import exports
    from wayside.record.deadbands import kept_within
    from wayside.record.times import format_time

    if (trains or crossing) and (vcd or signals or samples):
        raise typer.BadParameter("it does not go with --signal, --samples or --vcd", param_hint="--trains")
    short = 0
    with records.reading(place) as record:
        window = records.window_of(since, until, record)
        programs = record.programs(window)
        if trains or crossing:
            short = write_arrivals(sys.stdout, arrivals(record, _crossings(crossing, programs), window))
        else:
            wanted = _wanted(signals, programs)
            if rough := {name: band for name, band in record.bands(window).items() if wanted(name)}:
                records.warn(kept_within(rough))
            if vcd:
                with records.new_file(vcd, "--vcd").open("w") as file:
                    print(f"{vcd}: time 0 is {format_time(exports.write_vcd(file, record, wanted, window))}")
            else:
                exports.write_csv(sys.stdout, record, wanted, window, samples)
    raise typer.Exit(1 if short else 0)


def _wanted(lists: list[str] | None, programs: list["ProgramSnapshot"]) -> Callable[[str], bool]:
    from fnmatch import fnmatchcase

    from wayside.record.notes import NAMES

    patterns = list(filter(None, split_names(*lists or ())))
    names, chosen = {*NAMES, *(slot.key for each in programs for slot in each.signals)}, set()
    for pattern in patterns:
        matching = {name for name in names if fnmatchcase(name.casefold(), pattern.casefold())}
        if not matching:
            message = f"the record has no signal {pattern!r}. {Report().suggest(pattern, names)}"
            raise typer.BadParameter(message.strip(), param_hint="--signal")
        chosen |= matching
    return (chosen or names).__contains__


def _crossings(written: str | None, programs: list["ProgramSnapshot"]) -> list["Crossing"]:
    from wayside.files.values import Type
    from wayside.record.program_snapshot import Crossing
    from wayside.site.recording import MIN_WARNING_US

    if written is None:
        if named := {each.name: each for recorded in programs for each in recorded.crossings}:
            return list(named.values())
        message = "the map named no crossing under 'record'; give --crossing RELAY,ISLAND"
        raise typer.BadParameter(message, param_hint="--trains")
    words = split_names(written)
    if len(words) not in (2, 3):
        raise typer.BadParameter("write RELAY,ISLAND or RELAY,ISLAND,25s", param_hint="--crossing")
    for name in words[:2]:
        if not any((slot := each.find(name)) and slot.type is Type.BOOL for each in programs):
            raise typer.BadParameter(f"the record has no bool {name!r}", param_hint="--crossing")
    minimum_us = parse_period(words[2], "--crossing") if words[2:] else MIN_WARNING_US
    return [Crossing(words[0], words[0], words[1], minimum_us)]
