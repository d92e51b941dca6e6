"""`wayside users`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import AsJson
from wayside.cli.remote import ask_to_update_record
from wayside.files.diagnostics import printable

_Action = StrEnum("_Action", "add remove list role password")
_Role = StrEnum("_Role", "viewer operator engineer")


def command(
    action: Annotated[_Action, typer.Argument(metavar="ACTION", help="add, remove, list, role or password.")],
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The controller's state folder.", file_okay=False)
    ],
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="The user.", show_default=False)] = "",
    role: Annotated[
        _Role | None, typer.Option("--role", case_sensitive=False, help="For add and role.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Add, remove or list the users of the panel and OPC UA, or change one's role or password.

    A password is asked for, or is read from standard input. The controller need not be running.
    """
    from wayside.services.people.users_file import UsersError

    if bool(name) == (action == "list"):
        raise typer.BadParameter(f"{action} {'takes no' if name else 'needs a'} name", param_hint="NAME")
    if bool(role) != (action in ("add", "role")):
        raise typer.BadParameter(f"{action} {'takes no' if role else 'needs a'} role", param_hint="--role")
    if as_json and action != "list":
        raise typer.BadParameter("only list prints JSON", param_hint="--json")
    if action != "add" and not folder.exists():
        raise typer.BadParameter(f"there is no folder {folder}", param_hint="DIR")
    try:
        print(_listing(folder, as_json) if action == "list" else _change(action, folder, name.lower(), role))
    except UsersError as why:
        sys.exit(printable(f"wayside: {why}"))
    if action != "list":
        ask_to_update_record(folder)


def _listing(folder: Path, as_json: bool) -> str:
    import json

    from wayside.services.people.users_file import read_users

    roles = {name: str(user.role) for name, user in read_users(folder).by_name.items()}
    if as_json:
        return json.dumps([{"name": name, "role": role} for name, role in roles.items()], indent=2)
    width = max(map(len, roles), default=0)
    return "\n".join(f"{name:<{width}}  {role}" for name, role in roles.items()) or "there are no users"


def _change(action: str, folder: Path, name: str, role_name: str | None) -> str:
    from wayside.services.people import managing
    from wayside.services.people.users_file import ROLES, read_users

    check = managing.check_new if action == "add" else managing.check_known
    check(name, read_users(folder).by_name)  # before a password is typed in vain
    if role_name:
        role = ROLES[role_name]
        where = "" if folder.exists() else f", in the new folder {folder}"  # which may be a slip of the hand
        if action == "add":
            managing.add_user(folder, name, role, _new_password(name))
        else:
            managing.set_role(folder, name, role)
        return f"{name} is {role.with_article}{where}"
    if action == "remove":
        managing.remove_user(folder, name)
        return f"{name} is removed"
    managing.set_password(folder, name, _new_password(name))
    return f"{name} has a new password"


def _new_password(name: str) -> str:
    from getpass import getpass

    from wayside.services.people.passwords import LONGEST
    from wayside.services.people.users_file import UsersError

    if not sys.stdin.isatty():
        line = sys.stdin.buffer.readline(5 * LONGEST)
        return line.decode("utf-8-sig", "surrogateescape").rstrip("\r\n")
    password = getpass(f"New password for {name}: ")
    if getpass("The same again: ") != password:
        raise UsersError("the two passwords differ")
    return password
