"""`wayside replay`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wayside.cli import options, records
from wayside.files.diagnostics import InputError, Report, printable

if TYPE_CHECKING:
    from wayside.language.sources import Sources
    from wayside.logic.program import Program
    from wayside.record.program_snapshot import ProgramSnapshot
    from wayside.record.reading import Record, Window
    from wayside.record.replay import Difference, FaultMismatch

_MAX_SHOWN = 1000
_NOT_ALL_COMPARED = 3  # the exit status


def command(
    place: records.RecordPlace,
    since: records.From = None,
    until: records.To = None,
    ladder: Annotated[
        Path | None,
        typer.Option(
            metavar="NEW", exists=True, dir_okay=False, help="Show where this logic acts otherwise."
        ),
    ] = None,
    io_map: options.MapOption = None,
    settings: options.Settings = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the inputs to a new stimulus file instead.")
    ] = None,
) -> None:
    """Run the recorded inputs through the recorded logic. Exits 1 if anything differs.

    Exits 3 if nothing does, but a deadband kept something from being compared.
    """
    if io_map and not ladder:
        raise typer.BadParameter("it needs --ladder", param_hint="--map")
    if save and (ladder or settings):
        raise typer.BadParameter("it does not go with --ladder or --set", param_hint="--save")
    status = 0
    with records.reading(place) as record:
        window = records.window_of(since, until, record)
        recorded = record.programs(window)[-1]
        if save:
            _save(record, window, recorded, records.new_file(save, "--save"))
        else:
            given = options.parse_settings(settings)
            other = _other(recorded.sources, ladder, io_map, given)
            status = _compare(record, window, other and _pinned(other, given))
    raise typer.Exit(status)


def _other(
    sources: "Sources", ladder: Path | None, io_map: Path | None, settings: dict[str, str]
) -> "Program | None":
    from wayside.language.parameters import command_line_settings
    from wayside.site.load import load_program

    if ladder and io_map:
        return load_program(ladder, io_map, settings, Report())
    if ladder:
        return sources.load_instead(ladder, command_line_settings(settings))
    return sources.load(command_line_settings(settings)) if settings else None


def _pinned(program: "Program", settings: dict[str, str]) -> "Program":
    """A setpoint that `--set` names keeps that value, whatever the record has."""
    from dataclasses import replace

    named = set(map(str.casefold, settings))
    setpoints = (it.pinned(it.default) if it.name.casefold() in named else it for it in program.setpoints)
    return replace(program, setpoints=tuple(setpoints))


def _compare(record: "Record", window: "Window", other: "Program | None") -> int:
    from wayside.record.comparison import Comparison
    from wayside.record.errors import RecordError
    from wayside.record.replay import FaultMismatch

    comparison, differences = Comparison(record, other, records.warn), 0
    for found in comparison.run(window):
        differences += isinstance(found, FaultMismatch) or found.recorded != found.replayed
        if differences <= _MAX_SHOWN:
            print(printable(_line(found)))
    if not (comparison.scans or record.damage):
        raise RecordError("the record has no scan to replay")
    scans = f"{comparison.scans:,} scan{'s' * (comparison.scans != 1)} replayed"
    limits = comparison.limits()
    if differences:
        shown = f", of which the first {_MAX_SHOWN} are shown" * (differences > _MAX_SHOWN)
        print(f"{scans}: {options.counted(differences, 'difference')}{shown}")
    elif record.damage:
        print(f"{scans}: no difference in those, but the record is damaged")
    elif limits:
        print(f"{scans}: NOT ALL could be compared, and no difference was found in the rest")
    else:
        print(f"{scans}: every {'output' if other else 'signal'} is as recorded")
    for line in limits:
        print(printable(line))
    return 1 if differences else _NOT_ALL_COMPARED if limits else 0


def _line(found: "Difference | FaultMismatch") -> str:
    from wayside.files.values import (
        CELL,
        format_value,
    )
    from wayside.record.replay import FaultMismatch
    from wayside.record.times import format_time

    time = format_time(found.time_us)
    if isinstance(found, FaultMismatch):
        what = f"only the replay faults: {found.cause}" if found.cause else "the recorded fault does not come"
        return f"{time}  {what}. Nothing is compared until the next checkpoint"
    recorded, replayed = (
        format_value(value, found.slot.type, CELL) for value in (found.recorded, found.replayed)
    )
    what = (
        f"both {recorded} again"
        if found.recorded == found.replayed
        else f"recorded {recorded}, replayed {replayed}"
    )
    return f"{time}  {found.slot.key}: {what}"


def _save(record: "Record", window: "Window", recorded: "ProgramSnapshot", path: Path) -> None:
    from wayside.record.deadbands import kept_within
    from wayside.record.incident import incident
    from wayside.record.recorded_blocks import recorded_program
    from wayside.record.times import format_time
    from wayside.trace.stimulus import stimulus_text

    try:  # a trace of the stimulus will run the blocks that are installed
        program = recorded.sources.load()
    except InputError:
        program = recorded_program(recorded)
    moments, zero_us, diverges_us = incident(record, program, window)
    path.write_text(stimulus_text(program, moments), encoding="utf-8")
    print(f"{path}: {options.counted(len(moments), 'row')}; time 0 is {format_time(zero_us)}")
    inputs = {each.name.casefold() for each in program.sources}
    rough = {name: band for name, band in record.bands(window).items() if name.casefold() in inputs}
    if rough:
        records.warn(f"these are not quite the inputs that the logic saw. {kept_within(rough)}")
    if diverges_us is not None:
        records.warn(
            f"from {format_time(diverges_us)} a trace of it does not give the recorded outputs. A trace "
            "starts cold, and knows no reload, gap or burst: begin at a start, or at a quiet time"
            + ". Or the deadband is the cause"
            * bool(rough)
        )
