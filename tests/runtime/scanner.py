"""A scan loop with no logic, for testing drivers."""

import asyncio
import time
from collections import defaultdict

from wayside.runtime.field import Field


def now_us():
    return time.monotonic_ns() // 1000


async def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not true after {seconds} s"
        await asyncio.sleep(0.003)
    return result


class Scanner:
    """Drives a Field as the scan loop does, and notes all that it reports."""

    def __init__(self, devices):
        self.devices, self.field = devices, Field(devices, self, writes=self)
        self.outputs, self.inputs, self.valid, self.mismatches = {}, {}, {}, {}
        self.good, self.causes, self.seen = defaultdict(int), defaultdict(list), defaultdict(set)
        self.healthy = dict.fromkeys(devices, False)
        self.scans, self.writing = 0, True
        self.taken, self.feeds_us, self.trips = [], [], []
        self.task = asyncio.create_task(self._run())

    async def _run(self):
        while True:
            self.field.begin_reads(self.devices, now_us())
            await self.field.reads_done(0.002)
            self.scans += 1
            for name, wired in self.devices.items():
                values = tuple(self.outputs.get(each.name, each.safe) for each in wired.outputs)
                if self.writing:
                    self.field.write(name, values if self.healthy[name] else wired.safe_outputs)
            await asyncio.sleep(0.005)

    async def rounds(self, name, count=3):
        wanted = self.good[name] + count
        await eventually(lambda: self.good[name] >= wanted)

    async def idle(self, scans=20):
        wanted = self.scans + scans
        await eventually(lambda: self.scans >= wanted)

    def read(self, name, values):
        for binding, value in zip(self.devices[name].inputs, values, strict=True):
            self.valid[binding.name] = (value := binding.accepted(value)) is not None
            self.inputs[binding.name] = binding.safe if value is None else value
            self.seen[binding.name].add(self.inputs[binding.name])

    def succeeded(self, name, began_us):
        self.healthy[name] = True
        self.good[name] += 1

    def failed(self, name, cause):
        self.healthy[name] = False
        self.causes[name].append(cause)

    def mismatch(self, name, outputs):
        self.mismatches[name] = outputs

    def wrote(self, name, values, together):
        self.taken.append(dict(enumerate(values)) if together is None else {n: values[n] for n in together})

    def fed(self, name, sent_us):
        self.feeds_us.append(sent_us)

    def tripped(self, name):
        self.trips.append(name)
