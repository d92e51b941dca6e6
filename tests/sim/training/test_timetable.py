import pytest

from tests.sim.training.desk import Desk, story_of
from wayside.files.diagnostics import InputError
from wayside_sim.training.timetable import load_timetable


def arrivals(write, text):
    story = story_of("motion_crossing").scenario
    found = load_timetable(write("trains.yaml", f"format: 1\n{text}"), story).arrivals
    return [(each.name, each.journey.start, (each.due_us - story.form.settle_us) / 1e6) for each in found]


def test_repeats_and_times_of_day_are_written_out_in_order(write):
    text = """start: 23:55
trains:
  - {time: 23:56, train: UP, from: West, every: 4min, until: 0:04}
  - {time: 90s, from: east, to: west}
  - {time: 00:00:30, train: T1, from: east}
"""
    assert arrivals(write, text) == [
        ("UP_1", "west", 60),
        ("T2", "east", 90),
        ("UP_2", "west", 300),
        ("T1", "east", 330),
        ("UP_3", "west", 540),
    ]


def test_it_may_be_a_spreadsheet(write):
    write("day.csv", "Train;Time;From\r\nA1;8:01;west\r\nB2;08:02:30;east\r\n")
    text = "start: 08:00\ntables: {DAY: day.csv}\n"
    text += "trains:\n  - for DAY: [{train: $train, time: $time, from: $from}]"
    assert arrivals(write, text) == [("A1", "west", 60), ("B2", "east", 150)]


@pytest.mark.parametrize(
    ("entry", "why"),
    [
        ("time: 08:15, from: west", "needs the timetable's 'start'"),
        ("time: 8.15, from: west", "unit"),
        ("time: 25:00, from: west", "not a time of day"),
        ("time: 1s, from: north", "no train can run from north.*west to east"),
        ("time: 1s, from: west, to: west", "no train can run from west to west"),
        ("time: 1s, from: west, to: eats", "no node named eats"),
        ("time: 1s, from: west, every: 1min", "one of 'until' and 'times'"),
        ("time: 1s, from: west, times: 2", "has 'every'"),
        ("time: 9s, from: west, every: 1s, until: 2s", "before 'time'"),
        ("time: 1s, from: west, every: 1s, until: 24h", "1000 trains at most"),
        ("time: 1s, from: west, train: gates", "gates is taken"),
    ],
)
def test_a_wrong_entry_is_refused_at_its_line(write, entry, why):
    with pytest.raises(InputError, match=rf"(?s)trains.yaml:3:.*{why}"):
        arrivals(write, f"trains:\n  - {{{entry}}}")


def test_one_with_no_trains_is_refused(write):
    with pytest.raises(InputError, match="has no trains"):
        arrivals(write, "trains: []")


def test_trains_come_at_their_times_and_one_that_is_too_close_waits(write):
    text = "format: 1\ntrains: [{time: 10s, from: west}, {time: 20s, from: east}]"
    desk = Desk("stick_crossing", timetable=write("trains.yaml", text))
    assert desk.until(lambda: desk.plant.trains) == 10
    desk.until(lambda: desk.plant.find("T1").gone)
    assert 29 <= desk.until(lambda: desk.plant.trains) <= 31


def test_a_train_is_no_longer_than_the_storys_unless_it_says_so(bench, write):
    write("line.yaml", "format: 1\ntracks: {main: {from: west, to: east, length: 90m}}")
    story = story_of(
        bench("{train: A1, at: 50m, toward: east, length: 12m}", "expect: not X", top="layout: line.yaml")
    )
    trains = write(
        "trains.yaml", "format: 1\ntrains: [{time: 1s, from: west}, {time: 2s, from: west, length: 30m}]"
    )
    assert [each.length_m for each in load_timetable(trains, story.scenario).arrivals] == [12, 30]
