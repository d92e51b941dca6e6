"""The log on standard error: readable on a terminal, and JSON lines otherwise.

A thread writes it, since a full pipe or a paused terminal would stop whoever wrote to it.
"""

import logging
import os
import queue
import threading
from contextlib import suppress
from typing import Any

import structlog
from structlog.typing import EventDict, Processor

from wayside.files.diagnostics import printable

_MAX_WAITING = 1000
_STANDARD_ERROR = 2


class LogWriter:
    """Sets up logging, and writes the log from a thread. Lines are dropped if it cannot keep up."""

    def __init__(self) -> None:
        self._waiting: queue.Queue[EventDict | None] = queue.Queue(_MAX_WAITING)
        self._dropped = 0
        self._render: Processor = structlog.processors.JSONRenderer()
        if os.isatty(_STANDARD_ERROR):
            self._render = structlog.dev.ConsoleRenderer(colors="NO_COLOR" not in os.environ, sort_keys=False)
        self._thread = threading.Thread(target=self._write_all, name="log", daemon=True)

    def start(self, level: str) -> None:
        self._thread.start()
        structlog.configure(
            processors=[
                structlog.processors.add_log_level,
                structlog.processors.TimeStamper(fmt="iso", utc=True),
                structlog.processors.format_exc_info,
                self._queue,
            ],
            wrapper_class=structlog.make_filtering_bound_logger(level),
        )
        logging.basicConfig(handlers=[_Forwarder()], force=True)
        # It would tell of every failed request, where we tell once that the device is lost.
        logging.getLogger("pymodbus").setLevel(logging.CRITICAL + 1)

    def finish(self) -> None:
        with suppress(queue.Full):
            self._waiting.put_nowait(None)
        if self._thread.is_alive():
            self._thread.join(1)

    def _queue(self, logger: Any, level: str, entry: EventDict) -> EventDict:
        if self._dropped:
            entry["lines_dropped"] = self._dropped
        try:
            self._waiting.put_nowait(entry)
            self._dropped = 0
        except queue.Full:
            self._dropped += 1
        raise structlog.DropEvent

    def _write_all(self) -> None:
        while (entry := self._waiting.get()) is not None:
            for name, value in entry.items():
                if isinstance(value, str) and name != "exception":
                    entry[name] = printable(value)
            line = f"{self._render(None, '', entry)!s}\n".encode(errors="backslashreplace")
            with suppress(OSError):
                os.write(_STANDARD_ERROR, line)


class _Forwarder(logging.Handler):
    """What asyncio and other libraries log takes the same way."""

    def emit(self, record: logging.LogRecord) -> None:
        structlog.get_logger().error(record.getMessage(), source=record.name, exc_info=record.exc_info)
