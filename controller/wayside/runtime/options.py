"""How a controller is run, as against what it runs. The command line imports this, so it is kept light."""

import signal
import sys
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from wayside.engine.kinds import EngineKind

STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)


def exit_on_stop_signals() -> None:
    """For the time before a device is touched, when there is nothing to make safe."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    for number in STOP_SIGNALS:
        signal.signal(number, lambda *_: sys.exit(0))


class ServicesPriority(StrEnum):
    """How far the services process gives way to others."""

    NORMAL = "normal"
    LOW = "low"
    IDLE = "idle"


class Machine(NamedTuple):
    """What is asked of the machine: priorities and locked memory."""

    priority: int | None = None
    lock_memory: bool = False
    services: ServicesPriority = ServicesPriority.LOW


class SiteFiles(NamedTuple):
    """What the site was loaded from. A reload reads the same, so that a restart runs what was reloaded."""

    ladder: Path
    io_map: Path
    settings: Mapping[str, str]
    simulate: bool
    engine: EngineKind | None = None  # in place of the map's
