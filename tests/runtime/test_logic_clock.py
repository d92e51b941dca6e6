from wayside.runtime.logic_clock import LogicClock


def test_a_change_of_speed_changes_the_step_and_makes_no_jump():
    speeds = iter([10, 10, 10, 1, 1, 3])
    clock = LogicClock(lambda: next(speeds), 500)
    assert [clock.at(real_us) for real_us in range(500, 1000, 100)] == [0, 1000, 1100, 1200, 1500]
