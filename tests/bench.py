"""The test bench: the installed command, free ports, system programs, and waiting with a deadline."""

import atexit
import shutil
import socket
import subprocess
import sys
import time

import pytest

WAYSIDE = [sys.executable, "-m", "wayside"]
_MAX_HELD = 100
_held = []


def wayside(*words, timeout=120, **more):
    done = subprocess.run(
        [*WAYSIDE, *map(str, words)], capture_output=True, text=True, timeout=timeout, **more
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def free_port():
    """It stays bound, so the kernel gives it to nobody else. A server that names it can still listen."""
    if len(_held) == _MAX_HELD:
        _held.pop(0).close()
    _held.append(holder := socket.socket())
    holder.bind(("127.0.0.1", 0))
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    return holder.getsockname()[1]


@atexit.register
def _let_ports_go():
    while _held:
        _held.pop().close()


def system_program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def until(condition, seconds=20):
    """The condition's first true result. The deadline is generous: it ends a hang, and measures nothing."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not true after {seconds} s"
        time.sleep(0.005)
    return result
