"""The motion crossing's campaign: speed on one core, two cores against one, and memory as the runs grow.

Each figure comes from the whole command, timed by the clock, so start-up counts against it.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from wayside_sim.trials.sites import shipped_sites
from wayside_sim.trials.workers.pools import cores

SPEED, SCALING, GROWTH = 2000, 1.7, 1.05


class Timed(NamedTuple):
    results: dict
    seconds: float
    peak_mb: float  # of the largest process


def timed(runs, jobs, folder):
    scenario = shipped_sites()["motion_crossing"] / "campaign.yaml"
    words = ["campaign", scenario, "--runs", str(runs), "--jobs", str(jobs), "--out", folder, "--json"]
    began = time.monotonic()
    process = subprocess.Popen(
        [sys.executable, "-m", "wayside", *words], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    printed = process.stdout.read()
    _, _, usage = os.wait4(process.pid, 0)
    return Timed(json.loads(printed), time.monotonic() - began, usage.ru_maxrss / 1024)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=800)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as folder:
        few, one, two = timed(runs // 10, 1, folder), timed(runs, 1, folder), timed(runs, 2, folder)
    speed, scaling = one.results["simulated_s"] / one.seconds, one.seconds / two.seconds
    memory = f"{few.peak_mb:.1f} MB for {runs // 10} runs and {one.peak_mb:.1f} MB for {runs}"
    checks = {
        f"one core: {speed:,.0f} times real time; target {SPEED:,}": speed >= SPEED,
        f"two jobs on {cores()} cores: {scaling:.2f} times as fast; target {SCALING}": scaling >= SCALING,
        f"memory: {memory}; target within {GROWTH - 1:.0%}": one.peak_mb <= GROWTH * few.peak_mb,
        "the same results from one job and two": one.results == two.results,
    }
    for line, met in checks.items():
        print(f"{line}: {'met' if met else 'missed'}")
    sys.exit(not all(checks.values()))


if __name__ == "__main__":
    main()
