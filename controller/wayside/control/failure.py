"""What put the controller in the fault state, kept so that the panel can show it."""

from enum import StrEnum
from typing import NamedTuple

from wayside.engine.engine import Engine, Unsettled
from wayside.engine.state import Scan

MAX_RUNGS = 5


class FaultKind(StrEnum):
    """Each has its own way out."""

    ARITHMETIC = "arithmetic"
    INVARIANT = "invariant"
    UNSETTLED = "unsettled"
    WATCHDOG = "watchdog"
    RETAINED = "retained"  # their file is damaged


class Failure(NamedTuple):
    """It has no scan if none had run, or if the logic has been changed since."""

    kind: FaultKind
    scan: Scan | None = None  # the one that failed, as far as it got; or else the last
    rungs: tuple[int, ...] = ()  # those at fault


def after_last_scan(kind: FaultKind, engine: Engine, dt_us: int) -> Failure:
    """For a fault that leaves the engine with a whole scan."""
    if engine.now_us is None:
        return Failure(kind)
    scan = Scan(engine.image_before(), engine.image(), engine.now_us, dt_us)
    return Failure(kind, scan, tuple(each.rung for each in engine.broken()[:MAX_RUNGS]))


def of_scan(engine: Engine, now_us: int, dt_us: int) -> Failure:
    """For the first scan of an engine that fails. If no rung faulted, it broke an invariant."""
    if (fault := engine.last_fault) is None:
        return after_last_scan(FaultKind.INVARIANT, engine, dt_us)
    kind, relays = FaultKind.ARITHMETIC, set[str]()
    if isinstance(fault, Unsettled):
        kind, relays = FaultKind.UNSETTLED, set(fault.relays[:MAX_RUNGS])
    rungs = [
        index
        for index, rung in enumerate(engine.program.rungs)
        if rung is fault.rung or (rung.name in relays and rung.kind in ("coil", "register"))
    ]
    return Failure(kind, Scan(engine.image(), fault.reached, now_us, dt_us), tuple(rungs))
