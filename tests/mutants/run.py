"""Mutation testing with mutmut: `make mutants`. Prints each surviving mutant as a diff, and the score.

Arguments name modules or packages, such as `engine.calls` or `control`. A package is tested by its own folder
of tests. Verdicts are kept in .mutants, so a later run tries only the mutants that a change bears on.
"""

import os
import subprocess
import sys
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ["engine", "control"]
# mutmut finds a module's name only under src/, so it works in a folder of links, laid out as a wheel is.
LINKS = {
    "src/wayside": "controller/wayside",
    "src/wayside_shipped/ladder": "ladder",
    "src/wayside_shipped/io_maps": "io_maps",
    "src/wayside_shipped/sim_plant": "sim_plant",
    "tests": "tests",
    "pyproject.toml": "pyproject.toml",
}
DETECTED = {"killed", "timeout", "segfault"}
# Every survivor pays for all the tests that cover it, so the few that take seconds are left out.
SLOW_TESTS = [
    "random_ladders_give",
    "plain_interpreter",
    "skipping_idle",
    "_5000_",
    "bursts_reach",
    "test_choice",
]
CONFIGURATION = """[mutmut]
source_paths = src/wayside
only_mutate =
{paths}
also_copy = src/wayside_shipped
pytest_add_cli_args_test_selection = tests/{package}
pytest_add_cli_args =
    --tb=no
    --assert=plain
    -pno:cacheprovider
    -pno:xdist
    -pno:cov
    -pno:hypothesispytest
    -pno:unraisableexception
    -ptests.mutants.speedups
    -knot ({slow})
# A string is still changed, but not twice more by its letter case.
disable_mutation_types =
    string.upper
    string.lower
timeout_multiplier = 3
timeout_constant = 5
"""


def prepare(package, names):
    folder = ROOT / ".mutants" / package
    for link, target in LINKS.items():
        (folder / link).parent.mkdir(parents=True, exist_ok=True)
        (folder / link).unlink(missing_ok=True)
        (folder / link).symlink_to(ROOT / target)
    paths = [f"    src/wayside/{name.replace('.', '/')}{end}" for name in names for end in (".py", "/*")]
    text = CONFIGURATION.format(package=package, paths="\n".join(paths), slow=" or ".join(SLOW_TESTS))
    (folder / "setup.cfg").write_text(text)
    return folder


def mutmut(folder, *words, **options):
    # A mutant of the code cache may ignore XDG_CACHE_HOME, and must not reach the user's own cache.
    environment = os.environ | {"HOME": str(folder)}
    command = [sys.executable, "-c", "from mutmut.__main__ import cli; cli()", *words]
    return subprocess.run(command, cwd=folder, env=environment, check=True, text=True, **options).stdout


def report(folder, names):
    counts = Counter()
    for line in mutmut(folder, "results", "--all", "true", capture_output=True).splitlines():
        mutant, _, verdict = line.strip().partition(": ")
        if any(fnmatch(mutant, f"wayside.{name}.*") for name in names):
            counts[verdict] += 1
            if verdict not in DETECTED:
                diff = mutmut(folder, "show", mutant, capture_output=True).splitlines()
                print(line.strip(), *(each for each in diff[3:] if each.startswith(("+", "-"))), sep="\n")
    detected, total = sum(counts[verdict] for verdict in DETECTED), counts.total()
    print(f"{' '.join(names)}: {detected} of {total} mutants detected, {detected / max(total, 1):.1%}")
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))


def main(wanted):
    for name in wanted:
        path = ROOT.joinpath("controller", "wayside", *name.split("."))
        if name.partition(".")[0] not in PACKAGES or not (path.is_dir() or path.with_suffix(".py").exists()):
            sys.exit(f"{name} is not a module or package of {' or '.join(PACKAGES)}")
    for package in PACKAGES:
        if names := [name for name in wanted if name.partition(".")[0] == package]:
            folder = prepare(package, names)
            mutmut(folder, "run", "--max-children", os.environ.get("JOBS", "1"))
            report(folder, names)


if __name__ == "__main__":
    main(sys.argv[1:] or PACKAGES)
