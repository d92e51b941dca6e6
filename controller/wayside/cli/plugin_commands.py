"""Adds a plug-in's command, so that a broken one fails only when it is run."""

from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import Any

import typer

from wayside import discovery
from wayside.discovery import Group, Plugin, PluginError
from wayside.files.diagnostics import InputError


def add_plugin_command(app: typer.Typer, name: str) -> None:
    """Its function's parameters are the command's arguments and options, as typer reads them."""
    try:
        plugin = discovery.find(Group.COMMANDS, name)
        assert plugin
        function = plugin.load(FunctionType)
        app.command(name)(function if plugin.is_own else _guarded(plugin, function))
    except PluginError as error:
        _add_broken(app, name, error)


def _guarded(plugin: Plugin, function: Callable[..., None]) -> Callable[..., None]:
    trial = typer.Typer(add_completion=False)
    trial.command()(function)
    try:
        typer.main.get_command(trial)  # a signature that typer refuses would stop every command
    except Exception as error:
        raise PluginError(plugin.failure(error, "cannot be loaded")) from error

    @wraps(function)
    def command(**given: Any) -> None:
        try:
            function(**given)
        except (typer.Exit, typer.Abort, typer.BadParameter, InputError, BrokenPipeError):
            raise
        except Exception as error:
            raise PluginError(plugin.failure(error)) from error

    return command


def _add_broken(app: typer.Typer, name: str, error: PluginError) -> None:
    def command() -> None:
        raise error

    any_words = {"allow_extra_args": True, "ignore_unknown_options": True}
    app.command(name, help=f"Not available: {error}", context_settings=any_words)(command)
