import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.sim.ground import S, add_train, changes, plant_of, spot
from wayside_sim.plant.train import Stock

JUNCTION = """format: 1
tracks:
  toe: {from: a, to: points, length: 200m}
  main: {from: points, to: b, length: 300m, start: 200m}
  branch: {from: points, to: c, length: 300m}
equipment:
  - {track_circuit: TOE, covers: toe 0m to 200m, pickup: 0s, drop: 0s}
  - {track_circuit: MAIN, covers: main 250m to 500m, pickup: 0s, drop: 0s}
  - {track_circuit: BRANCH, covers: branch 50m to 300m, pickup: 0s, drop: 0s}
"""
OVAL = """format: 1
tracks:
  oval: {from: a, to: a, length: 400m}
equipment:
  - {track_circuit: T, covers: 0m to 50m, pickup: 0s, drop: 0s}
"""


def down(plant):
    return lambda: [name for name, up in plant.wires.items() if not up]


def test_a_train_is_on_the_road_from_its_head_to_its_tail():
    plant = plant_of()
    add_train(plant, 1005, 20)
    assert changes(plant, lambda: plant.find("road").occupied, 100) == [(50, True), (55.5, False)]


def test_a_train_from_rest_gains_speed_and_then_keeps_it():
    plant = plant_of()
    train = add_train(plant, 505, 0)
    train.drive(10, -1)  # 20 s and 100 m to reach it
    assert changes(plant, lambda: plant.find("road").occupied, 61) == [(60, True)]


@settings(max_examples=60)
@given(st.floats(0, 30), st.floats(0.5, 40), st.floats(451, 2000))
def test_a_train_stops_where_it_is_told(from_m_s, top_m_s, distance_m):
    plant = plant_of()
    train = add_train(plant, 1000, from_m_s)
    train.drive(top_m_s, -1)
    train.stop_after(distance_m)
    plant.advance(10_000 * S)
    assert train.stopped
    assert train.end(-1, plant.now_us)[1] == pytest.approx(1000 - distance_m, abs=1e-3)


def test_a_train_brakes_to_a_stand_before_it_reverses():
    plant = plant_of()
    train = add_train(plant, 500, 10)
    train.drive(5, 1)
    plant.advance(10 * S)
    assert train.end_m(-1, 10 * S) == pytest.approx(450)
    plant.advance(30 * S)
    assert train.end_m(-1, 30 * S) == pytest.approx(450 + 25 + 50)


@pytest.mark.parametrize("via, taken", [((), "main"), (("branch",), "branch")])
def test_a_train_takes_its_route_at_a_junction_and_leaves_at_the_edge(write, via, taken):
    plant = plant_of(write("l.yaml", JUNCTION))
    train = add_train(plant, 100, 10, 1, "toe", stock=Stock(100, 1, 1, via))
    assert changes(plant, down(plant), 60) == [(15, ["toe", taken]), (20, [taken]), (50, [])]
    assert train.gone


def test_a_trailing_move_runs_on_to_the_toe_and_never_the_other_leg(write):
    plant = plant_of(write("l.yaml", JUNCTION))
    train = add_train(plant, 100, 10, -1, "branch")
    assert train.distance_m(spot(150, "toe")) == 150
    assert train.distance_m(spot(300, "main")) is None
    assert changes(plant, down(plant), 60) == [(10, ["toe", "branch"]), (15, ["toe"]), (40, [])]


def test_a_train_placed_across_a_joint_is_on_both_tracks(write):
    plant = plant_of(write("l.yaml", JUNCTION))
    add_train(plant, 60, 0, 1, "branch")
    assert down(plant)() == ["toe", "branch"]


def test_a_train_goes_round_an_oval(write):
    plant = plant_of(write("l.yaml", OVAL))
    add_train(plant, 300, 10, 1)
    assert changes(plant, down(plant), 70) == [(10, ["t"]), (25, []), (50, ["t"]), (65, [])]


def test_a_poor_shunt_is_the_same_for_the_same_seed_only():
    def flickers(seed):
        plant = plant_of(seed=seed)
        plant.fail(add_train(plant, 500, 0), "poor_shunt", 3 * S)
        return changes(plant, lambda: plant.wires["et"], 60)

    assert flickers(1) == flickers(1) != flickers(2)
