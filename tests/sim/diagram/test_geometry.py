import random

import pytest

from tests.rail.random_plans import random_plan
from tests.sim.diagram.drawn import LAYOUTS, check_drawing, layout_at, with_random_hints
from wayside_sim.diagram.geometry.axis import along_the_line

SIGNALS_TOGETHER = """format: 2
tracks: {main: {from: W, to: E, length: 900m}}
equipment:
  - {signal: S1, at: 400m, toward: E}
  - {signal: A_SHUNT_SIGNAL_WITH_A_LONG_NAME, at: 400m, toward: E, shunt: true}
  - {distant: D3, at: 400m, toward: E}
  - {signal: S2, at: 400m, toward: W}
"""


def random_tangle(seed):
    """Format 1 lets any tracks meet: rings, ovals, double lines, and junctions with no switch."""
    rng = random.Random(seed)
    nodes, tracks, equipment = "abcdef"[: rng.randint(1, 6)], [], []
    for number in range(rng.randint(1, 6)):
        low, high, length = rng.choice(nodes), rng.choice(nodes), rng.choice([1, 60, 900])
        tracks.append(f"t{number}: {{from: {low}, to: {high}, length: {length}m}}")
        for more in range(rng.randrange(3)):
            ends = sorted(rng.choice([0, 0.3, 0.5, 1]) * length for _ in range(2))
            equipment.append(
                f"{{track_circuit: C{number}{more}, covers: t{number} {ends[0]}m to {ends[1]}m}}"
            )
    for number in range(rng.randrange(3)):
        places = (f"t{rng.randrange(len(tracks))} {at}m to {at}m" for at in rng.sample([0, 0.2, 0.7, 1], 2))
        equipment.append(f"{{road: R{number}, covers: [{', '.join(places)}]}}")
    return f"format: 1\ntracks: {{{', '.join(tracks)}}}\nequipment: [{', '.join(equipment)}]\n"


@pytest.mark.parametrize("path", sorted(LAYOUTS.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_shipped_layout_has_no_name_over_anything_and_no_bridge(path):
    assert "bridge" not in {each.kind for each in check_drawing(layout_at(path)).symbols}


@pytest.mark.parametrize("seed", range(12))
def test_no_name_lies_over_anything_in_a_random_plan_whatever_its_hints(write, seed):
    text = random_plan(seed, size=5)
    layout = layout_at(write("plan.yaml", text))
    check_drawing(layout)
    check_drawing(layout_at(write("hinted.yaml", with_random_hints(text, layout, seed))))


def test_any_tangle_of_tracks_is_drawn(write):
    for seed in range(40):
        check_drawing(layout_at(write(f"{seed}.yaml", random_tangle(seed))))


def test_signals_at_one_place_stand_one_behind_another_and_left_of_their_trains(write):
    geometry = check_drawing(layout_at(write("plan.yaml", SIGNALS_TOGETHER)))
    signals = {each.name: each for each in geometry.symbols}
    assert signals["D3"].x < signals["S1"].x == signals["S2"].x
    assert signals["S1"].box.bottom < signals["S1"].y < signals["S2"].box.top


def test_a_road_runs_straight_over_both_its_tracks():
    geometry = check_drawing(layout_at(LAYOUTS / "predictor_crossing.yaml"))
    (road,) = (each for each in geometry.symbols if each.kind == "road")
    for course in geometry.courses.values():
        middle = next(corner for corner in course if corner.at_m == 0)
        assert middle.x == road.x and road.box.top < middle.y < road.box.bottom


def test_circuits_that_overlap_are_bands_and_the_others_are_the_rails():
    overlapping = check_drawing(layout_at(LAYOUTS / "motion_crossing.yaml"))
    assert {each.name for each in overlapping.bands} == {"WT", "IT", "ET"}
    apart = check_drawing(layout_at(LAYOUTS / "stick_crossing.yaml"))
    assert [each.zone for each in apart.rails] == [None, "WT", "IT", "ET", None]
    assert [each.kind for each in apart.symbols].count("joint") == 4


def test_the_ruler_of_a_plot_runs_on_over_a_track_that_is_written_backward(write):
    text = "format: 2\ntracks: {a: {from: W, to: M, length: 900m}, b: {from: E, to: M, length: 100m}}"
    legs = {track.name: leg for track, leg in along_the_line(layout_at(write("plan.yaml", text))).items()}
    assert [legs["a"].path_m(0), legs["b"].path_m(100), legs["b"].path_m(0)] == [0, 900, 1000]
