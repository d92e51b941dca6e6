"""A PLC-style soft controller for railway wayside logic. Not certified.

The names in `__all__` are the public Python API; everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wayside.api import BrokenInvariant, Logic, load
    from wayside.engine.engine import ScanFault
    from wayside.engine.kinds import EngineUnavailable
    from wayside.files.diagnostics import InputError

__all__ = ["BrokenInvariant", "EngineUnavailable", "InputError", "Logic", "ScanFault", "load"]
_HOMES = {
    "EngineUnavailable": "engine.kinds",
    "InputError": "files.diagnostics",
    "ScanFault": "engine.engine",
}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that each command loads only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module 'wayside' has no attribute {name!r}")
    return getattr(import_module(f"wayside.{_HOMES.get(name, 'api')}"), name)
