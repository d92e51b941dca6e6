"""Tells systemd that the controller is ready, still cycling, or stopping. See sd_notify(3)."""

import os
import socket
from contextlib import suppress


class Systemd:
    """The notifications to systemd. It does nothing unless systemd started this process."""

    def __init__(self) -> None:
        # Taken out of the environment, so that the services process cannot speak for the scan.
        address = os.environ.pop("NOTIFY_SOCKET", "")
        watchdog = os.environ.pop("WATCHDOG_USEC", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address
        self._feed_every_us = int(watchdog) // 4 if watchdog.isdecimal() else None
        self._feed_due_us = 0

    def tell(self, message: str) -> None:
        if self._address:
            kind = socket.SOCK_DGRAM | socket.SOCK_NONBLOCK
            with suppress(OSError), socket.socket(socket.AF_UNIX, kind) as line:
                line.sendto(message.encode(errors="replace"), self._address)

    def feed(self, now_us: int) -> None:
        """Fed in the fault state too: a restart by systemd would clear a fault that nobody has seen."""
        if self._feed_every_us is not None and now_us >= self._feed_due_us:
            self._feed_due_us = now_us + self._feed_every_us
            self.tell("WATCHDOG=1")
