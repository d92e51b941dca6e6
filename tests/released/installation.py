"""An installed wayside, reached only as a user reaches it."""

import json
import os
import select
import subprocess
from pathlib import Path
from typing import NamedTuple

# `python -m wayside`, again and again in one process: starting Python would be most of each command's cost.
_REPEATER = """
import contextlib, io, json, os, runpy, sys
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
for line in sys.stdin:
    folder, *sys.argv[1:] = json.loads(line)
    os.chdir(folder)
    status, out, err = 0, io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            runpy.run_module("wayside", run_name="__main__")
        except SystemExit as end:
            status = end.code or 0
    if isinstance(status, str):
        status, _ = 1, err.write(status)
    out.seek(0)
    print(json.dumps([status, out.read(), err.getvalue()]), flush=True)
"""
ENVIRONMENT = {"TZ": "UTC", "PANEL_TOKEN": "a-token-for-these-tests"}


class Result(NamedTuple):
    status: int
    out: str
    err: str

    def text(self, status=0):
        assert self.status == status, f"exit status {self.status}\n{self.out}\n{self.err}"
        return self.out

    def json(self, status=0):
        return json.loads(self.text(status))


class Installation:
    """`command` is the executable in a virtual environment, and `clone` holds the shipped sites."""

    def __init__(self, command, clone):
        self.command, self.clone = Path(command).absolute(), Path(clone).absolute()
        self.python = self.command.with_name("python")
        self.environment = os.environ | ENVIRONMENT
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self._repeater = subprocess.Popen([self.python, "-c", _REPEATER], env=self.environment, **pipes)

    def run(self, folder, *words, program=None):
        """In a process of its own, as is needed by commands that start others."""
        words = [program or self.command, *words]
        done = subprocess.run(
            words, cwd=folder, env=self.environment, capture_output=True, text=True, timeout=300
        )
        return Result(done.returncode, done.stdout, done.stderr)

    def ask(self, folder, *words):
        """The same as `run`, in the shared process."""
        if self._repeater.poll() is not None:
            return self.run(folder, *words)
        print(json.dumps([str(folder), *map(str, words)]), file=self._repeater.stdin, flush=True)
        assert select.select([self._repeater.stdout], [], [], 300)[0], f"wayside {words} hangs"
        reply = self._repeater.stdout.readline()
        assert reply, f"wayside {words} crashed"
        return Result(*json.loads(reply))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._repeater.kill()
        self._repeater.communicate()
