"""The `wayside acknowledge` command."""

from wayside.cli.remote import StateFolder, order


def command(folder: StateFolder) -> None:
    """Acknowledge all of a running controller's alarms. Those whose cause has gone leave the list."""
    active = [alarm["name"] for alarm in order(folder, "acknowledge")["alarms"] if alarm["active"]]
    print(f"acknowledged; still active: {', '.join(active) or 'none'}")
