"""The `wayside reset` command."""

import sys

from wayside.cli.remote import StateFolder, send_command
from wayside.files.diagnostics import printable


def command(folder: StateFolder) -> None:
    """Take a running controller out of the fault state: a cold start, with the retained values."""
    status = send_command(folder, "reset")
    if status["fault"]:
        sys.exit(printable(f"wayside: reset, and at once in the fault state again: {status['fault']}"))
    print(f"reset; the controller is {status['state']}")
