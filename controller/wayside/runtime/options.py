"""How a controller is run, as against what it runs. The command line imports this, so it is kept light."""

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple


class ServicesPriority(StrEnum):
    NORMAL = "normal"
    LOW = "low"
    IDLE = "idle"


class Machine(NamedTuple):
    """What is asked of the machine."""

    priority: int | None = None
    lock_memory: bool = False
    services: ServicesPriority = ServicesPriority.LOW


class Files(NamedTuple):
    """What the site was loaded from. A reload reads the same, so that a restart runs what was reloaded."""

    ladder: Path
    io_map: Path
    settings: Mapping[str, str]
    simulate: bool
