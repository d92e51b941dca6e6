"""The predictor's targets, on all 11 frequencies, ballast from 2 to 100 ohm and 0.1 % noise.

Each part prints its figures and whether its target is met. Only `cost` depends on the machine. By default
it takes one track of each frequency and a day of weather in all, sampled every 400 ms; `--full` takes
15 tracks of each, and a day on each frequency. Other parts sample every 100 ms, unless they say otherwise.
"""

import argparse
import sys
import time
from pathlib import Path
from random import Random
from statistics import median

sys.path.insert(0, str(Path(__file__).parent.parent))

from benchmarks.running.figures import percentile, verdict
from tests.rail.predictor.trackside import LENGTHS, MPH, Trackside, train_at
from wayside.engine.calls import caller
from wayside.logic.steps import PythonCall

SHORTEST_FT = 560  # below this no speed from 10 mph up is served
BALLASTS = {2: 1, 4: 2, 6: 3, 20: 3, 100: 3}  # ohms, and the table's column


def tracks(options):
    """For each frequency and ballast: the shortest approach, the longest, and one between."""
    random, found = Random(options.seed), []
    for hertz, lengths in LENGTHS.items():
        for ballast_ohm, column in BALLASTS.items():
            shortest_ft, longest_ft = max(lengths[0], SHORTEST_FT), lengths[column]
            for length_ft in (
                shortest_ft,
                shortest_ft + (longest_ft - shortest_ft) // random.choice((8, 2)),
                longest_ft,
            ):
                shunt_ohm, resistance = random.choice((0, 0.02, 0.06)), random.choice((0.1, 0.15, 0.2))
                settings = hertz, length_ft, ballast_ohm, shunt_ohm, resistance
                found.append(Trackside(*settings, seed=options.seed + random.random()))
    return found if options.full else found[::16]


def described(track):
    return f"{track.hertz} Hz, {track.length_ft} ft, {track.ballast_ohm:.0f} ohm, shunt {track.shunt_ohm} ohm"


def spread(times):
    return f"{len(times)} trains, {min(times):.1f} to {max(times):.1f} s, median {median(times):.1f} s"


def steady(options):
    random, times, missed = Random(options.seed), [], 0
    for track in tracks(options):
        top = track.length_ft / 38
        track.run(25)
        for speed in (top, random.uniform(10 * MPH, top), 10 * MPH):
            times.append(seconds := track.warning_s(speed, leaves=speed != 10 * MPH))
            if not 28 <= seconds <= 32:
                missed += 1
                print(f"  {seconds:.1f} s at {speed / MPH:.1f} mph: {described(track)}")
    print(f"steady speed: {spread(times)}; {missed} outside 28 to 32 s, {times.count(0)} with a second start")
    return {"28 to 32 s at any steady speed, with one start": not missed}


def gaining(options):
    """Trains enter at up to the approach's top speed, and go on gaining beyond it."""
    met = True
    for mph_s in (0.5, 1.0, 1.5, 2.0):
        runs = [
            (track.run(25).warning_s(speed, mph_s * MPH), track.length_ft)
            for index, track in enumerate(tracks(options))
            for speed in [(10 * MPH, track.length_ft / 38)[index % 2]]
        ]
        short_ft = [length_ft for seconds, length_ft in runs if seconds < 20]
        longer = [seconds for seconds, length_ft in runs if length_ft > max(short_ft, default=0)]
        print(
            f"gaining {mph_s} mph/s: {spread([seconds for seconds, _ in runs])}; {len(short_ft)} under 20 s"
        )
        if short_ft and longer:
            print(f"  all on approaches of {max(short_ft)} ft or less; on longer ones {spread(longer)}")
        met &= mph_s > 0.5 or not short_ft
    return {"never under 20 s for a train that gains 0.5 mph/s": met}


def opening_up(options):
    """The worst moment to begin gaining 0.5 mph/s is just before the warning would have started."""
    met = True
    for mph in (10, 12, 15, 20):
        speed = mph * MPH
        fit = [
            track for track in tracks(options)[:: 4 if options.full else 1] if track.length_ft >= 45 * speed
        ]
        times = [track.run(25).warning_s(speed, 0.5 * MPH, from_ft=36 * speed) for track in fit]
        print(f"steady at {mph} mph, then gaining 0.5 mph/s from 36 s out: {spread(times)}")
        met &= min(times) >= 20
    return {"never under 20 s for a train that begins to gain just before its warning": met}


