"""Follows docs/tutorial.md as a reader would, on free ports."""

import re
import shlex
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.bench import WAYSIDE, free_port, system_program, until

PAGE = Path(__file__).resolve().parents[1] / "docs/tutorial.md"
PART_ONE, PART_TWO = PAGE.read_text().split("\n## Part two")


class Reader:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.jobs, self.said = folder, stack, [], {}
        self.ports = {"5020": str(free_port()), "5502": str(free_port())}
        self.last, self.log = "", None

    def moved(self, text):
        return re.sub(r"\b(5020|5502)\b", lambda port: self.ports[port[0]], text)

    def prose(self, text):
        if "`kill %2 %1`" in text:
            for job in reversed(self.jobs):
                job.terminate()
                assert job.wait(60) == 0
        for awaited in re.findall(r"^Wait until (.*?)\.\s", text, re.MULTILINE | re.DOTALL):
            self.wait_for(re.findall(r"`(.*?)`", self.moved(awaited)))
        if named := re.findall(r"(?:[Ii]n|as) `([\w/]+\.yaml)`[:,]", text):
            self.file = self.folder / named[-1]

    def wait_for(self, phrases):
        def printed():
            text = self.log.read_text()
            assert self.jobs[-1].poll() is None, text
            return all(phrase in text for phrase in phrases)

        until(printed, 90)

    def yaml(self, text):
        self.file.parent.mkdir(exist_ok=True)
        self.file.write_text(text)

    def diff(self, text):
        lines = self.moved(text).splitlines(keepends=True)
        old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
        whole = self.moved(self.file.read_text())
        assert whole.count(old) == 1, old
        self.file.write_text(whole.replace(old, new))

    def text(self, text):
        """What the last command printed. Before any command, it is a sketch."""
        assert not self.said or [line for line in text.splitlines() if line not in self.last] == [], self.last

    def sh(self, text):
        for line in self.moved(text).splitlines():
            program, *words = shlex.split(line, comments=True)
            if program == "cd":
                self.folder /= words[0]
                continue
            start = WAYSIDE if program == "wayside" else [system_program(program)]
            if words[-1] == "&":
                self.begin(start + words[:-1])
            else:
                self.finish(start + words[: words.index(">") if ">" in words else None], "# fails" in line)
                self.said.setdefault(words[0] if program == "wayside" else program, []).append(self.last)

    def begin(self, words):
        self.log = self.folder.parent / f"job-{len(self.jobs) + 1}.log"
        with self.log.open("w") as log:
            job = self.stack.enter_context(subprocess.Popen(words, cwd=self.folder, stdout=log, stderr=log))
        self.stack.callback(job.terminate)
        self.jobs.append(job)

    def finish(self, words, fails):
        result = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, timeout=300)
        self.last = result.stdout + result.stderr
        assert result.returncode == fails, (words, self.last, self.log and self.log.read_text())


def followed(page, folder):
    """What each command printed, by its name."""
    parts = re.split(r"^```(\w*)\n", page, flags=re.MULTILINE)
    with ExitStack() as stack:
        reader = Reader(folder, stack)
        for language, text in zip(["", *parts[1::2]], parts[::2], strict=True):
            getattr(reader, language or "prose")(text)
    return reader.said


@pytest.mark.long
def test_the_second_part_works_as_written(tmp_path):
    said = followed(PART_TWO, tmp_path)
    assert (tmp_path / "plots/own/passing.svg").exists() and list(tmp_path.glob("found/*.svg"))
    assert "8 routes" in said["routes"][0] and "8 of 8 routes used" in said["prove"][0]
    assert "passed_at_stop.S3" in said["test"][-1]


def test_the_first_part_works_as_written(tmp_path):
    said = followed(PART_ONE, tmp_path)
    assert (tmp_path / "mill/plots/mill/driver.svg").exists() and "DRIVER" in said["draw"][0]
    assert "DRIVER" in said["points"][0] and re.search(r"\[9\]:\s+[01]", said["mbpoll"][0])
    assert "GATES_DOWN" in said["why"][0] and "not running" not in said["why"][0]
    checksums = [re.search(r"checksum:? (\w+)", text, re.I)[1] for text in (*said["check"], said["prove"][1])]
    assert checksums[0] != checksums[1] == checksums[2]
