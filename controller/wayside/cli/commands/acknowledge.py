"""The `wayside acknowledge` command."""

from typing import Annotated

import typer

from wayside.cli.remote import StateFolder, send_command
from wayside.files.diagnostics import printable


def command(
    folder: StateFolder,
    name: Annotated[
        str | None, typer.Argument(metavar="[ALARM]", help="Only this one. By default, all.")
    ] = None,
    occurrence: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="As 'wayside alarms' shows it. A later one is refused."),
    ] = None,
) -> None:
    """Acknowledge a running controller's alarms. Those whose cause has gone leave the list."""
    if name is None and occurrence is not None:
        raise typer.BadParameter("it needs an alarm's name", param_hint="--occurrence")
    if name is None:
        reply = send_command(folder, "acknowledge")
    else:
        reply = send_command(folder, "acknowledge-one", [name] + [str(occurrence)] * (occurrence is not None))
    active = [alarm["name"] for alarm in reply["alarms"] if alarm["active"]]
    print(printable(f"acknowledged; still active: {', '.join(active) or 'none'}"))
