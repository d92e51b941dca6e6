"""What `wayside users` does to the file of users. Each function raises UsersError or OSError."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from wayside.files.diagnostics import Report, quoted
from wayside.runtime.state_folder import LOCK, owner_of
from wayside.services.people.caller import Role
from wayside.services.people.passwords import hash_password
from wayside.services.people.unix_user import account_name, unix_name
from wayside.services.people.users_file import (
    MAX_USERS,
    NAME,
    NOBODY,
    TOKEN_NAME,
    User,
    Users,
    UsersError,
    read_users,
    write_users,
)


def check_new(name: str, users: dict[str, User]) -> None:
    if not NAME.fullmatch(name):
        rule = "up to 64 letters from a to z, digits and . _ @ -, and begins with a letter or a digit"
        raise UsersError(f"{quoted(name)} cannot be a user's name, which has {rule}")
    if name in (TOKEN_NAME, NOBODY):
        raise UsersError(f"{quoted(name)} cannot be a user's name, since the record gives it another meaning")
    if name in users:
        raise UsersError(f"there is already a user named {name}")
    if len(users) >= MAX_USERS:
        raise UsersError(f"a site has {MAX_USERS} users at most")


def check_known(name: str, users: dict[str, User]) -> None:
    if name not in users:
        raise UsersError(f"no user is named {quoted(name)}. {Report().suggest(name, users)}".strip())


def add_user(state: Path, name: str, role: Role, password: str) -> None:
    hashed = _hashed(name, password)
    _make_folder(state)
    with _changing(state) as users:
        check_new(name, users)
        users[name] = User(role, hashed)


def remove_user(state: Path, name: str) -> None:
    with _changing(state) as users:
        check_known(name, users)
        del users[name]


def set_role(state: Path, name: str, role: Role) -> None:
    with _changing(state) as users:
        check_known(name, users)
        if users[name].role is not role:
            users[name] = User(role, users[name].password_hash)


def set_password(state: Path, name: str, password: str) -> None:
    hashed = _hashed(name, password)
    with _changing(state) as users:
        check_known(name, users)
        users[name] = User(users[name].role, hashed)


def _hashed(name: str, password: str) -> str:
    if password.strip().lower() == name:
        raise UsersError("a password cannot be the user's name")
    return hash_password(password)


def _make_folder(folder: Path, mode: int = 0o700) -> None:
    """Under sudo it goes to the owner of the folder around it, since root's would keep the controller out."""
    if not folder.exists():
        _make_folder(folder.parent, 0o755)
        folder.mkdir(mode, exist_ok=True)
        if os.geteuid() == 0:
            around = folder.parent.stat()
            os.chown(folder, around.st_uid, around.st_gid, follow_symlinks=False)


@contextmanager
def _changing(state: Path) -> Iterator[dict[str, User]]:
    """One command at a time, or the later would undo the earlier."""
    if (state / LOCK).exists() and os.geteuid() not in (0, owner := owner_of(state)[0]):
        name = account_name(owner)
        raise UsersError(
            f"{state} is {name}'s, who could not read your file: run this as {name} or with sudo"
        )
    folder = os.open(state, os.O_RDONLY | os.O_DIRECTORY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        users = read_users(state).by_name
        yield users
        write_users(state, Users(users, unix_name(os.geteuid(), os.getpid())))
    finally:
        os.close(folder)
