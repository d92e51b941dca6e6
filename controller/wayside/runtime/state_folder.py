"""The folder given as `--state`: its lock, and the names of what it holds."""

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

RETAINED = "retained.json"
STALE_MARK = "retained.stale"
REFUSED = "refused.json"
ROLLBACK = "rollback.json"
KEPT = "logic"
USERS = "users.json"
CONTROL_SOCKET = "control.sock"
CONTROL_FORMAT = 1  # of what is said on that socket
LOCK = "lock"
SIMULATED = "simulated"


class CannotStart(Exception):
    """The controller cannot start. The text is one line that says why."""


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The kernel holds the lock, so it ends with the process however that ends."""
    try:
        folder.mkdir(0o700, parents=True, exist_ok=True)  # the record tells much of the site
        lock = os.open(folder / LOCK, os.O_RDWR | os.O_CREAT, 0o600)
    except FileExistsError:
        raise CannotStart(f"the state folder {folder} is a file") from None
    except OSError as error:
        raise CannotStart(f"cannot use the state folder {folder}: {error.strerror}") from None
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CannotStart(f"another controller is using the state folder {folder}") from None
        yield
    finally:
        os.close(lock)


def owner_of(folder: Path) -> tuple[int, int]:
    """The controller's user and group: those of its lock, or before its first start of the folder."""
    found = (folder / LOCK).lstat() if (folder / LOCK).exists() else folder.stat()
    return found.st_uid, found.st_gid


def keep_simulation_apart(folder: Path, simulate: bool) -> None:
    """A simulated count or calibration must neither replace a real one nor be taken for one."""
    mark = folder / SIMULATED
    if simulate == mark.exists():
        return
    if not simulate:
        raise CannotStart(f"the state folder {folder} is a simulation's: name another")
    if any(each.name not in (LOCK, USERS) for each in folder.iterdir()):
        raise CannotStart(f"the state folder {folder} is in use for real: give --simulate an empty one")
    try:
        mark.touch()
    except OSError as error:
        raise CannotStart(f"cannot use the state folder {folder}: {error.strerror}") from None


@contextmanager
def control_address(folder: Path, name: str = CONTROL_SOCKET) -> Iterator[str]:
    """A socket's address holds 107 bytes. This one is short however deep the folder lies."""
    opened = os.open(folder, os.O_PATH | os.O_DIRECTORY)
    try:
        yield f"/proc/self/fd/{opened}/{name}"
    finally:
        os.close(opened)


def control_request(command: str, words: list[str]) -> bytes:
    """One line for the control socket."""
    return json.dumps({"format": CONTROL_FORMAT, "order": command, "words": words}).encode() + b"\n"
