"""The estimator in its circuit, against the plant's rails."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.bench import wayside
from tests.rail.predictor.trackside import LENGTHS, MPH, PREDICTOR, Trackside
from wayside.files.diagnostics import Report
from wayside.site.load import load_program


def quick(*settings, **more):
    """Calibrated, at a scan that keeps the test short."""
    track = Trackside(*settings, **{"scan_s": 0.25, "sample_s": 0.25, **more}).run(25)
    assert track.xr
    return track


def standing(at_ft):
    return lambda t: [(at_ft, at_ft + 500)]


def braking_to(track, at_ft, seconds=50):
    way_ft = track.length_ft - at_ft
    return track.run(seconds, lambda t: standing(at_ft + way_ft * (1 - t / seconds) ** 2)(t))


@pytest.mark.parametrize("hertz", LENGTHS)
def test_the_fastest_train_on_the_longest_wettest_approach_gets_thirty_seconds(hertz):
    length_ft = LENGTHS[hertz][1]
    assert 28 <= Trackside(hertz, length_ft, 2, shunt_ohm=0.06).run(21).warning_s(length_ft / 38) <= 32


@pytest.mark.parametrize(
    "changes",
    [
        {"ballast_ohm": 100, "resistance": 0.1},
        {"bidirectional": False},
        {"end_shows": False, "shunt_ohm": 0.06},
        {"scan_s": 0.01, "sample_s": 0.01},
        {"scan_s": 0.03, "sample_s": 0.03},
        {"scan_s": 0.03, "sample_s": 0.5},
        {"scan_s": 0.07, "sample_s": 0.5},
        {"millihenries": 0.49},
        {"shunt_ohm": 0, "termination_ohm": 0},
    ],
    ids=str,
)
def test_a_train_gets_one_warning_that_ends_behind_it_with_no_alarm(changes):
    track = quick(211, 2500, **changes)
    assert 28 <= track.warning_s(55, leaves=True) <= 32
    assert len(track.starts) == 1
    assert 0 < track.ends[-1] - (25 + 3060 / 55) < 1
    assert not (track["TRAIN"] or track["LOST_SHUNT"])
    assert track["EZ"] == pytest.approx(100, abs=1)


def test_a_slow_train_far_out_on_wet_track_is_not_taken_for_one_that_stood():
    assert 28 <= quick(86, 5350, 2).warning_s(10 * MPH) <= 32


def test_acceleration_is_allowed_for():
    assert quick(156, 3500).warning_s(15 * MPH, 0.5 * MPH) > 27


def test_it_warns_until_it_has_had_twenty_seconds_of_empty_track():
    assert Trackside().run(21).ends == [pytest.approx(20, abs=0.2)]


@pytest.mark.parametrize("trains", [standing(1000), lambda t: standing(3400 - 30 * t)(t)])
def test_a_train_at_the_start_is_not_calibrated_on(trains):
    track = Trackside(scan_s=0.25, sample_s=0.25).run(60, trains)
    assert not track.ends
    assert track.run(25).xr


def missed(*values, by):
    """A case that misses its target, as docs/predictor.md says. It fails once the target is met."""
    return pytest.param(*values, marks=pytest.mark.xfail(reason=by, strict=True, raises=AssertionError))


@pytest.mark.parametrize(
    "start, end, sample_s", [(100, 2, 0.1), (2, 100, 0.25), missed(100, 2, 0.25, by="it gets 32.04 s")]
)
def test_a_change_of_weather_gives_no_warning_and_spoils_none(start, end, sample_s):
    track = quick(285, 2950, start)
    track.weather = lambda t: start * (end / start) ** min(1, (t - 25) / 300)
    assert not track.run(260).starts
    track.scan_s = track.sample_s = sample_s
    assert 28 <= track.warning_s(70, leaves=True) <= 32
    assert track.xr and not track["TRAIN"]


@pytest.mark.parametrize("seen_s", [8.5, missed(8, by="its start is seen after 8.25 s")])
def test_a_train_that_stands_through_rain_is_never_learned_as_weather(seen_s):
    track = braking_to(quick(156, 3500, 20), 2000)
    track.weather = lambda t: 20 * 0.1 ** min(1, (t - 75) / 600)
    track.run(700, standing(2000))
    assert track.xr and track["TRAIN"]
    assert track["DISTANCE"] == pytest.approx(2000, rel=0.1)
    assert not track.run(seen_s, lambda t: standing(2000 - 0.6 * t * t)(t)).xr


@pytest.mark.parametrize("hertz, ballast_ohm", [(86, 2), (86, 100), (970, 2), (970, 100)])
@pytest.mark.parametrize("share", [0.02, 0.5, 0.95])
def test_a_broken_rail_warns_until_it_is_mended(hertz, ballast_ohm, share):
    track = quick(hertz, LENGTHS[hertz][1], ballast_ohm, scan_s=0.5, sample_s=0.5)
    track.break_ft = share * track.length_ft
    assert track.run(90)["BAD_READING"]
    assert (track.starts, track.ends[1:]) == ([25], [])
    track.break_ft = None
    assert track.run(15).xr


def test_a_vanished_train_holds_the_warning_for_the_loss_of_shunt_time():
    track = quick().run(20, lambda t: standing(3500 - 80 * t)(t)).run(70)
    assert len(track.starts) == 1
    assert track.ends[-1] == pytest.approx(45 + 60, abs=0.5)


@pytest.mark.parametrize("seed", range(6))
def test_a_train_that_vanishes_on_the_island_or_as_it_stands_holds_the_warning_whatever_the_noise(seed):
    track = quick(86, 4400, 10, scan_s=0.5, sample_s=0.5, seed=seed)
    braking_to(track, 500 if seed % 2 else -20).run(25, standing(500 if seed % 2 else -20))
    assert not track.run(1).xr and track["LOST_SHUNT"]


@pytest.mark.parametrize("ballast_ohm, after_s, fade_s", [(2, 10, 12), (2, 42, 10), (50, 25, 5)])
def test_a_shunt_that_fades_away_holds_the_warning_too(ballast_ohm, after_s, fade_s):
    track = quick(156, 3500, ballast_ohm).run(after_s, lambda t: standing(3500 - 50 * t)(t))
    for step in range(4 * fade_s):
        track.shunt_ohm *= 1000 ** (0.25 / fade_s)
        track.run(0.25, standing(3500 - 50 * (after_s + step / 4)))
    track.run(69 - after_s - fade_s)  # it is now at the island
    assert not track.xr and track.now_s - track.starts[-1] > 28


@pytest.mark.parametrize("stuck", [0, 1])
def test_one_part_that_sticks_while_a_train_moves_the_other_is_a_bad_reading(stuck):
    track = quick(86, 5350, 2)
    scan, held = track.scan, track.pair
    track.scan = lambda pair, clear: scan((held[0], pair[1]) if stuck == 0 else (pair[0], held[1]), clear)
    assert track.warning_s(75) > 30 and track["LOST_SHUNT"] + track["BAD_READING"]


def test_a_train_that_stands_within_a_creep_of_the_island_holds_the_warning():
    near, far = (braking_to(quick(970, 1500), at_ft).run(30, standing(at_ft)) for at_ft in (75, 110))
    assert far.xr and not near.xr


def test_a_crawling_train_that_opens_up_still_gets_nearly_twenty_seconds():
    assert quick(970, 500).warning_s(4 * MPH, 0.5 * MPH, from_ft=260) > 18


def test_two_seconds_of_one_pair_is_a_frozen_input():
    track = quick()
    for _ in range(12):
        track.scan(track.pair)
    assert track.starts == [27] and track["NO_READING"]


@pytest.mark.parametrize(
    "pair", [(0.0, 0.0), (-0.2, 0.5), (0.2, -0.5), (1e308, 1e308), (5.0, 0.1), (1e-300, 0.0)]
)
def test_an_absurd_impedance_warns_and_raises_an_alarm_and_is_not_learned(pair):
    track = quick()
    track.scan(pair)
    assert not track.xr and track["BAD_READING"]
    assert 28 <= track.run(15).warning_s(80) <= 32


NUMBERS = st.floats(allow_nan=False, allow_infinity=False) | st.floats(0, 2)


@settings(max_examples=60)
@example(False, [(0.0, 0.0, False, 1), (0.0, 1.0, False, 1), (0.0, 1e-185, False, 1)])
@given(st.booleans(), st.lists(st.tuples(NUMBERS, NUMBERS, st.booleans(), st.integers(1, 15)), max_size=12))
def test_no_run_of_readings_faults_the_controller(calibrated, readings):
    track = quick(scan_s=1, sample_s=1) if calibrated else Trackside(scan_s=1)
    for resistance, reactance, clear, repeats in readings:
        for each in range(repeats):
            track.scan((resistance * (1 - each * 1e-9), reactance), clear)
            assert clear or not track.xr


def test_a_stored_calibration_frees_the_road_at_once_though_the_weather_has_changed():
    track = quick(156, 3500, 20)
    track.restart(track.retained())
    track.ballast_ohm = 3
    assert track.run(1).xr
    assert 28 <= track.run(10).warning_s(80) <= 32


@pytest.mark.parametrize("other", [{"length_ft": 3400}, {"hertz": 150}, {"bidirectional": False}], ids=str)
def test_a_calibration_for_other_settings_is_not_used_after_a_restart_or_an_online_change(other):
    old, restarted, changed = quick(), Trackside(**other), Trackside(**other)
    restarted.restart(old.retained())
    changed.engine.carry_over(old.engine)
    changed.now_s = 30.0
    assert restarted.run(21).ends == [pytest.approx(20, abs=0.2)]
    assert changed.run(21).ends == [pytest.approx(50, abs=0.2)]


@pytest.mark.parametrize("rest", [(), (0.0, 0.0, 0.0, 0.0), (1.0,) * 4, (7e-5, 4.9e-4, 1e9, 0.001)], ids=str)
def test_a_stored_calibration_that_makes_no_sense_is_not_used(rest):
    track = quick()
    stored = {key: value for key, value in track.retained().items() if isinstance(value, tuple)}
    track.restart({key: (*value[:4], *rest) for key, value in stored.items()})
    assert track.run(21).ends == [pytest.approx(45, abs=0.3)]


def test_an_online_change_of_other_logic_loses_nothing_of_a_train():
    track = quick().run(8, lambda t: standing(3500 - 60 * t)(t))
    old = track.engine
    track.restart({})
    track.engine.carry_over(old)
    track.xr = True
    track.run(40, lambda t: standing(3020 - 60 * t)(t))
    assert track.starts == [pytest.approx(25 + 3440 / 60 - 30, abs=1.5)]


def test_a_restored_engine_repeats_itself_exactly():
    track = quick().run(8, lambda t: standing(3500 - 60 * t)(t))
    saved, seen = track.engine.save(), []
    for _ in range(2):
        track.engine.restore(saved)
        track.now_s = 33.0
        for step in range(8):
            reading = track.impedance(standing(3020 - 15 * step)(0))
            track.scan((reading.real, reading.imag))
        seen.append(track.engine.save())
    assert seen[0] == seen[1] != saved


@pytest.mark.parametrize(
    "changes, words",
    [
        ({}, None),
        ({"FREQUENCY": "970Hz"}, "at 970 Hz it is 400 ft at least"),
        ({"BALLAST": "2ohm", "APPROACH": "4000ft"}, "outside the frequency table"),
        ({"APPROACH": "590ft", "LINE_SPEED": "10mph"}, "outside the frequency table"),
        ({"FREQUENCY": "60Hz"}, "from 86 to 970 Hz"),
        ({"WARNING": "35s"}, "too short for the line speed"),
    ],
)
def test_an_unfit_approach_gets_one_warning(changes, words):
    load_program(PREDICTOR, None, changes, report := Report())
    assert [words in str(each) for each in report.diagnostics] == ([True] if words else [])


def test_trace_gives_the_two_outputs_and_a_reading_that_is_not_valid_warns(write):
    track, rows = Trackside(), ["time,Z_RE,Z_IM,IT"]
    for step in range(215):
        rows.append(f"{step / 10},{track.run(0.1).pair[0]},{track.pair[1]},1")
    lines = wayside("trace", PREDICTOR, write("z.csv", "\n".join([*rows, "21.5,0?,0?,1"]))).stdout.split()
    assert lines[0] == "time,XR,EZ"
    assert [line.split(",")[1] for line in lines[-2:]] == ["1", "0"]
