"""`wayside set`."""

from typing import Any

from wayside.cli.options import AsJson
from wayside.cli.remote import NamesOrValues, StateFolder, send_command
from wayside.files.diagnostics import printable


def command(
    folder: StateFolder,
    words: NamesOrValues = None,
    as_json: AsJson = False,
) -> None:
    """Read or change a running controller's setpoints."""
    import json

    reply = send_command(folder, "set", words)
    if as_json:
        print(json.dumps(reply, indent=2))
        return
    if not reply["setpoints"]:
        print("the site has no setpoints")
        return
    rows = [["setpoint", "value", "limits", "default", "last changed"], *map(_cells, reply["setpoints"])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(printable("  ".join(map(str.ljust, row, widths)).rstrip()))


def _cells(entry: dict[str, Any]) -> list[str]:
    words = entry["in_words"]
    changed = f"{entry['changed_at']} by {entry['changed_by']}" if entry["changed_by"] else ""
    return [entry["name"], words["value"] or "(not live)", words["limits"], words["default"], changed]
