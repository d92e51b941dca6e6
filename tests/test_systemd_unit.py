"""The unit that docs/deployment.md installs, as systemd reads it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.bench import system_program
from tests.manual import DOCS

UNIT = (DOCS / "wayside@.service").read_text()


def verify(folder, text, log_level="warning"):
    """The unit is pointed at this installation of wayside, since systemd checks that its commands exist."""
    (folder / "wayside@.service").write_text(
        text.replace("/opt/wayside/bin", str(Path(sys.executable).parent))
    )
    words = [system_program("systemd-analyze"), "verify", "--recursive-errors=no", "wayside@mill.service"]
    env = os.environ | {"SYSTEMD_UNIT_PATH": f"{folder}:", "SYSTEMD_LOG_LEVEL": log_level}
    return subprocess.run(words, capture_output=True, text=True, env=env, cwd=folder)


def complaints(folder, text):
    """Some releases of systemd only warn of a bad line, and exit with status 0."""
    done = verify(folder, text)
    assert done.returncode == 0 or "wayside@" in done.stderr, done.stderr
    return [line for line in done.stderr.splitlines() if "wayside@" in line]


def test_systemd_finds_nothing_wrong_with_the_unit_or_its_optional_lines(tmp_path):
    assert complaints(tmp_path, UNIT) == []
    assert complaints(tmp_path, re.sub(r"(?m)^#(\w+=)", r"\1", UNIT)) == []


@pytest.mark.parametrize(
    ("good", "bad", "named"),
    [
        ("OOMPolicy=continue", "OOMPolicy=carry-on", "carry-on"),
        ("TimeoutStartSec=", "TimeoutStart=", "TimeoutStart"),
        ("bin/wayside run", "bin/waysid run", "waysid is not executable"),
    ],
)
def test_a_bad_unit_is_noticed(tmp_path, good, bad, named):
    assert named in "\n".join(complaints(tmp_path, UNIT.replace(good, bad)))


def test_systemd_waits_for_a_large_ladder_and_outlives_a_process_killed_for_memory(tmp_path):
    settings = verify(tmp_path, UNIT, "debug").stdout  # at this level it prints the unit as it understood it
    assert "OOMPolicy: continue" in settings
    assert "TimeoutStartSec: 20min" in settings
