"""The multi-crossing site: warning times, every single stuck bit, relay and contact, and a live run.

warning  27 to 33 s at every crossing from 30 to 100 km/h, dry or wet. Virtual time.
stuck    No single stuck bit, relay or contact holds a crossing clear with a train due. Virtual time.
live     Ten crossings over Modbus TCP for ten minutes, with trains, and no safety relay drops falsely.

With no arguments, the short forms of the first two. Exits 1 if a target is missed.
"""

import argparse
import asyncio
import json
import os
import sys
from collections import Counter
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
from wayside_sim.trials.live import LiveRunner
from wayside_sim.trials.lockstep import LockstepRunner
from wayside_sim.trials.scenario import load_scenario

MIN_S, MAX_S = 27, 33
SETTLE_S, S = 15, 1_000_000
SOUND = "CAUSE == 0 and ALARM_CODE == 0 and not line.general"
# The ladder's suffix, the map's and the layout's, where a train from the east starts, and the last crossing.
SITES = {
    "two": ("", "", 2300, "XB"),
    "slow": ("", "_slow", 2300, "XB"),
    "ten": ("_ten", "_ten", 4800, "XJ"),
}
# When a fault comes, in seconds after a train sets out that is 72 s from the first crossing.
MOMENTS_S = {"unseen": 1, "nearly-due": 38, "warning": 50}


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


def train(site, toward, name="T"):
    at_m = SITES[site][2] if toward == "west" else -2000
    return f"{{train: {name}, at: {at_m}m, toward: main_{toward}, speed: 100km/h, length: 200m}}"


def run_through(site, km_h, toward):
    """To save time, the train brakes to its speed only as it nears the start section."""
    last, slows_m = ("XA", SITES[site][2] - 450) if toward == "west" else (SITES[site][3], -1550)
    slowing = [f"{{reach: T, at: {slows_m}m}}", f"{{drive: T, speed: {km_h}km/h}}"]
    return [train(site, toward), *slowing, f"until: {last}_road.occupied"]


def warnings_s(result):
    return [
        s for name, s in result.measures.items() if name.startswith("warning_time.") and name.count(".") == 2
    ]


def warning(options):
    site, full = options.site or "two", options.full
    speeds = options.speeds or ([30, 60, 80, 100] if full else [30, 100])
    print(f"Seconds of warning at site '{site}', calibrated at 8 ohm. Target: {MIN_S} to {MAX_S}.")
    print("| ballast | " + " | ".join(f"{km_h} km/h" for km_h in speeds) + " |")
    met = True
    for ohms in options.ballast or ([16, 8, 4, 2] if full else [8, 2]):
        cells = []
        for km_h in speeds:
            found = []
            for toward in ("west", "east") if full else ("west",):
                trial = LockstepRunner(scenario(site, run_through(site, km_h, toward), options.seed))
                trial.plant.find("bed").change(ohms, 0)
                result = trial.run()
                found += warnings_s(result)
                met &= result.passed and not trial.controller.read("SYS.ALARMS")
            met &= min(found) >= MIN_S and max(found) <= MAX_S
            cells.append(f"{min(found):.1f} to {max(found):.1f}")
        print(f"| {ohms:g} ohm | {' | '.join(cells)} |", flush=True)
    return met


def single_faults(plant):
    def each_bit(part, what, bits):
        return ((part.name, f"{what}_{to}", bit) for to in ("low", "high") for bit in bits)

    for part in plant.parts(Decoder):
        yield from each_bit(part, "bit", range(1, 6))
        yield from each_bit(part, "held", range(1, 6))
        words = {0, *(each.plan.word or 0 for each in plant.parts(DecoderRelay))}
        yield from ((part.name, "frozen", word) for word in sorted(words))
    for part in plant.parts(DecoderRelay):
        yield from ((part.name, fault, None) for fault in part.FAULTS)
    for part in plant.parts(Coupler):
        for fault in ("stuck_down", "stuck_up"):
            yield from ((part.name, fault, relay) for relay in ("read", "check"))
    for part in plant.parts(Converter):
        for what, count in (("bit", 16), ("count", 16), ("line", 10), ("report", 10)):
            yield from each_bit(part, what, range(count))


