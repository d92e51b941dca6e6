"""The `wayside plant` command."""

from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import IoMap, file_argument, parse_period, show_diagnostics


def command(
    layout_path: Annotated[Path, file_argument("LAYOUT", "The layout file.")],
    map_path: IoMap,
    trains: Annotated[
        str | None, typer.Option(metavar="SPEED", help="Send trains through at this speed, as 60km/h.")
    ] = None,
    gap: Annotated[str, typer.Option(metavar="DURATION", help="The time before each train.")] = "30s",
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=65000, help="The first loopback port; 0 takes free ones."),
    ] = None,
) -> None:
    """Serve a simulated layout as the Modbus devices of an I/O map, on loopback, for any controller."""
    from wayside.files.diagnostics import InputError, Refused, Report
    from wayside.runtime.shutdown import run_until_stopped
    from wayside.site.loopback import FIRST_PORT
    from wayside.site.reader import load_map
    from wayside_sim.plant.layout import read_layout
    from wayside_sim.plant.quirks.checks import checked_quirks
    from wayside_sim.plant.rack import check_wiring, warn_of_undriven
    from wayside_sim.trials.standalone_plant import StandalonePlant

    speed_m_s, gap_us, report = _speed_m_s(trains) if trains else 0, parse_period(gap, "--gap"), Report()
    try:
        layout = read_layout(layout_path, report)
    except Refused:
        raise InputError(report.diagnostics) from None
    io_map = load_map(map_path, report)
    check_wiring(layout, io_map, report)
    warn_of_undriven(layout, io_map, report)
    quirks = checked_quirks(io_map, report, layout.quirks)
    report.raise_errors()
    show_diagnostics(report)
    plant = StandalonePlant(layout, io_map, quirks)
    if speed_m_s:
        if not layout.graph.entrances():
            raise typer.BadParameter(
                "the layout has no open end for a train to enter by", param_hint="--trains"
            )
        plant.send_trains(speed_m_s, gap_us)
    run_until_stopped(plant.serve(FIRST_PORT if port is None else port))


def _speed_m_s(text: str) -> float:
    from wayside.files.kinds import measure

    try:
        return measure("m/s", 0.01, 200).parse(text)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--trains") from None
