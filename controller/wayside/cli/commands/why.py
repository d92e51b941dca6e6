"""`wayside why`."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from wayside.cli import records
from wayside.cli.options import AsJson
from wayside.files.diagnostics import Report, printable

if TYPE_CHECKING:
    from wayside.record.reading import Record
    from wayside.record.since import Since
    from wayside.record.why import Reason


def command(
    place: records.RecordPlace,
    signal: Annotated[str, typer.Argument(metavar="SIGNAL", help="Any signal.", show_default=False)],
    at: records.At = None,
    as_json: AsJson = False,
) -> None:
    """Say why a signal stands as it does: the contacts that hold it so, back to the inputs and timers."""
    with records.reading(place) as record:
        time_us = record.end_us if at is None else records.time_of(at, "--at", record)
        _explain(record, signal, time_us, as_json)


def _explain(record: "Record", signal: str, time_us: int, as_json: bool) -> None:
    import json

    from wayside.record.recorded_blocks import recorded_program
    from wayside.record.since import Run
    from wayside.record.times import format_time
    from wayside.record.why import explain_recorded

    row, cursor = record.at(time_us)
    program = recorded_program(cursor.recorded)
    if program.signal(signal) is None:
        advice = Report().suggest(signal, (slot.key for slot in program.signals))
        raise typer.BadParameter(f"the logic had no signal {signal!r}. {advice}".strip(), param_hint="SIGNAL")
    reason, run = explain_recorded(program, cursor, signal), Run(record, row, cursor)
    times = run.times(program, reason.signals())
    if as_json:
        print(json.dumps({"time_us": time_us, "running": cursor.live, **reason.as_json(times)}, indent=2))
        return
    halted = ": the logic was not running and every output was safe. This is how its last scan left it"
    print(f"At {format_time(time_us)}{halted * (not cursor.live)}")
    changed = {name: since for name, since in times.items() if not run.never_changed(name)}
    print("\n".join(map(printable, _lines(reason, changed, 0))))


def _lines(reason: "Reason", times: Mapping[str, "Since"], depth: int) -> Iterator[str]:
    from wayside.record.times import format_time

    when, notes = "", list(reason.notes)
    if since := times.get(reason.signal):
        when = f"{' at least' * since.at_least} since {format_time(since.since_us)}"
        if since.before_gap_us is not None:
            notes.append(f"the same before the gap, back to {format_time(since.before_gap_us)}")
    remarks = f" ({'; '.join(notes)})" if notes else ""
    about = f"  # {reason.about}" if reason.about else ""
    yield f"{'  ' * depth}{reason.signal} is {reason.value}{when}{remarks}{about}"
    for cause in reason.causes:
        yield from _lines(cause, times, depth + 1)