class AllWarned(Exception):
    """A latched fault has dropped every safety relay, so the rest of the run would show nothing more."""


class Sweep:
    """One healthy run, which forks at each moment into one process for each fault, in turn."""

    def __init__(self, story, moments_s):
        self.trial, self.outcomes, self._report_to = LockstepRunner(story), [], None
        self.faults = list(single_faults(self.trial.plant))
        for after_s in moments_s:
            self.trial.plant.call_at((SETTLE_S + after_s) * S, self._branch)

    def _branch(self):
        plant = self.trial.plant
        for name, fault, value in self.faults if self._report_to is None else ():
            reading, writing = os.pipe()
            if not (child := os.fork()):
                self._report_to = writing
                plant.fail(plant.find(name), fault, value)
                return self._watch(0)
            os.close(writing)
            with os.fdopen(reading) as pipe:
                outcome = json.loads(pipe.read() or '["unsafe", [], "the run crashed"]')
            os.waitpid(child, 0)
            self.outcomes.append((f"{name} {fault} {value} at {plant.now_us / S:g} s", *outcome))
        return None

    def _watch(self, warned_s):
        plant, read = self.trial.plant, self.trial.controller.read
        couplers = [each.name.removesuffix("_coupler") for each in plant.parts(Coupler)]
        latched = read("MAJOR") or read("COMMON.FAILED") or all(read(f"{each}.CAUSE") for each in couplers)
        down = not any(each.up for each in plant.parts(SafetyRelay))
        if warned_s >= 3:
            raise AllWarned
        if plant.now_us < (SETTLE_S + 70) * S:  # until the train reaches the first road
            plant.call_at(plant.now_us + S, lambda: self._watch(warned_s + 1 if latched and down else 0))

    def _outcome(self):
        plant, lit_us = self.trial.plant, {}
        relays = plant.parts(SafetyRelay)

        def observe(now_us):
            for relay in relays:
                lit_us[relay] = None if relay.up else lit_us.get(relay) or now_us

        plant.observers.append(observe)
        try:
            result = self.trial.run()
            times_s, failures = warnings_s(result), result.failures
        except AllWarned:
            roads, (only,), failures = plant.parts(Road), plant.trains, []
            times_s = [
                (plant.now_us - lit_us[relay]) / S
                + to_go_m(only, road.plan.covers[0].low_m, plant) / (100 / 3.6)
                for relay, road in zip(relays, roads, strict=True)
            ]
        alarmed = self.trial.controller.read("SYS.ALARMS") or plant.find("line").general
        safe = not failures and min(times_s) >= MIN_S
        return "unsafe" if not safe else "alarmed" if alarmed else "harmless", times_s, failures

    def run(self):
        try:
            outcome = self._outcome()
            if self._report_to is not None:
                os.write(self._report_to, json.dumps(outcome).encode())
        finally:
            if self._report_to is not None:
                os._exit(0)
        return self.outcomes


def stuck(options):
    site = options.site or ("two" if options.full else "slow")
    moments = options.moments or (list(MOMENTS_S) if options.full else ["nearly-due"])
    sweep = Sweep(scenario(site, run_through(site, 100, "west"), options.seed), map(MOMENTS_S.get, moments))
    outcomes = sweep.run()
    for which, kind, times_s, failures in outcomes:
        if kind == "unsafe":
            print(f"{which}: {times_s} {failures}")
    tally = Counter(kind for _, kind, _, _ in outcomes)
    least_s = min(each for _, _, times_s, _ in outcomes for each in times_s)
    print(f"{len(sweep.faults)} faults at site '{site}', with the train {', '.join(moments)}:")
    print(f"{tally['alarmed']} runs alarmed, {tally['harmless']} warned on time with no alarm.")
    print(f"{tally['unsafe']} unsafe (target: 0). The least warning was {least_s:.1f} s.")
    return not tally["unsafe"]


