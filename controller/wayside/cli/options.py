"""Arguments and options that several commands share, so that they read and behave alike."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import Report, render


def file_argument(name: str, about: str) -> Any:
    return typer.Argument(metavar=name, help=about, exists=True, dir_okay=False, show_default=False)


Ladder = Annotated[Path, file_argument("LADDER", "The ladder file.")]
IoMap = Annotated[Path, file_argument("IO_MAP", "The site's I/O map.")]
OptionalIoMap = Annotated[Path | None, file_argument("[IO_MAP]", "The site's I/O map.")]
MapOption = Annotated[
    Path | None,
    typer.Option(
        "--map", metavar="IO_MAP", exists=True, dir_okay=False, help="Take parameters from this map."
    ),
]
EngineOption = Annotated[
    EngineKind | None,
    typer.Option(
        "--engine", case_sensitive=False, help="What solves the rungs, in place of the map's choice."
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter, over the ladder and the map."),
]


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    parsed = {}
    for setting in settings or ():
        name, equals, value = setting.partition("=")
        if not (equals and name.strip()):
            raise typer.BadParameter(f"{setting!r} is not NAME=VALUE", param_hint="--set")
        parsed[name.strip()] = value.strip()
    return parsed


def parse_period(text: str, option: str) -> int:
    """A duration above zero, in microseconds."""
    from wayside.files.quantities import parse_duration

    try:
        microseconds = parse_duration(text)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint=option) from None
    if microseconds <= 0:
        raise typer.BadParameter("it must be longer than zero", param_hint=option)
    return microseconds


def show_diagnostics(report: Report) -> None:
    if diagnostics := report.diagnostics:
        print(render(diagnostics), file=sys.stderr)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
