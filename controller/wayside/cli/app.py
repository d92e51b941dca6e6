"""Gathers the commands, and turns what a user can cause into a message and an exit status."""

import io
import os
import pkgutil
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from wayside import discovery
from wayside.cli import commands
from wayside.cli.plugin_commands import add_plugin_command
from wayside.discovery import Group, PluginError
from wayside.engine.kinds import EngineUnavailable
from wayside.files.diagnostics import InputError, printable

STAGES = {
    "Start": "demo new schemas import",
    "Check, test and prove": "check trace test campaign sweep prove diff draw export",
    "Commission": "plant io points calibrate ring-sustain telegrams",
    "Run": "run status alarms acknowledge shelve reset reload set retain force users",
    "Recover": "rollback backup restore",
    "Look back": "events why replay verify",
}


class _ByStage(TyperGroup):
    """Lists the commands in the order in which a site needs them."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        others = sorted(self.commands.keys() - " ".join(STAGES.values()).split())
        for stage, names in (STAGES | {"From plug-ins": " ".join(others)}).items():
            listed = [name for name in names.split() if name in self.commands]
            rows = [(name.ljust(width), self.commands[name].get_short_help_str(200)) for name in listed]
            if rows:
                with formatter.section(stage):
                    formatter.write_dl(rows)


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


def _warn_of_hidden(name: str, *, is_own: bool) -> None:
    claims = discovery.installed(Group.COMMANDS).get(name.casefold(), [])
    if is_own or claims[0].is_own:
        for plugin in discovery.hidden(Group.COMMANDS, name):
            print(f"wayside: {plugin} is not used, since wayside has that name", file=sys.stderr)


def build(only: str = "") -> typer.Typer:
    """The whole command line, or just the command `only` if there is one, which loads no other."""
    # Plain help: drawing it with rich would double the start-up time.
    app = typer.Typer(
        cls=_ByStage,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_wayside)
    own = {found.name.rstrip("_"): found.name for found in pkgutil.iter_modules(commands.__path__)}
    names = [only] if only in own else [*own, *discovery.names(Group.COMMANDS)]
    for name in [only] if only in names else dict.fromkeys(names):
        if only not in names:
            _warn_of_hidden(name, is_own=name in own)
        if name in own:
            app.command(name)(import_module(f"{commands.__name__}.{own[name]}").command)
        else:
            add_plugin_command(app, name)
    return app


def main() -> None:
    # Our arrays are small: numpy's threads would only spin, and take a core from the scan.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            build(*sys.argv[1:2])(prog_name="wayside")
        finally:
            sys.stdout.flush()
    except InputError as error:
        sys.exit(str(error))
    except (EngineUnavailable, PluginError) as why:
        print(f"wayside: {why}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        # Python flushes once more as it exits, which would fail the same way.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        subject = f"{error.filename}: " if error.filename else ""
        sys.exit(printable(f"wayside: {subject}{error.strerror or error}"))
