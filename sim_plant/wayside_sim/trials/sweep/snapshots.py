"""Branches from a snapshot of a run. That is a fork of the process, so it holds any plug-in's state too."""

import gc
import os
import pickle
import traceback
from collections.abc import Callable
from typing import TypeVar

from wayside_sim.trials.workers.bundle import WorkAborted

T = TypeVar("T")
_parent: int | None = None  # of this process, if it is a branch


def in_branch(work: Callable[[], T]) -> T:
    """Does the work on a copy of everything, and gives only its result. Raises WorkAborted."""
    global _parent
    if _parent is not None and os.getppid() != _parent:
        os._exit(1)  # the sweep has been stopped
    ours, (reading, writing) = os.getpid(), os.pipe()
    if not (child := os.fork()):
        try:
            _parent = ours
            gc.disable()  # a collection would touch, and so copy, every page
            os.close(reading)
            with os.fdopen(writing, "wb") as pipe:
                pipe.write(pickle.dumps(_attempt(work), pickle.HIGHEST_PROTOCOL))
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        data = pipe.read()
    os.waitpid(child, 0)
    try:
        result: T | WorkAborted = pickle.loads(data)
    except (EOFError, pickle.UnpicklingError):
        raise WorkAborted("a process of the sweep was killed") from None
    if isinstance(result, WorkAborted):
        raise result
    return result


def _attempt(work: Callable[[], T]) -> T | WorkAborted:
    try:
        return work()
    except WorkAborted as error:
        return error
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        return WorkAborted(f"the simulator failed in {where.name}: {error!r}")
