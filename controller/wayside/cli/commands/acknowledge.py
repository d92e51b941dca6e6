"""The `wayside acknowledge` command."""

from wayside.cli.remote import StateFolder, send_command


def command(folder: StateFolder) -> None:
    """Acknowledge all of a running controller's alarms. Those whose cause has gone leave the list."""
    active = [alarm["name"] for alarm in send_command(folder, "acknowledge")["alarms"] if alarm["active"]]
    print(f"acknowledged; still active: {', '.join(active) or 'none'}")
