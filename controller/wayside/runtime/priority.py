"""The processes' claims on the machine: real-time priority, locked memory, and lowered priority."""

import ctypes
import os
import resource
import threading
from contextlib import suppress

from wayside.runtime.options import ServicesPriority
from wayside.runtime.state_folder import CannotStart

_MCL_CURRENT_AND_FUTURE = 1 | 2


def take_real_time(priority: int) -> None:
    """For every thread: one of lower priority that held the interpreter's lock would hold up the scan."""
    try:
        for thread in threading.enumerate():
            policy = os.SCHED_FIFO | os.SCHED_RESET_ON_FORK
            os.sched_setscheduler(thread.native_id or 0, policy, os.sched_param(priority))
    except OSError as error:
        raise CannotStart(
            f"cannot take real-time priority {priority}: {error.strerror}. "
            f"Allow it with LimitRTPRIO={priority} in the unit, or ulimit -r"
        ) from None


def return_free_memory() -> None:
    """Loading a site needs far more than running it, and the C library would keep that."""
    with suppress(AttributeError):  # only glibc has this
        ctypes.CDLL(None).malloc_trim(0)


def lock_memory() -> None:
    advice = "Allow it with LimitMEMLOCK=infinity in the unit, or ulimit -l unlimited"
    if ctypes.CDLL(None, use_errno=True).mlockall(_MCL_CURRENT_AND_FUTURE):
        raise CannotStart(f"cannot lock memory: {os.strerror(ctypes.get_errno())}. {advice}")
    # Under a limit it could work now, and make an allocation fail in the middle of a run.
    if os.geteuid() and resource.getrlimit(resource.RLIMIT_MEMLOCK)[0] != resource.RLIM_INFINITY:
        raise CannotStart(f"cannot lock memory: the amount is limited. {advice}")


def lower_priority(pid: int, priority: ServicesPriority) -> None:
    with suppress(OSError):  # some sandboxes forbid even this
        if priority is ServicesPriority.IDLE:
            os.sched_setscheduler(pid, os.SCHED_IDLE, os.sched_param(0))
        elif priority is ServicesPriority.LOW:
            # A batch process does not take the processor from another as it wakes.
            os.sched_setscheduler(pid, os.SCHED_BATCH, os.sched_param(0))
