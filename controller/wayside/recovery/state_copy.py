"""Copies what a backup takes of a state folder, while a controller may be writing there."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from wayside.record.errors import CatchDamage, RecordError
from wayside.record.file_format import FILE, check_not_emptied, connect
from wayside.record.reading import connect_to_read
from wayside.recovery import private_files
from wayside.runtime import checked_file, kept_logic, retained_file
from wayside.runtime.state_folder import KEPT, RETAINED, SIMULATED, STALE_MARK, USERS

# Each is replaced whole. A service keeps its certificate and key as .pem files.
_WHOLE_FILES = (RETAINED, USERS, SIMULATED, f"{KEPT}/{kept_logic.LIST}")


def is_carried(name: str) -> bool:
    """The notes of a rollback and a refusal are not: the restored files are the logic that ran."""
    folder, _, file = name.rpartition("/")
    if folder == KEPT and kept_logic.LOGIC_FILE.fullmatch(file):
        return True
    return name in (*_WHOLE_FILES, STALE_MARK, FILE) or (not folder and file.endswith(".pem"))


def copy_state(state: Path, target: Path) -> list[str]:
    """Gives what is damaged. Raises RecoveryError or OSError."""
    # In the archive itself, so that one which is unpacked by hand is as safe.
    private_files.write(target / STALE_MARK, b"")
    # The list comes before the logics that it names, as they are written the other way round.
    for name in _WHOLE_FILES:
        _copy(state, name, target)
    for path in [*state.glob("*.pem"), *(state / KEPT).iterdir()]:
        name = str(path.relative_to(state))
        if is_carried(name) and name not in _WHOLE_FILES:
            _copy(state, name, target)
    damage = []
    try:
        retained_file.read(target / RETAINED)
    except (checked_file.Damaged, checked_file.LaterFormat):
        damage.append(f"{state / RETAINED} is damaged, or is a later release's. It is taken as it is")
    if (state / FILE).exists() and (why := _copy_record(state / FILE, target / FILE)):
        damage.append(f"the record is left out, since {state / FILE} is damaged: {why}")
    return damage


def _copy(state: Path, name: str, target: Path) -> None:
    with suppress(FileNotFoundError):
        private_files.write(target / name, (state / name).read_bytes())


def _copy_record(source: Path, target: Path) -> str:
    """In one read transaction, for which the recorder does not wait. Gives the damage that prevents it."""
    private_files.write(target, b"")
    try:
        with CatchDamage() as caught:
            check_not_emptied(source)
            with closing(connect_to_read(source)) as record, closing(connect(target)) as copy:
                copy.execute("PRAGMA synchronous = OFF")  # only the archive need reach the disk
                record.backup(copy)
    except (sqlite3.Error, RecordError) as error:
        raise OSError(f"the record cannot be copied: {error}") from None
    if caught.cause:
        for each in target.parent.glob(f"{target.name}*"):
            each.unlink()
    return caught.cause
