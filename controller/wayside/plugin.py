"""The public interfaces for plug-ins, and all that one may import from wayside. See docs/plugins.md.

A name is imported on first use, so a block does not bring the services into the scan process.
"""

# ruff: noqa: F401
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wayside.files.diagnostics import Code, InputError, Place, Refused, Report, quoted
    from wayside.files.forms import Form, key
    from wayside.files.kinds import (
        BOOL,
        TEXT,
        Choice,
        ListOf,
        Names,
        NamesOf,
        Parsed,
        accepts,
        duration,
        integer,
        measure,
        real,
        scalar,
    )
    from wayside.files.tables import Table
    from wayside.files.values import Samples, Type, Value
    from wayside.logic.python_block import TABLE, BadRow, Microseconds, PythonBlock, Settings

_HOMES = {
    "wayside.files.diagnostics": ("Code InputError Place Refused Report quoted"),
    "wayside.files.forms": ("Form key"),
    "wayside.files.kinds": (
        "BOOL Choice ListOf Names NamesOf Parsed TEXT accepts duration integer measure real scalar"
    ),
    "wayside.files.tables": ("Table"),
    "wayside.files.values": ("Samples Type Value"),
    "wayside.logic.python_block": ("BadRow Microseconds PythonBlock Settings TABLE"),
}
__all__ = [name for names in _HOMES.values() for name in names.split()]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
