import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.sim.ground import S, add_train, changes, plant_of


def test_a_track_relay_is_slow_to_drop_and_slower_to_pick_up():
    plant = plant_of()
    add_train(plant, 1015, 20)
    assert changes(plant, lambda: plant.wires["it"], 100) == [(50.1, False), (57, True)]


@pytest.mark.parametrize("way", [1, -1])
def test_the_detector_drops_at_v_over_k_and_picks_up_behind_the_island(way):
    plant = plant_of()
    add_train(plant, -1000 * way, 10, way)
    assert changes(plant, lambda: plant.wires["m"], 200) == [(50.1, False), (111.5 + 1.5, True)]


def test_the_detector_sees_no_farther_than_its_reach():
    plant = plant_of()
    add_train(plant, 1200, 30)
    assert changes(plant, lambda: plant.wires["m"], 20) == [(10.1, False)]


def test_a_standing_train_hides_one_behind_it():
    plant = plant_of()
    add_train(plant, 200, 0)
    add_train(plant, 880, 20, name="T2")
    assert changes(plant, lambda: plant.wires["m"], 20) == []


@settings(max_examples=30)
@given(st.lists(st.tuples(st.integers(0, 25), st.sampled_from([1, -1]), st.integers(1, 40)), max_size=5))
def test_the_detectors_events_agree_with_sampling_its_rule(orders):
    plant = plant_of()
    train, lately = add_train(plant, 700, 15), []
    for speed_m_s, way, seconds in orders:
        train.drive(speed_m_s, way)
        for _ in range(seconds * 10):
            plant.advance(plant.now_us + S // 10)
            low_m, high_m = (train.end_m(side, plant.now_us) for side in (-1, 1))
            distance_m = low_m if train.phase.direction == -1 else -high_m
            seen = 0 < distance_m < 900 and train.speed_m_s(plant.now_us) > 0.02 * distance_m
            lately.append(not seen and not (low_m < 15 and high_m > -15))
            if lately[-17:] == [True] * 17 or lately[-3:] == [False] * 3:
                assert plant.wires["m"] == lately[-1]


@pytest.mark.parametrize(
    "part, fault, dropped",
    [
        ("M", "dead", {"m", "it", "et"}),
        ("M", "stuck_up", {"et"}),
        ("ET", "loss_of_shunt", {"m"}),
        ("WT", "broken_rail", {"m", "et", "wt"}),
        ("T1", "loss_of_shunt", set()),
    ],
)
def test_a_fault_shows_in_the_relays_until_it_is_repaired(part, fault, dropped):
    plant = plant_of()
    add_train(plant, 600, 20)
    plant.fail(plant.find(part), fault, lasts_us=5 * S)
    for until_s, expected in ((4, dropped), (9, {"m", "et"})):
        plant.advance(until_s * S)
        assert {name for name in ("et", "wt", "it", "m") if not plant.wires[name]} == expected


def test_with_no_power_the_lamps_burn_the_bell_rings_and_the_gates_are_down():
    plant = plant_of()
    lights = plant.find("lights")
    assert lights.left and lights.right and plant.find("bell").ringing and plant.wires["gates_down"]


def test_gates_take_time_and_turn_back_from_where_they_are():
    plant = plant_of()

    def contacts():
        return plant.wires["gates_up"], plant.wires["gates_down"]

    plant.command({"gates_raise": True})
    assert changes(plant, contacts, 10) == [(0, (False, False)), (6, (True, False))]
    plant.command({"gates_raise": False})
    plant.advance(14 * S)
    plant.command({"gates_raise": True})
    assert changes(plant, contacts, 20) == [(17, (True, False))]


def test_the_end_of_a_timed_fault_does_not_end_a_later_one():
    plant = plant_of()
    plant.fail(plant.find("ET"), "broken_rail", lasts_us=5 * S)
    plant.fail(plant.find("ET"), "broken_rail", lasts_us=9 * S)
    assert changes(plant, lambda: plant.wires["et"], 20) == [(0.1, False), (9.5, True)]
