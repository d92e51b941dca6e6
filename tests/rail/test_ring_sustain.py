"""The worst-case train for each row of the ring-sustain table. Speeds are in km/h, and rates in km/h/s."""

from math import sqrt

import pytest

from tests.sim.ground import CROSSING, ON_CROSSING, ROOT, load
from wayside.rail.ring_sustain import size
from wayside_sim.trials.lockstep import run_lockstep

LADDER = ROOT / "ladder/motion_crossing.yaml"
TRAINS = [(32, 1.6, 3.2), (32, 0.8, 1.6), (16, 1.6, 3.2), (48, 2, 4)]
# What the formula assumes. The site's slow relay and gates bridge 7.5 s, and would hide a short setting.
IDEAL = """format: 1
tracks: {main: {from: west, to: east, start: -2000m, length: 4000m}}
equipment:
  - {road: road, covers: -0.01m to 0.01m}
  - {track_circuit: WT, covers: -1600m to 15m}
  - {track_circuit: IT, covers: -15m to 15m}
  - {track_circuit: ET, covers: -15m to 1600m}
  - {motion_detector: M, at: 0m, island: IT, threshold: 0.02/s, reach: 1600m, pickup: 0s, drop: 0s}
  - {lights: lights, guards: road, left_off: LAMP_L_OFF, right_off: LAMP_R_OFF}
  - {gates: gates, guards: road, raise: GATES_RAISE, up: GATES_UP, down: GATES_DOWN, rise_time: 10ms}
"""


def warning_s(write, layout, start_m, train, k, setting_s):
    """It brakes as soon as it is seen, runs on unseen at its least speed, and speeds up once seen again."""
    least, gain, brake = train
    top = max(least / 3.6, brake / 3.6 / k - sqrt(brake / 3.6) / 4)
    steps = f"""
  - {{fault: aged, on: M, value: {k}/s}}
  - {{train: T, at: {start_m}m, toward: west, speed: {top}m/s,
     acceleration: {gain}km/h/s, braking: {brake}km/h/s}}
  - until: not M
  - {{drive: T, speed: {least}km/h}}
  - until: M or road.occupied
  - until: not M
  - {{drive: T, speed: 200km/h}}
  - until: road.occupied
"""
    head = ON_CROSSING.replace(str(CROSSING), str(layout))
    if layout != CROSSING:  # the site's doubt of a short first motion would hide a short setting too
        trusting = write("ladder.yaml", LADDER.read_text().replace("T_FIRST: 15s", "T_FIRST: 0s"))
        head = head.replace(str(LADDER), str(trusting))
    path = write("worst.yaml", f"{head}settle: 20s\nsteps:{steps}")
    return run_lockstep(load(path, RING_SUSTAIN=f"{setting_s:.3f}s")).measures["warning_time"]


@pytest.mark.parametrize("train", TRAINS, ids=str)
def test_the_computed_setting_is_enough_and_four_fifths_of_it_is_not(write, train):
    sizing, layout = size(*(each / 3.6 for each in train), 20), write("ideal.yaml", IDEAL)

    def warning(share_of_k, share_of_setting):
        k, setting_s = sizing.critical_k_per_s * share_of_k, sizing.sustain_s * share_of_setting
        return warning_s(write, layout, 1650, train, k, setting_s)

    assert min(warning(share, 1) for share in (0.99, 1.005, 1.1)) >= 20
    assert warning(1.005, 0.8) < 20


def test_the_shipped_site_gives_its_worst_case_train_20_s_on_either_side_of_the_critical_k(write):
    ks = [share / 30 for share in (0.96, 0.98, 1, 1.1)]
    assert min(warning_s(write, CROSSING, 1100, TRAINS[0], k, 40) for k in ks) >= 20
    assert warning_s(write, CROSSING, 1100, TRAINS[0], 1 / 30, 0) < 20
