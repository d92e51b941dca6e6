"""One contender in a process of its own. Each line in is a count of scans; each line out is JSON."""

import json
import re
import resource
import sys
import time
import zlib
from importlib import import_module
from pathlib import Path

from contenders.logic import input_rows, sticks


def cost():
    """CPU seconds and peak megabytes, a compiler's included."""
    own, children = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    seconds = sum(each.ru_utime + each.ru_stime for each in (own, children))
    # Our own ru_maxrss would start from the parent's.
    own_kb = int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1])
    return seconds, max(own_kb, children.ru_maxrss) / 1000


def main(module, count, folder, *options):
    load, rungs, rows = import_module(f"contenders.{module}").load, sticks(int(count)), input_rows()
    before = cost()
    run, coils = load(rungs, rows, Path(folder), *options)
    print(json.dumps([after - was for after, was in zip(cost(), before, strict=True)]), flush=True)
    done = 0
    for line in sys.stdin:
        scans, began = range(done, done := done + int(line)), time.thread_time()
        run(scans)
        seconds, image = time.thread_time() - began, coils()
        print(json.dumps([seconds, zlib.crc32(image), sum(image)]), flush=True)


main(*sys.argv[1:])
