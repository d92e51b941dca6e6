"""The users of a site, which are one file in its state folder."""

import json
import os
import re
import secrets
import stat
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from wayside.files.atomic import sync
from wayside.runtime.state_folder import USERS, owner_of
from wayside.services.people.caller import Role

FORMAT = 1
MAX_USERS = 1000
NAME = re.compile(r"[a-z0-9][a-z0-9._@-]{0,63}")
TOKEN_NAME, NOBODY = "token", "nobody"  # in the record, so no user may have them
ROLES = {str(role): role for role in Role}
_MAX_BYTES = 1024 * 1024
# Its digits are limited, since they say how much memory and time a sign-in takes.
_HASH = re.compile(r"\$argon2id\$v=19\$m=[0-9]{1,5},t=[0-9],p=[0-9](\$[A-Za-z0-9+/]{11,100}){2}")


class UsersError(Exception):
    """The users cannot be read or changed. The text says why, and holds nothing from the file."""


@dataclass(frozen=True)
class User:
    """One user, without the name."""

    role: Role
    password_hash: str = field(repr=False)
    # New with each change, which so ends the user's sessions even if it is undone at once.
    edition: str = field(default_factory=lambda: secrets.token_hex(8))


class Users(NamedTuple):
    """What the file holds."""

    by_name: dict[str, User]
    changed_by: str = ""  # the Unix user who wrote the file


def read_users(state: Path) -> Users:
    """There are none if there is no file. Raises UsersError."""
    path = state / USERS
    try:
        with os.fdopen(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as file:
            mode = os.fstat(file.fileno()).st_mode
            data = file.read(_MAX_BYTES) if stat.S_ISREG(mode) else b""
    except FileNotFoundError:
        return Users({})
    except OSError as error:
        raise UsersError(f"cannot read {path}: {error.strerror}") from None
    if mode & 0o077:
        raise UsersError(f"{path} is open to others than its owner: run chmod 600 on it")
    try:
        match json.loads(data):
            case {"format": int(version)} if version > FORMAT:
                raise UsersError(f"{path} is of format {version}, which needs a later wayside")
            case {"format": 1, "changed_by": str(changed_by), "users": dict(users)}:
                return Users({name: _user(name, fields) for name, fields in users.items()}, changed_by)
    except (ValueError, RecursionError):
        pass
    raise UsersError(f"{path} is damaged: restore it, or delete it and add the users again")


def _user(name: str, fields: object) -> User:
    match fields:
        case {"role": str(role), "hash": str(hashed), "edition": str(edition)}:
            if NAME.fullmatch(name) and role in ROLES and _HASH.fullmatch(hashed) and edition:
                return User(ROLES[role], hashed, edition)
    raise ValueError


def write_users(state: Path, users: Users) -> None:
    """Whole or not at all, and for the controller's user alone. Raises OSError."""
    listed = {
        name: {"role": str(user.role), "hash": user.password_hash, "edition": user.edition}
        for name, user in sorted(users.by_name.items())
    }
    text = json.dumps({"format": FORMAT, "changed_by": users.changed_by, "users": listed}, indent=1)
    draft = state / f"{USERS}.new"
    try:
        draft.unlink(missing_ok=True)
        with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
            if os.geteuid() == 0:  # under sudo, the controller's own user must still be able to read it
                os.fchown(file.fileno(), *owner_of(state))
            file.write(f"{text}\n")
            file.flush()
            os.fsync(file.fileno())
        draft.replace(state / USERS)
        sync(state)
    finally:
        draft.unlink(missing_ok=True)
