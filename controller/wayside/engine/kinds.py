"""The engines that a map or a command may ask for. The command line imports this, so it is kept light."""

from enum import StrEnum


class EngineKind(StrEnum):
    """The name of an engine."""

    PYTHON = "python"
    NATIVE = "native"


class EngineUnavailable(RuntimeError):
    """The engine that was asked for cannot run. The message says why, and what to do."""
