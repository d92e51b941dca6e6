"""The process that a Summariser starts, with the state folder, the record's size and its own process id."""

import gc
import os
import sqlite3
import sys
from contextlib import suppress
from pathlib import Path

from wayside.files.processes import end_with_parent, give_up_memory_first
from wayside.record.errors import RecordError, cause_of
from wayside.record.summarising import update_summaries


def main() -> None:
    folder, record_bytes, parent = sys.argv[1:]
    end_with_parent()  # an orphan would write beside the next controller's summariser
    if os.getppid() != int(parent):
        return
    give_up_memory_first()
    os.nice(19)
    with suppress(OSError):  # some sandboxes forbid even this
        os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
    gc.set_threshold(100_000)  # a segment unpacks to many lists, and none is in a cycle
    try:
        update_summaries(Path(folder), int(record_bytes))
    except (RecordError, sqlite3.Error, OSError) as error:
        sys.exit(cause_of(error))
