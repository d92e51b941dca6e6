"""The `wayside demo` command."""

from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import Settings, parse_settings


def command(
    site: Annotated[
        str, typer.Argument(metavar="[SITE]", help="A shipped site, the folder of your own, or a scenario.")
    ] = "motion_crossing",
    hold: Annotated[bool, typer.Option("--hold", help="Keep plant and controller running after.")] = False,
    speed: Annotated[
        int | None, typer.Option(min=1, max=100, help="Run logic and plant this much faster than real time.")
    ] = None,
    no_story: Annotated[
        bool, typer.Option("--no-story", help="Start at rest, and run until Ctrl-C.")
    ] = False,
    timetable: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Send these trains, in place of the story.")
    ] = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="DIR", file_okay=False, help="Save the run there as a scenario, when it ends."),
    ] = None,
    settings: Settings = None,
) -> None:
    """Watch the controller work a simulated site for half a minute, or work it yourself in a browser."""
    from wayside.files.diagnostics import printable
    from wayside_sim.training.demo import Demo, DemoOptions
    from wayside_sim.training.finding import NoSuchSite, find_site
    from wayside_sim.training.story import Story
    from wayside_sim.training.timetable import Timetable, load_timetable

    try:
        found = find_site(site)
    except NoSuchSite as why:
        raise typer.BadParameter(str(why), param_hint="SITE") from None
    story = Story(found.path, parse_settings(settings))
    trains = load_timetable(timetable, story.scenario) if timetable else Timetable()
    if found.words:
        print(printable(found.words), flush=True)
    options = DemoOptions(found.has_story and not (no_story or timetable), trains, speed, hold, save)
    raise typer.Exit(0 if Demo(story, options).play() else 1)