def showers(random, hours):
    """Rain takes 5 to 30 minutes to wet the ballast, which then takes 20 to 90 minutes to dry."""
    marks = [(0.0, random.choice((2, 100))), (60.0, None)]
    marks[1] = 60.0, marks[0][1]
    while marks[-1][0] < hours * 3600:
        wet = marks[-1][1] < 5
        ohms = random.choice((20, 100, 100) if wet else (2, 2, 4))
        marks.append((marks[-1][0] + 60 * (random.uniform(20, 90) if wet else random.uniform(5, 30)), ohms))
        marks.append((marks[-1][0] + 60 * random.uniform(1, 20), ohms))

    def ballast_ohm(time_s):
        while time_s > marks[1][0] and len(marks) > 2:
            del marks[0]
        (from_s, from_ohm), (to_s, to_ohm) = marks[:2]
        return from_ohm * (to_ohm / from_ohm) ** min(1, (time_s - from_s) / (to_s - from_s))

    return ballast_ohm


def weather(options):
    """Each frequency is on its longest approach or its shortest. A train comes at the end."""
    seed, hours = options.seed, 24 if options.full else 24 / len(LENGTHS)
    random, false, times = Random(seed), 0, []
    for index, (hertz, lengths) in enumerate(LENGTHS.items()):
        length_ft = max(lengths[0], SHORTEST_FT) if (index + seed) % 3 == 2 else lengths[1]
        track = Trackside(hertz, length_ft, resistance=random.choice((0.1, 0.2)), seed=seed + index)
        track.weather = showers(random, hours)
        track.scan_s = track.sample_s = 0.1 if options.full else 0.4
        false += len(track.run(hours * 3600).starts) + (not track.xr)
        times.append(track.warning_s(length_ft / 38))
    print(
        f"weather: {false} false warnings in {hours:.1f} h on each of 11 tracks; afterwards {spread(times)}"
    )
    return {
        "no false warning in 24 h of rain and drying": not false,
        "28 to 32 s for a train straight after it": min(times) >= 28 and max(times) <= 32,
    }


def cloudburst(options):
    """A train comes in rain that takes the ballast from 100 to 2 ohm in 5 minutes. Sampled every 250 ms."""
    times = []
    for seed in range(options.seed, options.seed + 20):
        track = Trackside(285, 2950, 100, scan_s=0.25, sample_s=0.25, seed=seed)
        track.weather = lambda t: 100 * 0.02 ** min(1, max(t - 25, 0) / 300)
        times.append(track.run(285).warning_s(70))
    print(f"cloudburst: {spread(times)}")
    return {"28 to 32 s in a cloudburst": min(times) >= 28 and max(times) <= 32}


def starting(options):
    """A train stands 2000 ft out as rain wets the ballast, and starts at 0.8 mph/s. Sampled every 250 ms."""
    times = []
    for seed in range(options.seed, options.seed + 20):
        track = Trackside(156, 3500, 20, scan_s=0.25, sample_s=0.25, seed=seed)
        track.weather = lambda t: 20 * 0.1 ** min(1, max(t - 75, 0) / 600)
        track.run(25).run(750, lambda t: train_at(2000 + 1500 * max(1 - t / 50, 0) ** 2))
        began_s = track.now_s
        times.append(track.run(20, lambda t: train_at(2000 - 0.6 * t * t)).starts[-1] - began_s)
    print(f"a start after rain is seen in: {spread(times)}")
    return {"a start after rain warns within 8 s": min(times) >= 0 and max(times) <= 8}


def cost(options):
    """The block's step as the scan calls it, for a new sample, from the first to past a train.

    Each step counts at the least of three runs, which leaves out what other processes cost it.
    """
    track, pairs = Trackside(seed=options.seed), []
    scan = track.scan
    track.scan = lambda pair, clear: (pairs.append((*pair, clear, True, False)), scan(pair, clear))
    track.run(60).warning_s(60, leaves=True)
    call = next(step for step in track.program.steps if isinstance(step, PythonCall))

    def timed():
        step, state = caller(call), ((),) * len(call.state)
        for index, inputs in enumerate(pairs):
            began_ns = time.perf_counter_ns()
            state = tuple(step(index * 100_000, inputs, state)[-len(state) :])
            yield (time.perf_counter_ns() - began_ns) / 1000

    costs_us = list(map(min, *[list(timed()) for _ in range(3)]))
    print(f"one step: median {median(costs_us):.0f} us, 99th percentile {percentile(costs_us, 99):.0f} us")
    return {"one estimator step costs under 200 us": percentile(costs_us, 99) < 200}


def main():
    parts = {
        part.__name__: part for part in (steady, gaining, opening_up, weather, cloudburst, starting, cost)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(parts)}; all if none")
    parser.add_argument("--full", action="store_true", help="takes about three quarters of an hour")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    verdict({target: met for part in options.parts or parts for target, met in parts[part](options).items()})


if __name__ == "__main__":
    main()
