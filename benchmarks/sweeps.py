"""How long each shipped site's single-fault sweep takes on two cores, and what it finds.

The targets are a minute for the stick crossing, and ten for any site. Each figure is the whole command by the
clock. All the sites take over half an hour, so `make bench` runs this only by name. It takes sites' names.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter

from running.figures import verdict

from wayside_sim.trials.sites import shipped_sites

TARGETS_S = {"stick_crossing": 60}
ANY_SITE_S = 600
COLUMNS = ("safe", "latent", "accepted", "dangerous")


def swept(scenario):
    with tempfile.TemporaryDirectory() as folder:
        words = [sys.executable, "-m", "wayside", "sweep", scenario, "--jobs", "2", "--out", folder, "--json"]
        began = time.monotonic()
        done = subprocess.run(words, capture_output=True, text=True)
    if not done.stdout:
        sys.exit(done.stderr)
    counts = Counter(
        "accepted" if case["accepted"] else case["verdict"] for case in json.loads(done.stdout)["cases"]
    )
    return counts, time.monotonic() - began, done.returncode == 0


def main():
    stories = {
        site: path for site, folder in shipped_sites().items() if (path := folder / "sweep.yaml").exists()
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="*", metavar="SITE", help="only these; by default all")
    sites, targets = parser.parse_args().sites or list(stories), {}
    if unknown := set(sites) - stories.keys():
        parser.error(f"{', '.join(unknown)} is not one of {', '.join(stories)}")
    print(f"{'site':<20}{'cases':>8}{''.join(f'{each:>10}' for each in COLUMNS)}{'seconds':>9}")
    for site in sites:
        counts, seconds, passed = swept(stories[site])
        row = "".join(f"{counts[each]:>10,}" for each in COLUMNS)
        print(f"{site:<20}{counts.total():>8,}{row}{seconds:>9.0f}", flush=True)
        limit_s = TARGETS_S.get(site, ANY_SITE_S)
        targets[f"{site} takes {seconds:.0f} s; target {limit_s} s"] = seconds < limit_s
        targets[f"{site} passes"] = passed
    verdict(targets)


if __name__ == "__main__":
    main()
