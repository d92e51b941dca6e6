"""Who is at the command line, as the kernel tells it."""

import pwd
from pathlib import Path

COMMAND_LINE = "the command line"
_NOT_LOGGED_IN = 0xFFFFFFFF


def unix_name(user: int, process: int) -> str:
    """Such as `ann`, or under sudo `ann as root`."""
    try:
        logged_in = int(Path(f"/proc/{process}/loginuid").read_text())
    except (OSError, ValueError):
        logged_in = user
    return (
        account_name(user)
        if logged_in in (user, _NOT_LOGGED_IN)
        else f"{account_name(logged_in)} as {account_name(user)}"
    )


def account_name(user: int) -> str:
    try:
        return pwd.getpwuid(user).pw_name
    except KeyError:
        return f"uid {user}"
