"""`wayside shelve`."""

from typing import Annotated

import typer

from wayside.cli.alarm_lines import shelf_line
from wayside.cli.options import AsJson, parse_period
from wayside.cli.remote import StateFolder, send_command
from wayside.files.diagnostics import printable


def command(
    folder: StateFolder,
    name: Annotated[
        str | None, typer.Argument(metavar="[ALARM]", help="By default, list those that are shelved.")
    ] = None,
    lasts: Annotated[
        str | None, typer.Option("--for", metavar="DURATION", help="How long. It then comes back by itself.")
    ] = None,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why, for the others and the record.")
    ] = None,
    lift: Annotated[bool, typer.Option("--lift", help="Bring it back at once.")] = False,
    as_json: AsJson = False,
) -> None:
    """Set an alarm of a running controller aside for a time. The logic still sees it."""
    import json

    if name and lasts and reason and not lift:
        parse_period(lasts, "--for")
        reply = send_command(folder, "shelve", [name, lasts, reason])
    elif bool(name) == lift and lasts is None and reason is None:
        reply = send_command(folder, "unshelve", [name]) if name else send_command(folder, "status")
    else:
        raise typer.BadParameter("write ALARM --for 2h --reason TEXT, or ALARM --lift")
    shelved = reply.get("shelved", [])
    lines = "\n".join(printable(f"shelved: {shelf_line(each)}") for each in shelved)
    print(json.dumps(shelved, indent=2) if as_json else lines or "nothing is shelved")
