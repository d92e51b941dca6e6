"""Gathers the commands, and turns what a user can cause into a message and an exit status."""

import io
import os
import pkgutil
import sys
from importlib import import_module
from typing import Annotated

import typer

from wayside.cli import commands
from wayside.files.diagnostics import InputError, printable
from wayside.iomap.engines import EngineUnavailable


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"wayside {version('wayside')}")
        raise typer.Exit


def _wayside(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Check, test, prove and run railway relay logic. Not certified for a real railway or crossing."""


def build() -> typer.Typer:
    # Plain help: drawing it with rich would double the start-up time.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_wayside)
    for found in pkgutil.iter_modules(commands.__path__):
        module = import_module(f"{commands.__name__}.{found.name}")
        app.command(found.name.rstrip("_").replace("_", "-"))(module.command)
    return app


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            build()(prog_name="wayside")
        finally:
            sys.stdout.flush()
    except InputError as error:
        sys.exit(str(error))
    except EngineUnavailable as why:
        print(f"wayside: {why}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        # Python flushes once more as it exits, which would fail the same way.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        subject = f"{error.filename}: " if error.filename else ""
        sys.exit(printable(f"wayside: {subject}{error.strerror or error}"))
