"""`wayside retain`."""

from wayside.cli.options import AsJson
from wayside.cli.remote import NamesOrValues, StateFolder, send_command, shown


def command(
    folder: StateFolder,
    words: NamesOrValues = None,
    as_json: AsJson = False,
) -> None:
    """Read or set a running controller's retained values."""
    import json

    values = send_command(folder, "retain", words)["values"]
    if as_json:
        print(json.dumps(values, indent=2))
        return
    for name, value in values.items():
        print(f"{name}={shown(value)}")
