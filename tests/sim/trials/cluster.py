"""Processes for the tests of campaigns and sweeps: a command in a session of its own, and a Dask cluster."""

import json
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from tests.bench import until


@contextmanager
def started(*words, **more):
    with subprocess.Popen(words, text=True, start_new_session=True, **more) as process:
        try:
            yield process
        finally:
            process.kill()


class Cluster(ExitStack):
    """A scheduler and one worker on loopback, in a folder that has none of the user's files."""

    def start(self, folder):
        distributed = pytest.importorskip("distributed")
        folder.mkdir()
        self._folder, card = folder, folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", "0", "--scheduler-file", card)
        until(lambda: card.exists() and card.read_text().count("{") == card.read_text().count("}") > 0, 120)
        self.address = json.loads(card.read_text())["address"]
        self.first = self.add_worker()
        with distributed.Client(self.address, timeout=120) as client:
            client.wait_for_workers(1, timeout=120)
        return self.address

    def add_worker(self):
        return self._dask(
            "worker", self.address, "--no-nanny", "--nthreads", "2", "--local-directory", self._folder
        )

    def _dask(self, role, *options):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        words = [sys.executable, "-m", f"distributed.cli.dask_{role}", *local, *options]
        return self.enter_context(started(*words, cwd=self._folder, stderr=subprocess.DEVNULL))
