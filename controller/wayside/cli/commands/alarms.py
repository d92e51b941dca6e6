"""`wayside alarms`."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wayside.cli import records
from wayside.cli.alarm_lines import alarm_line, shelf_line
from wayside.cli.options import AsJson
from wayside.cli.remote import send_command
from wayside.files.diagnostics import printable
from wayside.files.names import split_names
from wayside.logic.alarm_settings import Priority

if TYPE_CHECKING:
    from wayside.record.alarm_history import AlarmFilter, AlarmHistory

_SEARCHING_S = 5


def command(
    place: records.RecordPlace,
    history: Annotated[
        bool, typer.Option("--history", help="Read the record instead. --from and --to imply it.")
    ] = False,
    since: records.From = None,
    until: records.To = None,
    names: Annotated[
        list[str] | None, typer.Option("--name", metavar="A,B*", help="Only these. * and ? are wild.")
    ] = None,
    priority: Annotated[
        Priority, typer.Option(case_sensitive=False, help="Only this and higher.", show_default=False)
    ] = Priority.LOW,
    limit: Annotated[int, typer.Option(min=0, metavar="N", help="List the newest N events.")] = 100,
    as_json: AsJson = False,
) -> None:
    """List a running controller's alarms with their help, or their history from the record."""
    import json

    from wayside.record.alarm_history import AlarmFilter, AlarmSearch

    wanted = AlarmFilter(names=tuple(filter(None, split_names(*names or ()))), priority=priority)
    if not (history or since or until or place.is_file()):
        listed = _listed(place, wanted)
        print(json.dumps(listed, indent=2) if as_json else "\n".join(map(printable, _list_lines(listed))))
        return
    with records.reading(place) as record:
        wanted = wanted._replace(window=records.window_of(since, until, record))
        give_up_s = time.monotonic() + _SEARCHING_S
        search = AlarmSearch()
        found = search.history(record, wanted, limit, lambda: not since and time.monotonic() > give_up_s)
        lines = map(printable, _history_lines(found))
        print(json.dumps(found.as_json(), indent=2) if as_json else "\n".join(lines))


def _listed(folder: Path, wanted: "AlarmFilter") -> dict[str, list[dict[str, Any]]]:
    """The most urgent first, and then in the order in which they came."""

    def priority(alarm: dict[str, Any]) -> Priority:
        return Priority(alarm.get("priority", Priority.MEDIUM))

    def chosen(alarms: list[dict[str, Any]]) -> list[dict[str, Any]]:
        taken = (each for each in alarms if wanted.takes(each["name"], priority(each)))
        return sorted(taken, key=lambda each: (-priority(each).rank, each.get("occurrence", 0)))

    status = send_command(folder, "status", timeout_s=10)
    return {
        "alarms": chosen([each for each in status["alarms"] if not each.get("shelved")]),
        "shelved": chosen(status.get("shelved", [])),
    }


def _list_lines(listed: dict[str, list[dict[str, Any]]]) -> Iterator[str]:
    for alarm in listed["alarms"]:
        yield alarm_line(alarm)
        yield from (f"    {line}" for line in alarm.get("help", "").splitlines())
        if "occurrence" in alarm:
            yield f"    occurrence {alarm['occurrence']}"
    if not listed["alarms"]:
        yield "no alarms"
    for alarm in listed["shelved"]:
        yield f"shelved{' and ACTIVE' * alarm['active']}: {shelf_line(alarm)}"


def _history_lines(found: "AlarmHistory") -> Iterator[str]:
    from wayside.record.times import format_time

    width = max((len(each.name) for each in found.events), default=0)
    for each in reversed(found.events):
        what = each.event + f" by {each.by}" * bool(each.by) + f": {each.text}" * bool(each.text)
        yield f"{format_time(each.time_us)}  {each.priority:<8}  {each.name:<{width}}  {what}"
    begin, end = map(format_time, found.searched)
    yield f"the newest {len(found.events)} of {found.total} events from {begin} to {end}"
    if not found.complete:
        yield f"the search stopped there after {_SEARCHING_S} s: give --from to search further back"
    if found.most_frequent:
        yield "most often raised:"
        yield from (f"{count:>7}  {name}" for name, count in found.most_frequent)
