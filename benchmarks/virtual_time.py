"""How many times faster than real time the shipped scenarios run, with and without skipping.

The target is 200 times at the crossing's 10 ms scan. With --compare, every scenario is also run with
skipping off, and must give the same result.
"""

import argparse
import sys
import time

from running.figures import verdict

from wayside.files.diagnostics import Report
from wayside_sim.trials.lockstep import LockstepRunner
from wayside_sim.trials.scenario import load_scenario
from wayside_sim.trials.sites import DEMO, shipped_sites


def timed(scenario, skipping):
    began = time.process_time()
    trial = LockstepRunner(scenario, skipping)
    result = trial.run()
    return result, trial.cycles, time.process_time() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compare", action="store_true")
    compare, differing, speeds = parser.parse_args().compare, [], {}
    print(f"{'site':<20}{'scan':>14}{'simulated':>12}{'scans run':>11}{'skipping':>10}{'every scan':>12}")
    for site, folder in shipped_sites().items():
        simulated_s = cpu_s = scanned_s = plodded_s = plodding_cpu_s = 0
        periods_ms = set()
        for path in sorted(folder.glob("*.yaml")):
            scenario = load_scenario(path, Report())
            result, run, seconds = timed(scenario, skipping=True)
            simulated_s, cpu_s = simulated_s + result.simulated_s, cpu_s + seconds
            scanned_s += run * scenario.site.io_map.scan_us / 1e6
            periods_ms.add(scenario.site.io_map.scan_us // 1000)
            if compare or path.name == DEMO:
                plodded, _, seconds = timed(scenario, skipping=False)
                plodded_s, plodding_cpu_s = plodded_s + plodded.simulated_s, plodding_cpu_s + seconds
                differing += [path] * (plodded != result)
        speeds[site] = simulated_s / cpu_s
        scans = "/".join(map(str, sorted(periods_ms)))
        print(
            f"{site:<20}{scans:>11} ms{simulated_s:>10.0f} s{scanned_s / simulated_s:>11.1%}"
            f"{simulated_s / cpu_s:>9.0f}x{plodded_s / (plodding_cpu_s or 1):>11.0f}x"
        )
    if differing:
        sys.exit(f"skipping changed the result of {', '.join(map(str, differing))}")
    speed = speeds["motion_crossing"]
    verdict({f"the motion crossing runs at {speed:,.0f} times real time; target 200": speed >= 200})


if __name__ == "__main__":
    main()
