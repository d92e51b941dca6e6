"""`wayside demo` as a user runs it."""

import re
import subprocess
from contextlib import contextmanager

from tests.bench import WAYSIDE, until


class RunningDemo:
    def __init__(self, folder, *words):
        self.folder, self._log = folder, folder / ".printed"
        with self._log.open("w") as out:
            # As from a terminal, though the tests be run under nohup.
            command = ["env", "--default-signal=HUP", *WAYSIDE, "demo", *map(str, words)]
            self.process = subprocess.Popen(command, stdout=out, stderr=out, cwd=folder)

    @property
    def text(self):
        return self._log.read_text()

    def printed(self, pattern):
        def found():
            ended, match = self.process.poll() is not None, re.search(pattern, self.text)
            assert match or not ended, self.text
            return match

        return until(found, 120)

    @property
    def address(self):
        return self.printed(r"The panel is at (\S+)\n")[1]

    @property
    def state(self):
        return self.printed(r"wayside events (\S+) ")[1]


@contextmanager
def running_demo(folder, *words):
    demo = RunningDemo(folder, *words)
    try:
        yield demo
        demo.process.terminate()
        assert demo.process.wait(60) == 0, demo.text
    finally:
        demo.process.kill()
    assert "Traceback" not in demo.text, demo.text
