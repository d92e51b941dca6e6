"""For a process that another has started to do a part of its work."""

import ctypes
import signal
from contextlib import suppress
from pathlib import Path

_PR_SET_PDEATHSIG = 1


def end_with_parent() -> None:
    """However the parent ends. The caller must still see whether it had ended before."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def give_up_memory_first() -> None:
    """If memory runs out, the kernel kills this process, and not the scan's."""
    with suppress(OSError):  # some sandboxes forbid even this
        Path("/proc/self/oom_score_adj").write_text("1000")
