"""The multi-crossing site against its three targets. Each exits 1 if its target is not met.

warning  27 to 33 s at every crossing from 30 to 100 km/h, each way, dry or wet. Virtual time.
stuck    No single stuck bit, relay or contact holds a crossing clear with a train due. Virtual time.
live     Ten crossings over Modbus TCP in real time, with trains, and no safety relay drops falsely.
"""

import argparse
import asyncio
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from wayside.files.diagnostics import Report
from wayside.files.quantities import parse_duration
from wayside.files.shipped import shipped_root
from wayside_sim.plant.equipment.converter import Converter
from wayside_sim.plant.equipment.coupler import Coupler
from wayside_sim.plant.equipment.decoder import AlarmLine, Decoder, DecoderRelay
from wayside_sim.plant.equipment.road import Road
from wayside_sim.plant.equipment.safety_relay import SafetyRelay
from wayside_sim.trials.live import Live
from wayside_sim.trials.lockstep import Lockstep
from wayside_sim.trials.scenario import load_scenario

LEAST_S, MOST_S = 27, 33
SETTLE_S = 15
# The ladder's suffix, the map's and the layout's, where a train from the east starts, and the last crossing.
SITES = {
    "two": ("", "", 2300, "XB"),
    "slow": ("", "_slow", 2300, "XB"),
    "ten": ("_ten", "_ten", 4800, "XJ"),
}


def scenario(site, steps, seed=0):
    ladder, variant, _, _ = SITES[site]
    root = shipped_root()
    head = (
        f"format: 1\nladder: {root}/ladder/multi_crossing{ladder}.yaml\n"
        f"map: {root}/io_maps/multi_crossing{variant}.yaml\n"
        f"layout: {root}/sim_plant/layouts/multi_crossing{variant}.yaml\n"
        f"seed: {seed}\nsettle: {SETTLE_S}s\nsteps:\n"
    )
    with TemporaryDirectory() as folder:
        path = Path(folder, "story.yaml")
        path.write_text(head + "".join(f"  - {step}\n" for step in steps))
        return load_scenario(path, Report())


def train(site, km_h, toward, name="T"):
    at_m = SITES[site][2] if toward == "west" else -2000
    return f"{{train: {name}, at: {at_m}m, toward: main_{toward}, speed: {km_h}km/h, length: 200m}}"


def run_through(site, km_h, toward):
    last = "XA" if toward == "west" else SITES[site][3]
    return [train(site, km_h, toward), f"until: {last}_road.occupied", f"until: not {last}_road.occupied"]


def warnings_s(result):
    return [
        s for name, s in result.measures.items() if name.startswith("warning_time.") and name[-2:] == ".T"
    ]


def warning(options):
    print("| ballast | " + " | ".join(f"{km_h} km/h" for km_h in options.speeds) + " |")
    met = True
    for ohms in options.ballast:
        cells = []
        for km_h in options.speeds:
            found = []
            for toward in ("west", "east"):
                story = scenario(options.site, run_through(options.site, km_h, toward), options.seed)
                trial = Lockstep(story)
                trial.plant.find("bed").change(ohms, 0)
                result = trial.run()
                found += warnings_s(result)
                met &= result.passed and not trial.controller.read("SYS.ALARMS")
            met &= min(found) >= LEAST_S and max(found) <= MOST_S
            cells.append(f"{min(found):.1f} to {max(found):.1f}")
        print(f"| {ohms:g} ohm | {' | '.join(cells)} |", flush=True)
    return met


def single_faults(plant):
    for part in plant.parts(Decoder):
        yield from ((part.name, fault, bit) for fault in ("bit_low", "bit_high") for bit in range(1, 6))
        words = {0, *(each.plan.word or 0 for each in plant.parts(DecoderRelay))}
        yield from ((part.name, "frozen", word) for word in sorted(words))
    for part in plant.parts(DecoderRelay):
        yield from ((part.name, fault, None) for fault in part.FAULTS)
    for part in plant.parts(Coupler):
        for fault in ("stuck_down", "stuck_up"):
            yield from ((part.name, fault, relay) for relay in ("read", "check"))
    for part in plant.parts(Converter):
        for what, count in (("bit", 16), ("line", 10)):
            yield from ((part.name, f"{what}_{to}", bit) for to in ("low", "high") for bit in range(count))


