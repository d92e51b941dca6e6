"""The `wayside reload` command."""

from wayside.cli.remote import StateFolder, send_command


def command(folder: StateFolder) -> None:
    """Change a running controller's logic to what its files now hold. If that is refused, the old runs on."""
    reply = send_command(folder, "reload", timeout_s=900)
    if reply["checksum"] == reply["was"]:
        print(f"reloaded; the logic is as it was, checksum {reply['was']}")
    else:
        print(f"changed online from checksum {reply['was']} to {reply['checksum']}")
