"""The wheel, unpacked far from the checkout, finds what it ships."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tests.bench import wayside

ROOT = Path(__file__).resolve().parents[1]


def test_the_wheel_runs_a_shipped_site(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site-packages")
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site-packages")}}
    code = "from wayside.files.shipped import shipped_root; print(shipped_root())"
    root = subprocess.check_output([sys.executable, "-c", code], text=True, **elsewhere)
    assert root.strip() == str(tmp_path / "site-packages/wayside_shipped")
    assert wayside("new", "mine", **elsewhere).returncode == 0
    done = wayside("test", "mine", **elsewhere)
    assert done.returncode == 0, done.stdout + done.stderr
