"""The `wayside backup` command."""

import os
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.records import warn
from wayside.cli.remote import AnyStateFolder, ask_if_running
from wayside.files.diagnostics import printable


def command(
    folder: AnyStateFolder,
    archive: Annotated[
        Path, typer.Argument(metavar="ARCHIVE", help="The file to write, such as mill.tar.gz.")
    ],
) -> None:
    """Write a site's running logic, its files, secrets and state to one archive. It may run meanwhile."""
    os.nice(10)  # the scan comes first
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it clears up
    from wayside.recovery.backup import back_up
    from wayside.recovery.errors import RecoveryError

    ask_if_running(folder, "backup", [str(archive.absolute())])
    try:
        manifest, difference, damage = back_up(folder, archive)
    except RecoveryError as why:
        sys.exit(printable(f"wayside: backup is refused: {why}"))
    start = manifest.start
    print(printable(f"wrote {archive}: checksum {start.checksum}, map {start.map_checksum}"))
    print("It holds the site's keys and passwords, so only its owner can read it.")
    if difference:
        warn(f"the backup has the logic that ran, which differs from the files on the disk ({difference})")
    for each in manifest.left_out:
        warn(each)
    if damage:
        raise typer.Exit(1)
