"""The `wayside new` command."""

import shlex
from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", file_okay=False, help="Where the copy goes.")],
    site: Annotated[str, typer.Option(metavar="NAME", help="The shipped site to copy.")] = "motion_crossing",
) -> None:
    """Copy a shipped site, with its map, layout and scenarios, as the start of your own."""
    from wayside.cli.editor_schemas import point_at_schemas
    from wayside_sim.trials.sites import copy_site, files_to_check, shipped_sites

    sites, name = shipped_sites(), site.casefold()
    if name not in sites:
        raise typer.BadParameter(f"{site!r} is not one of {', '.join(sites)}", param_hint="--site")
    copies = copy_site(sites[name], folder)
    point_at_schemas(folder, copies)
    print(f"Copied {name}: {len(copies)} files. Next:")
    print(f"  cd {shlex.quote(str(folder))}")
    for ladder, io_map in files_to_check(sites[name]):
        print(f"  wayside check {ladder} {io_map}")
    print("  wayside test .")
    print("  wayside demo .")
