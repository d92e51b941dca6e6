"""wayside's two engines beside pyrung, awlsim and the same logic in C, taking turns in one run.

The rivals are installed from PyPI into .rivals, the first time. C needs a compiler: cc, or $CC.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from running.figures import verdict

HERE = Path(__file__).resolve().parent
RIVALS = HERE.parent / ".rivals"
CONTENDERS = {
    "C": (sys.executable, "in_c"),
    "wayside native": (sys.executable, "ours", "native"),
    "wayside python": (sys.executable, "ours", "python"),
    "pyrung": (RIVALS / "bin" / "python", "in_pyrung"),
    "awlsim": (RIVALS / "bin" / "python", "in_awlsim"),
}
TURNS, TURN_S = 9, 0.05


class Figures(NamedTuple):
    scan_us: float
    load_s: float
    megabytes: float


def install_rivals():
    """On the same Python as ours, since builds differ in speed."""
    wanted, installed = HERE / "contenders" / "requirements.txt", RIVALS / "installed.txt"
    stamp = f"{sys.version}\n{wanted.read_text()}"
    if not (installed.exists() and installed.read_text() == stamp):
        print(f"Installing {', '.join(wanted.read_text().split())} into {RIVALS}", flush=True)
        subprocess.run([sys.executable, "-m", "venv", "--clear", RIVALS], check=True)
        if subprocess.run([RIVALS / "bin" / "pip", "install", "--quiet", "-r", wanted]).returncode:
            sys.exit("The rivals could not be installed")
        installed.write_text(stamp)


class Contender:
    def __init__(self, name, rungs, folder, stack):
        python, module, *options = CONTENDERS[name]
        self.name, self.turns_us = name, []
        self._process = stack.enter_context(
            subprocess.Popen(
                [python, "-m", "contenders", module, str(rungs), folder, *options],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=HERE,
                env=os.environ | {"XDG_CACHE_HOME": folder},  # so that it compiles
                text=True,
            )
        )
        self.load = self._answer()

    def scan(self, count):
        """The checksum of the coils after that many more scans, and how many are up."""
        print(count, file=self._process.stdin, flush=True)
        seconds, *image = self._answer()
        self.turns_us.append(seconds / count * 1e6)
        return tuple(image)

    def _answer(self):
        return json.loads(self._process.stdout.readline() or sys.exit(f"{self.name} has failed"))


def race(rungs):
    """Each one's figures, and whether all gave the same coils, which kept changing, after every scan."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        contenders = [Contender(name, rungs, folder, stack) for name in CONTENDERS]
        images = [{each.scan(1) for each in contenders} for _ in range(max(10, 100_000 // rungs))]
        same = all(len(found) == 1 for found in images) and len(set.union(*images)) == len(images)
        counts = [max(1, round(TURN_S * 1e6 / min(each.turns_us))) for each in contenders]
        for _ in range(TURNS):
            for each, count in zip(contenders, counts, strict=True):
                each.scan(count)
    return {
        each.name: Figures(statistics.median(each.turns_us[-TURNS:]), *each.load) for each in contenders
    }, same


def show(rungs, found):
    print(f"\n{f'{rungs:,} rungs':<16}{'us a scan':>12}{'times C':>10}{'load, s':>10}{'load, MB':>10}")
    for name, (scan_us, load_s, megabytes) in found.items():
        times = scan_us / found["C"].scan_us
        print(f"{name:<16}{scan_us:>12,.1f}{times:>10,.1f}{load_s:>10.1f}{megabytes:>10,.0f}", flush=True)


def speed_targets(found):
    targets = {}
    for rungs, each in found.items():
        lead = each["pyrung"].scan_us / each["wayside python"].scan_us
        print(f"Python is {lead:.1f} times as fast as pyrung at {rungs:,} rungs")
    for rungs, target in ((1000, 2), (10_000, 3)):
        times = found[rungs]["wayside native"].scan_us / found[rungs]["C"].scan_us
        targets[f"native takes {times:.2f} times C's scan at {rungs:,} rungs; target {target}"] = (
            times <= target
        )
    return targets


def growth_targets(small, large):
    print(f"Ten times the rungs take C {large['C'].scan_us / small['C'].scan_us:.1f} times the scan")
    targets = {}
    for name in ("wayside native", "wayside python"):
        for what, before, after in zip(
            ("scan", "load time", "memory"), small[name], large[name], strict=True
        ):
            figure = f"{name}: ten times the rungs take {after / before:.1f} times the {what}"
            targets[f"{figure}; linear is under 13"] = after < 13 * before
    return targets


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--long", action="store_true", help="also 100,000 rungs: 5 to 10 minutes, and 8 GB")
    sizes = [1000, 10_000, *[100_000] * parser.parse_args().long]
    if not shutil.which(os.environ.get("CC", "cc")):
        sys.exit("This needs a C compiler: install gcc, or name one in CC")
    install_rivals()
    found, targets = {}, {}
    for rungs in sizes:
        found[rungs], targets[f"all five give the same coils at {rungs:,} rungs"] = race(rungs)
        show(rungs, found[rungs])
    print()
    targets |= speed_targets(found)
    verdict(targets | (growth_targets(found[10_000], found[100_000]) if 100_000 in found else {}))


if __name__ == "__main__":
    main()
