"""The other end of a ReaderProcess: a line of JSON each way, until its input ends."""

import gc
import json
import os
import signal
import sys
from pathlib import Path
from pkgutil import resolve_name

from wayside.control.declined import Declined
from wayside.files.processes import give_up_memory_first
from wayside.record.errors import RecordError


def main() -> None:
    """The answer is an object, or a string that says why there is none."""
    os.nice(10)
    give_up_memory_first()
    gc.set_threshold(100_000)  # a segment unpacks to many lists, and none is in a cycle
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # if the services have died, it ends without a word
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w", buffering=1)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a plug-in prints must not get into an answer
    reader = resolve_name(sys.argv[1])(Path(sys.argv[2]))
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        try:
            answer = getattr(reader, method)(*arguments)
        except (RecordError, Declined) as error:
            answer = str(error)
        print(json.dumps(answer, separators=(",", ":")), file=answers)
