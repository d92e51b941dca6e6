"""`wayside status`."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

from wayside.cli.alarm_lines import alarm_line, shelf_line
from wayside.cli.amounts import days, lapse, size
from wayside.cli.options import AsJson
from wayside.cli.remote import StateFolder, force_lines, send_command, shown
from wayside.files.diagnostics import printable


def command(
    folder: StateFolder,
    signals: Annotated[
        list[str] | None, typer.Argument(metavar="[SIGNAL]...", help="Also show these signals.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show a running controller's state, devices and alarms. Exits 1 unless the logic is running."""
    import json

    status = send_command(folder, "status", signals, timeout_s=10)
    print(json.dumps(status, indent=2) if as_json else "\n".join(map(printable, _lines(status))))
    if status["state"] != "running":
        raise typer.Exit(1)


def _of_record(record: dict[str, Any]) -> Iterator[str]:
    if record["begin_us"] is not None:
        yield f"goes back {lapse(record['end_us'] - record['begin_us'])}"
    if record["days_that_fit"] is None:
        yield "its growth is not measured yet"
    else:
        rate = f"{size(record['bytes_per_day'])} a day, measured over {lapse(record['measured_us'])}"
        yield f"{size(record['limit_bytes'])} holds about {days(record['days_that_fit'])} at {rate}"


def _lines(status: dict[str, Any]) -> Iterator[str]:
    def ms(name: str) -> str:
        return f"{status[name] / 1000:g} ms"

    yield f"state     {status['state']}" + (f": {status['fault']}" if status["fault"] else "")
    yield f"ladder    {status['ladder']}"
    yield f"checksum  {status['checksum']}" + (", changed online" if status["changed_online"] else "")
    if "map_checksum" in status:  # a controller that was started before an upgrade has none
        yield f"map       {status['map_checksum']}"
    if by := status.get("rolled_back_by"):
        yield f"rollback  by {by}; it stands until the next reload"
    yield f"scans     {status['scans']}, every {ms('period_us')}; {status['overruns']} overruns"
    yield f"scan time {ms('scan_time_us')}, at worst {ms('worst_scan_time_us')}"
    if record := status.get("record"):
        yield f"record    {'; '.join(_of_record(record))}"
    for name in ("scada", "panel"):
        if place := status.get("listening", {}).get(name):
            yield f"{name:<10}{place}"
    for name, device in status["devices"].items():
        health = "healthy" if device["healthy"] else "NOT HEALTHY"
        yield f"device    {name}: {health}, {device['errors']} errors"
    yield from (f"force     {line}" for line in force_lines(status.get("forces", [])))
    yield from (f"alarm     {alarm_line(alarm)}" for alarm in status["alarms"])
    if not status["alarms"]:
        yield "alarms    none"
    yield from (f"shelved   {shelf_line(alarm)}" for alarm in status.get("shelved", []))
    for name, value in status["signals"].items():
        yield f"{name} = {shown(value)}"
