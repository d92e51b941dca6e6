"""`wayside force`."""

from typing import Annotated

import typer

from wayside.cli.options import AsJson, parse_period
from wayside.cli.remote import StateFolder, force_lines, send_command


def command(
    folder: StateFolder,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME=VALUE]...", help="What to force. By default, list the forces."),
    ] = None,
    lasts: Annotated[
        str | None, typer.Option("--for", metavar="DURATION", help="How long. Every force ends.")
    ] = None,
    lift: Annotated[bool, typer.Option("--lift", help="End the forces that are named, or all.")] = False,
    as_json: AsJson = False,
) -> None:
    """Force a running controller's inputs or outputs for a time, if its I/O map allows that."""
    import json

    if bool(lasts) != bool(words and not lift):
        raise typer.BadParameter("write NAME=VALUE --for 5min, or --lift [NAME]...", param_hint="--for")
    if lasts:
        parse_period(lasts, "--for")
        reply = send_command(folder, "force", [lasts, *(words or ())])
    else:
        reply = send_command(folder, "unforce" if lift else "status", words)
    forces = reply["forces"]
    print(json.dumps(forces, indent=2) if as_json else "\n".join(force_lines(forces)) or "nothing is forced")
