"""The `wayside calibrate` command."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import IoMap, counted


def command(
    map_path: IoMap,
    table: Annotated[Path, typer.Argument(metavar="TABLE", dir_okay=False, help="The CSV file to write.")],
    couplers: Annotated[
        str, typer.Option(metavar="1,2,5..8", help="Their numbers. With --simulate, all by default.")
    ] = "",
    reach: Annotated[str, typer.Option(metavar="LENGTH", help="The ladder's REACH.")] = "1000m",
    simulate: Annotated[
        Path | None,
        typer.Option(
            metavar="LAYOUT",
            exists=True,
            dir_okay=False,
            help="Read this layout on loopback, not the map's devices.",
        ),
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Replace these couplers' rows in a table that is there.")
    ] = False,
    resume: Annotated[bool, typer.Option("--resume", help="Go on with a walk that was cut short.")] = False,
) -> None:
    """Read each coupler with a test shunt every 30 m, and write a multi-crossing ladder's table."""
    import structlog

    from wayside.files.diagnostics import Report
    from wayside.rail.calibration.couplers import CalibrationError, Couplers, interface_of
    from wayside.rail.calibration.table import Readings
    from wayside.rail.calibration.walk import marks_m, walk
    from wayside.rail.calibration.walkers import Maintainer, SimulatedWalker, run_to_the_end
    from wayside.site.reader import load_map

    reach_m, numbers, io_map = _reach_m(reach), _numbers(couplers), load_map(map_path, Report())
    plant = SimulatedWalker(simulate, io_map) if simulate else None
    numbers = numbers or (sorted(plant.couplers) if plant else [])
    if not numbers:
        raise typer.BadParameter("there is no coupler to calibrate: name some", param_hint="--couplers")
    if plant and (missing := set(numbers) - set(plant.couplers)):
        raise typer.BadParameter(f"the layout has no coupler {min(missing)}", param_hint="--couplers")
    structlog.configure(logger_factory=structlog.ReturnLoggerFactory())  # a CalibrationError gives the cause

    async def measure(readings: Readings) -> None:
        async with (
            plant.serving() if plant else nullcontext(io_map) as reached,
            Couplers.opened(interface_of(reached)) as interface,
        ):
            for number in numbers:
                await walk(interface, plant or Maintainer(), number, reach_m, readings)
                print(f"Coupler {number}: {counted(len(marks_m(reach_m)), 'reading')}.", flush=True)

    readings = None
    try:
        readings = Readings(table, update=update, resume=resume)
        run_to_the_end(lambda: measure(readings))
        readings.finish(numbers)
    except (CalibrationError, OSError) as error:
        print(f"error: {error}.", file=sys.stderr)
        if readings and readings.ohms:
            print(f"The readings so far are in {readings.unfinished}. --resume goes on.", file=sys.stderr)
        raise typer.Exit(1) from None
    print(f"Wrote {table}.")


def _reach_m(text: str) -> float:
    from wayside.files.kinds import measure

    try:
        return measure("m", 60, 10_000).parse(text)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--reach") from None


def _numbers(text: str) -> list[int]:
    from wayside.files.kinds import integer
    from wayside.files.placeholders import words_of

    try:
        return list(dict.fromkeys(map(integer(1, 255).parse, words_of(text))))
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--couplers") from None
