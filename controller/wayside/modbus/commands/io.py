"""The `wayside io` command."""

import signal
import sys
from contextlib import aclosing, suppress
from fnmatch import fnmatchcase
from typing import Annotated

import typer

from wayside.cli.options import IoMap, parse_period
from wayside.files.names import split_names


def command(
    io_map: IoMap,
    once: Annotated[
        bool, typer.Option("--once", help="Read once and print CSV. Exits 1 unless every point is good.")
    ] = False,
    every: Annotated[str, typer.Option(metavar="DURATION", help="How often to read.")] = "250ms",
    show: Annotated[
        str, typer.Option(metavar="A,B", help="Only these signals or devices; * matches any text.")
    ] = "*",
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Read 'wayside plant' on loopback, not the map's devices.")
    ] = False,
) -> None:
    """Show every point of a map live, raw and scaled. Writes nothing."""
    import asyncio

    import structlog

    from wayside.files.csv_output import print_rows
    from wayside.files.diagnostics import Report
    from wayside.modbus.commands.monitor import PointMonitor
    from wayside.modbus.commands.rows import READING_COLUMNS, draw_live, print_changes, reading_row
    from wayside.site.loopback import on_loopback
    from wayside.site.points import InputPoint, OutputPoint
    from wayside.site.reader import load_map

    every_us = parse_period(every, "--every")
    found = load_map(io_map, Report())
    found = on_loopback(found) if simulate else found
    points: list[tuple[str, InputPoint | OutputPoint]] = [*found.inputs.items(), *found.output_points]
    patterns = split_names(show.casefold())
    shown = [
        (name, point)
        for name, point in points
        if any(fnmatchcase(word.casefold(), each) for word in (name, point.device) for each in patterns)
    ]
    if points and not shown:
        raise typer.BadParameter(f"no signal or device matches {show!r}", param_hint="--show")
    structlog.configure(logger_factory=structlog.ReturnLoggerFactory())  # the rows give each cause

    async def watch() -> bool:
        async with aclosing(PointMonitor(found, shown).watch(every_us)) as views:
            if once:
                readings = await anext(views)
                print_rows([READING_COLUMNS, *map(reading_row, readings)])
                return not any(reading.trouble for reading in readings)
            present = draw_live if sys.stdout.isatty() else print_changes
            await present([*map(reading_row, readings)] async for readings in views)
        return True

    async def until_stopped() -> bool:
        """Cancelling lets the live view give the terminal its cursor back."""
        watching = asyncio.create_task(watch())
        for stop in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(stop, watching.cancel)
        with suppress(asyncio.CancelledError):
            return await watching
        return not once

    if not asyncio.run(until_stopped()):
        raise typer.Exit(1)
