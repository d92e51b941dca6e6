"""The `wayside restore` command."""

import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.records import warn
from wayside.files.diagnostics import printable


def command(
    archive: Annotated[
        Path, typer.Argument(metavar="ARCHIVE", help="What 'wayside backup' wrote.", exists=True)
    ],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Unpack a backup into an empty folder, and print the command that starts it."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it clears up
    from wayside.recovery.errors import RecoveryError
    from wayside.recovery.manifest import SHIPPED
    from wayside.recovery.restore import restore

    try:
        manifest, start_command, uses_copies = restore(archive, folder)
    except RecoveryError as why:
        sys.exit(printable(f"wayside: {archive} is not restored: {why}"))
    for each in manifest.left_out:
        warn(each)
    if uses_copies:
        warn(f"the site keeps the circuits and profiles of the release that it ran on, in {SHIPPED}")
    start = manifest.start
    print(
        printable(
            f"restored the backup of {manifest.made}: checksum {start.checksum}, map {start.map_checksum}"
        )
    )
    print("Its retained values may be old, so SYS.RETAINED_STALE is up until it is acknowledged.")
    print("Make sure that the old controller is off. Then start this one:")
    print(printable(f"  {start_command}"))
