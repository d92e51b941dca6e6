"""Loads, measures and the verdict."""

import argparse
import os
import re
import selectors
import socket
import sys
import time
from itertools import pairwise
from pathlib import Path

from tests.live import frame, pdu

MAX_MEGABYTES = 150


def seconds_option(about, default):
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("--seconds", type=float, default=default, help="how long each measurement lasts")
    return parser


def poll_flat_out(port, masters, seconds):
    """Replies a second to masters that each ask for ten registers again as soon as they are answered."""
    os.nice(10)  # real masters are on other machines, and take none of this one's time
    request, replies = frame(pdu(3, 0, 10)), 0
    with selectors.DefaultSelector() as selector:
        for _ in range(masters):
            link = socket.create_connection(("127.0.0.1", port))
            selector.register(link, selectors.EVENT_READ)
            link.sendall(request)
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            for key, _ in selector.select(1):
                replies += key.fileobj.recv(300)[7:9] == b"\x03\x14"
                key.fileobj.sendall(request)
        for key in list(selector.get_map().values()):
            key.fileobj.close()
    return replies / seconds


def percentile(values, percent):
    return sorted(values)[len(values) * percent // 100]


def period_errors_ms(times, period_s):
    return [abs(later - earlier - period_s) * 1000 for earlier, later in pairwise(times)]


def megabytes(running, which="VmRSS"):
    """What the scan and services processes have resident, their shared pages counted twice.

    VmHWM is the most that each has ever had.
    """
    texts = [Path(f"/proc/{pid}/status").read_text() for pid in (running.process.pid, running.services_pid)]
    return [int(re.search(rf"{which}:\s+(\d+)", text)[1]) * 1024 / 1e6 for text in texts]


def verdict(targets):
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED'}: {target}")
    sys.exit(not all(targets.values()))
