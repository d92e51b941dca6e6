"""Runs the benchmarks in this folder one after another, and lists which met their targets: `make bench`."""

import argparse
import ast
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
OPTIONS = {"engines": ["--long"], "soak": ["--minutes", "3"]}
ONLY_BY_NAME = {"warning_times", "sweeps"}  # one redraws a figure of the manual, and one is very long


def discovered():
    """Each script, with the first line of its description."""
    found = {}
    for path in sorted(HERE.glob("*.py"), key=lambda path: (path.stem != "engines", path.stem)):
        about = (ast.get_docstring(ast.parse(path.read_text())) or "").partition("\n")[0]
        if path.name != Path(__file__).name:
            found[path.stem] = about
    return found


def main():
    found = discovered()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these; by default all")
    parser.add_argument("--list", action="store_true", help="say what each measures, and run none")
    options = parser.parse_args()
    names = [Path(name).stem for name in options.names] or [
        name for name in found if name not in ONLY_BY_NAME
    ]
    if unknown := [name for name in names if name not in found]:
        parser.error(f"there is no benchmark {', '.join(unknown)}. There are: {', '.join(found)}")
    if options.list:
        print(*(f"{name:<18}{found[name]}" for name in names), sep="\n")
        return
    summary, failed = [], False
    for name in names:
        print(f"\n== {name}: {found[name]}", flush=True)
        began = time.monotonic()
        status = subprocess.run(
            [sys.executable, HERE / f"{name}.py", *OPTIONS.get(name, ())], cwd=HERE.parent
        ).returncode
        outcome = "MISSED or failed" if status else "met"
        summary.append(f"{name:<18}{time.monotonic() - began:5.0f} s  {outcome}")
        failed |= status != 0
    print("\n== Summary", *summary, sep="\n")
    sys.exit(failed)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
