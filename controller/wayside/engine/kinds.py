"""The engines that a map or a command may ask for. The command line imports this, so it is kept light."""

from enum import StrEnum


class EngineKind(StrEnum):
    PYTHON = "python"
    NATIVE = "native"


class EngineUnavailable(RuntimeError):
    """One line that says why, and what to do."""