def to_go_m(train, at_m, plant):
    return (at_m - train.end_m(train.phase.direction, plant.now_us)) * train.phase.direction


class Watch:
    """From the plant's side: each drop of a safety relay with no train near, and each visit."""

    def __init__(self, plant):
        self.plant, self.false_drops, self.intervals_s = plant, [], {True: [], False: []}
        self.relays = dict(zip(plant.parts(SafetyRelay), plant.parts(Road), strict=True))
        self.couplers, self._seen = plant.parts(Coupler), Counter()
        plant.observers.append(self.observe)

    def heads_m(self, at_m):
        return [to_go_m(each, at_m, self.plant) for each in self.plant.trains]

    def observe(self, now_us):
        for relay, road in self.relays.items():
            if relay.drops != self._seen[relay]:
                self._seen[relay] = relay.drops
                if not any(0 < m <= MAX_S * 100 / 3.6 for m in self.heads_m(road.plan.covers[0].low_m)):
                    self.false_drops.append(f"{relay.name} at {now_us / S:.1f} s")
        for each in self.couplers:
            if each.visits != self._seen[each] and each.interval:
                self._seen[each] = each.visits
                near = any(abs(m) < 700 for m in self.heads_m(each.plan.site.low_m))
                self.intervals_s[near].append(each.interval)


def live(options):
    seconds, steps = parse_duration(options.time) / S, [f"expect: {SOUND} and XA_safety.up and XJ_safety.up"]
    for number, at_s in enumerate(range(0, int(seconds), 270)):
        steps += [f"at: {at_s}s", train("ten", ("west", "east")[number % 2], f"T{number + 1}")]
    steps += [f"at: {seconds}s", f"expect: {SOUND}"]
    trial = LiveRunner(scenario("ten", steps))
    watch = Watch(trial.plant)

    async def play():
        async with trial.running():
            await trial.ended.wait()
            return trial.player.result()

    result, pulses = asyncio.run(play()), trial.plant.parts(AlarmLine)[0].pulses
    frame_ms, longest_ms = result.simulated_s * 1e3 / max(pulses.count, 1), pulses.longest_gap_us / 1e3
    drop_ms = next(iter(watch.relays)).plan.drop_away_us / 1e3
    print(f"frame: mean {frame_ms:.0f} ms, longest {longest_ms:.0f} ms; drop-away {drop_ms:.0f} ms")
    for near, found in watch.intervals_s.items():
        if found:
            where = "with a train within 700 m" if near else "otherwise"
            print(f"between visits {where}: median {median(found):.2f} s, longest {max(found):.2f} s")
    print(f"{sum(each.visits for each in watch.couplers) / result.simulated_s:.1f} visits a second in all")
    if times := warnings_s(result):
        print(f"{len(times)} warnings of {min(times):.1f} to {max(times):.1f} s")
    print(f"{len(watch.false_drops)} false drops in {seconds:g} s (target: 0 in 600 s)")
    for line in (*watch.false_drops[:10], *result.failures):
        print(line)
    return result.passed and not watch.false_drops


def main():
    targets = {"warning": warning, "stuck": stuck, "live": live}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("target", nargs="?", choices=targets)
    parser.add_argument("--full", action="store_true", help="more speeds, ballasts and moments, and each way")
    parser.add_argument("--site", choices=SITES, help="for the targets on virtual time")
    parser.add_argument("--speeds", type=int, nargs="+", help="in km/h")
    parser.add_argument("--ballast", type=float, nargs="+", help="in ohms")
    parser.add_argument("--moments", nargs="+", choices=MOMENTS_S, help="when each fault comes")
    parser.add_argument("--time", default="10min", help="how long the live run lasts")
    parser.add_argument("--seed", type=int, default=0)
    options, missed = parser.parse_args(), False
    for name in [options.target] if options.target else ["warning", "stuck"]:
        met = targets[name](options)
        print(f"{name}: target {'met' if met else 'missed'}", flush=True)
        missed |= not met
    sys.exit(missed)


if __name__ == "__main__":
    main()