def stuck(options):
    """Each fault comes before the train is seen, and in another run once the first crossing is warning."""
    story = scenario(options.site, run_through(options.site, 100, "west"), options.seed)
    faults, tally, least_s = list(single_faults(story.build_plant())), Counter(), float("inf")
    for name, fault, value in faults:
        for after_s in (1, 50):
            trial = Lockstep(story)
            plant = trial.plant
            plant.call_at(
                (SETTLE_S + after_s) * 1_000_000, partial(plant.fail, plant.find(name), fault, value)
            )
            result = trial.run()
            least_s = min(least_s, *warnings_s(result))
            alarmed = trial.controller.read("SYS.ALARMS") or plant.find("line").general
            safe = result.passed and min(warnings_s(result)) >= LEAST_S
            tally["unsafe" if not safe else "alarmed" if alarmed else "harmless"] += 1
            if not safe:
                print(
                    f"{name} {fault} {value} at {after_s} s: {warnings_s(result)} {result.failures}",
                    flush=True,
                )
    print(f"{len(faults)} faults, {tally.total()} runs: {tally['alarmed']} warned and alarmed, ", end="")
    print(
        f"{tally['harmless']} warned with no alarm, {tally['unsafe']} unsafe. The least warning was {least_s:.1f} s."
    )
    return not tally["unsafe"]


class Watch:
    """From the plant's side: each drop of a safety relay with no train near, and each visit."""

    def __init__(self, plant):
        self.plant, self.false_drops, self.intervals_s = plant, [], {True: [], False: []}
        self.relays = dict(zip(plant.parts(SafetyRelay), plant.parts(Road), strict=True))
        self.couplers, self._seen = plant.parts(Coupler), Counter()
        plant.observers.append(self.observe)

    def heads_m(self, at_m, now_us):
        """How far each train has to go."""
        return [(at_m - t.end_m(t.phase.direction, now_us)) * t.phase.direction for t in self.plant.trains]

    def observe(self, now_us):
        for relay, road in self.relays.items():
            if relay.drops != self._seen[relay]:
                self._seen[relay] = relay.drops
                ahead_m = self.heads_m(road.plan.covers[0].low_m, now_us)
                if not any(0 < each <= MOST_S * 100 / 3.6 for each in ahead_m):
                    self.false_drops.append(f"{relay.name} at {now_us / 1e6:.1f} s")
        for each in self.couplers:
            if each.visits != self._seen[each] and each.interval:
                self._seen[each] = each.visits
                near = any(abs(m) < 700 for m in self.heads_m(each.plan.site.low_m, now_us))
                self.intervals_s[near].append(each.interval)


def live(options):
    seconds, steps = parse_duration(options.time) / 1e6, ["expect: XA_safety.up and XJ_safety.up"]
    for number, at_s in enumerate(range(0, int(seconds), 270)):
        steps += [f"at: {at_s}s", train("ten", 100, ("west", "east")[number % 2], f"T{number + 1}")]
    steps += [f"at: {seconds}s", "expect: ALARM_CODE == 0 and not line.general"]
    trial = Live(scenario("ten", steps))
    watch = Watch(trial.plant)

    async def play():
        async with trial.running():
            await trial.ended.wait()
            return trial.story.result()

    result, pulses = asyncio.run(play()), trial.plant.parts(AlarmLine)[0].pulses
    frame_ms, drop_ms = (
        result.simulated_s * 1e3 / max(pulses.count, 1),
        next(iter(watch.relays)).plan.drop_away_us / 1e3,
    )
    print(
        f"frame: mean {frame_ms:.0f} ms, longest {pulses.longest_gap_us / 1e3:.0f} ms; drop-away {drop_ms:.0f} ms"
    )
    for near, found in watch.intervals_s.items():
        if found:
            where = "with a train within 700 m" if near else "otherwise"
            print(
                f"between visits {where}: median {median(found) * 1e3:.0f} ms, longest {max(found) * 1e3:.0f} ms"
            )
    print(f"{sum(each.visits for each in watch.couplers) / result.simulated_s:.1f} visits a second in all")
    times = [
        s for name, s in result.measures.items() if name.startswith("warning_time.") and name.count(".") == 2
    ]
    if times:
        print(f"{len(times)} warnings of {min(times):.1f} to {max(times):.1f} s")
    print(
        f"{len(watch.false_drops)} false drops in {seconds:g} s",
        *watch.false_drops[:10],
        *result.failures,
        sep="\n",
    )
    return result.passed and not watch.false_drops


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("target", choices=("warning", "stuck", "live"))
    parser.add_argument("--site", choices=SITES, default="two", help="for the targets on virtual time")
    parser.add_argument("--speeds", type=int, nargs="+", default=[30, 60, 80, 100], help="in km/h")
    parser.add_argument("--ballast", type=float, nargs="+", default=[16, 8, 4, 2], help="calibrated at 8 ohm")
    parser.add_argument("--time", default="10min", help="how long the live run lasts")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    met = {"warning": warning, "stuck": stuck, "live": live}[options.target](options)
    print(f"target {'met' if met else 'NOT MET'}")
    sys.exit(not met)


if __name__ == "__main__":
    main()
