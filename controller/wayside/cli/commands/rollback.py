"""The `wayside rollback` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import AsJson
from wayside.cli.remote import AnyStateFolder, send_command
from wayside.files.diagnostics import printable


def command(
    folder: AnyStateFolder,
    checksum: Annotated[
        str | None,
        typer.Argument(
            metavar="[CHECKSUM]", help="Its first digits will do. Add /MAP for a map's.", show_default=False
        ),
    ] = None,
    listing: Annotated[
        bool, typer.Option("--list", help="List the kept logics, and change nothing.")
    ] = False,
    cancel: Annotated[
        bool, typer.Option("--cancel", help="Let a stopped controller's next start take the files.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Go back to the logic that ran before, or to the one named, under the rules of reload."""
    if listing + cancel + (checksum is not None) > 1:
        raise typer.BadParameter("give only one of CHECKSUM, --list and --cancel")
    if as_json and not listing:
        raise typer.BadParameter("only --list prints JSON", param_hint="--json")
    if listing:
        _list(folder, as_json)
    elif cancel:
        _cancel(folder)
    else:
        reply = send_command(folder, "rollback", [] if checksum is None else [checksum], timeout_s=900)
        print(f"rolled back from checksum {reply['was']} to {reply['checksum']}, map {reply['map_checksum']}")
        print("A restart keeps this logic, until the next reload.")


def _list(folder: Path, as_json: bool) -> None:
    import json

    from wayside.record.times import format_time
    from wayside.runtime import kept_logic, rollback_note
    from wayside.runtime.stored_logic import UnusableFile

    try:
        history = kept_logic.read_history(folder)
    except UnusableFile as why:
        sys.exit(printable(f"wayside: {why}"))
    changes, stands = history.changes if history else (), rollback_note.exists(folder)
    if as_json:
        print(json.dumps({"changes": [each._asdict() for each in changes], "rollback": stands}, indent=2))
        return
    for each in changes:
        print(printable(f"{format_time(each.time_us)}  {'/'.join(each.logic)}  {each.cause} by {each.by}"))
    if not changes:
        print(printable(f"no logic is kept in {folder}"))
    if stands:
        print("A rollback stands until the next reload.")


def _cancel(folder: Path) -> None:
    from wayside.runtime import rollback_note
    from wayside.runtime.state_folder import CannotStart, locked

    if not rollback_note.exists(folder):
        sys.exit(printable(f"wayside: no rollback stands in {folder}"))
    try:
        with locked(folder):
            rollback_note.remove(folder)
    except CannotStart as why:
        sys.exit(printable(f"wayside: {why}. While a controller runs, a reload ends its rollback"))
    print("the rollback is cancelled: the next start takes the files, with no trial")
