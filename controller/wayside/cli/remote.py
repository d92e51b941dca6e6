"""Talks to a running controller through the control socket in its state folder."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from wayside.files.diagnostics import printable

StateFolder = Annotated[
    Path,
    typer.Argument(
        metavar="DIR",
        help="The running controller's state folder.",
        exists=True,
        file_okay=False,
        show_default=False,
    ),
]
AnyStateFolder = Annotated[
    Path,
    typer.Argument(
        metavar="DIR", help="The controller's state folder.", exists=True, file_okay=False, show_default=False
    ),
]
NamesOrValues = Annotated[
    list[str] | None,
    typer.Argument(metavar="[NAME[=VALUE]]...", help="What to read, or to set. By default, read all."),
]


def send_command(
    folder: Path, name: str, words: list[str] | None = None, timeout_s: float = 150
) -> dict[str, Any]:
    """The controller's reply. If there is none, or it declines, this says why and exits with status 1."""
    try:
        reply = _exchange(folder, name, words or [], timeout_s)
    except (FileNotFoundError, ConnectionRefusedError):
        _fail(f"no controller answers in {folder}: none is running there, or it is only just starting")
    except PermissionError:
        _fail(f"only the controller's own user and root may talk to the controller in {folder}")
    except (OSError, ValueError):
        _fail(f"the controller in {folder} gave no answer")
    if reply.get("diagnostics"):
        print(reply["diagnostics"], file=sys.stderr)
    if "declined" in reply:
        _fail(f"{name} is refused: {reply['declined']}")
    return reply


def ask_to_update_record(folder: Path) -> None:
    """A quiet controller seldom writes. If none answers, the record is read as it is."""
    with suppress(OSError, ValueError):
        _exchange(folder, "update-record", [], timeout_s=3)


def ask_if_running(folder: Path, name: str, words: list[str]) -> None:
    """If a controller answers and declines, this says why and exits with status 1."""
    with suppress(OSError, ValueError):
        if declined := _exchange(folder, name, words, timeout_s=30).get("declined"):
            _fail(f"{name} is refused: {declined}")


def _exchange(folder: Path, name: str, words: list[str], timeout_s: float) -> dict[str, Any]:
    import json
    import socket

    from wayside.runtime.state_folder import control_address, control_request

    with control_address(folder) as address, socket.socket(socket.AF_UNIX) as line:
        line.settimeout(timeout_s)
        line.connect(address)
        line.sendall(control_request(name, words))
        reply: dict[str, Any] = json.loads(line.makefile("rb").readline())
    return reply


def shown(value: object) -> str:
    """A value of a reply, as it would be typed."""
    return "(not live)" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def force_lines(forces: list[dict[str, Any]]) -> list[str]:
    return [
        printable(f"{each['name']}={shown(each['value'])} is forced for {each['left_s']} s more{_by(each)}")
        for each in forces
    ]


def _by(force: dict[str, Any]) -> str:
    return f", by {force['by']}" if force.get("by") else ""


def _fail(why: str) -> NoReturn:
    sys.exit(printable(f"wayside: {why}"))
