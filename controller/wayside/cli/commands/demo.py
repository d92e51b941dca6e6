"""The `wayside demo` command."""

from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import Settings, parse_settings


def command(
    site: Annotated[
        str, typer.Argument(metavar="[SITE]", help="A shipped site, or the path of a scenario.")
    ] = "motion_crossing",
    hold: Annotated[bool, typer.Option("--hold", help="Keep plant and controller running after.")] = False,
    speed: Annotated[
        int | None, typer.Option(min=1, max=100, help="Run logic and plant this much faster than real time.")
    ] = None,
    settings: Settings = None,
) -> None:
    """Watch the controller work a simulated site over Modbus TCP, in about half a minute."""
    from wayside.files.diagnostics import Report
    from wayside_sim.trials.demo import Demo, demo_speed
    from wayside_sim.trials.scenario import load_scenario
    from wayside_sim.trials.sites import DEMO, shipped_sites

    stories = {name: folder / DEMO for name, folder in shipped_sites().items() if (folder / DEMO).is_file()}
    path = stories.get(site.casefold(), Path(site))
    if not path.is_file():
        raise typer.BadParameter(
            f"{site!r} is no file, and not one of {', '.join(stories)}", param_hint="SITE"
        )
    scenario = load_scenario(path, Report(), parse_settings(settings))
    result = Demo(scenario, speed or demo_speed(scenario), hold).play()
    raise typer.Exit(1 if result and not result.passed else 0)
