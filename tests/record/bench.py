"""A controller on virtual time that keeps a real record: all the parts of `wayside run` but its sockets."""

import asyncio
import csv
import io
import pickle
from unittest.mock import patch

from typer.testing import CliRunner

from tests.control.rig import SCAN_US, Rig
from wayside.cli.app import build
from wayside.record.times import format_time
from wayside.runtime.launch import pack
from wayside.runtime.messages import Setup
from wayside.runtime.services_link import ServicesLink
from wayside.services.mirror import Mirror
from wayside.services.recorder import Recorder

EPOCH_US = 1_900_000_000 * 10**6


class Line:
    backlog_bytes = 0

    def __init__(self, receive):
        self.send = lambda message: receive(pickle.loads(pickle.dumps(message)))


class Recorded(Rig):
    """The logic's time 0 is `epoch_us`."""

    def __init__(self, site, folder, retained=None, epoch_us=EPOCH_US):
        super().__init__(site, retained)
        self.folder, self.epoch_us, packed = folder, epoch_us, pack(site)
        setup = Setup(folder, None, "info", packed.wiring, packed.logic)
        self.link = ServicesLink(self.controller, setup, None)
        self.start_services()

    def start_services(self):
        self.mirror = mirror = Mirror(Line(self.link.receive), pickle.loads(pickle.dumps(self.link._setup)))
        keep_time = mirror._keep_time

        def on_virtual_time(update):
            keep_time(update)
            mirror.offset_us = self.epoch_us

        mirror._keep_time = on_virtual_time
        self.recorder = Recorder(mirror, self.folder)
        self.line = Line(mirror.receive)
        self.link.connected(self.line)

    def kill_services(self):
        self.recorder.finish()
        self.link.connected(None)

    def cycle(self, count=1):
        for _ in range(count):
            super().cycle()
            self.publish()
        return self

    def publish(self):
        self.link.publish(self.controller.take_cycle())

    def miss(self, ticks):
        self.now_us += ticks * SCAN_US

    def reload(self, site):
        adopt = self.controller._adopt

        def adopt_and_tell(logic):
            adopt(logic)
            self.link._logic_changed(pack(site).logic)

        with patch.object(self.controller, "_adopt", adopt_and_tell):
            return super().reload(site)

    def write(self):
        asyncio.run(self.recorder.write())

    def stop(self):
        self.controller.stop()
        self.publish()
        self.recorder.finish()

    @property
    def time(self):
        return format_time(self.epoch_us + self.now_us)


def command(*words):
    """In this process, which is much quicker than starting one."""
    return CliRunner().invoke(build(), [str(word) for word in words], catch_exceptions=False)


def events(folder, *words):
    done = command("events", folder, *words)
    assert done.exit_code == 0, done.output
    return list(csv.DictReader(io.StringIO(done.stdout)))


def values(folder, signal, *words):
    return [row["value"] for row in events(folder, "--signal", signal, *words)]


def assert_replays(folder):
    done = command("replay", folder)
    assert (done.exit_code, done.stderr) == (0, ""), done.output
    assert "every signal is as recorded" in done.stdout
    return int(done.stdout.split()[0].replace(",", ""))
