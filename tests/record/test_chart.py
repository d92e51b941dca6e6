"""Charts against what the controller really held, from the segments and from their summaries."""

import random
from bisect import bisect_right
from types import SimpleNamespace
from unittest.mock import patch

import pytest

from tests.control.rig import SCAN_US, site_of
from tests.record.bench import EPOCH_US, Recorded
from tests.record.charts import charted, summarised
from tests.record.files import as_format_1, copy_record, query, sql
from tests.record.sites import LADDER, MAP, pulse, recorded, set_level
from wayside.record import encoder, summaries
from wayside.record.pieces import (
    DAMAGED,
    FORCED,
    NO_RECORD,
    NOT_READ,
    NOT_RUNNING,
    NOT_VALID,
    RAMP,
    THINNED,
    steady,
    thinned,
)
from wayside.record.playback import Playback
from wayside.record.reading import Window, open_record
from wayside.record.sections import clock_steps
from wayside.record.summarising import update_summaries

NAMES = ["A", "LEVEL", "Q", "BLIP", "COUNT", "T.ET", "HOURS.ET"]
COARSE_US = 320_000


@pytest.fixture(autouse=True)
def short_steps(monkeypatch):
    """In proportion to the short segments of these records."""
    monkeypatch.setattr(summaries, "STEPS_US", (40_000, COARSE_US, 2_560_000))


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    """Random inputs, forces and losses over two runs. `seen` has each scan's values and marks."""
    folder, dice, seen = tmp_path_factory.mktemp("story"), random.Random(2), {}

    def write(name, text):
        (folder / name).write_text(text)
        return folder / name

    def play(rig, scans):
        for _ in range(scans):
            for address, chance in ((0, 0.2), (1, 0.01)):
                if dice.random() < chance:
                    rig.cells["d", "discrete_input", address] ^= 1
            set_level(rig, dice.choice([20, 21, 22] * 50 + [900, 1]))
            if dice.random() < 0.01:
                rig.failing ^= {"d"}
            if dice.random() < 0.01:
                name, value = dice.choice([("A", "true"), ("Q", "true"), ("LEVEL", "77")])
                rig.controller.force({name: value}, 100_000)
            rig.cycle()
            signals = {name: rig.mirror.read(name) for name in NAMES}
            seen[rig.mirror.time_us] = {
                name: (rig[name], 0 if each.valid else NOT_VALID)
                if each.forced is None
                else (each.forced, FORCED)
                for name, each in signals.items()
            }

    with patch.object(encoder, "_SEGMENT_US", 1_000_000):
        play(rig := recorded(write, folder), 900)
        rig.kill_services()
        play(rig := recorded(write, folder, epoch_us=EPOCH_US + 20 * 10**6), 600)
        rig.cycle().stop()
    return SimpleNamespace(folder=folder, seen=seen, window=Window(min(seen), max(seen)))


@pytest.fixture
def folder(story, tmp_path):
    return copy_record(story.folder, tmp_path / "state")


def piece_at(pieces, time_us):
    return pieces[bisect_right(pieces, time_us, key=lambda each: each.time_us) - 1]


def assert_true_to(seen, traces, window):
    """Each scan is in its piece, and each piece's extremes are values that some scan had."""
    for name, pieces in traces.items():
        for time_us in filter(window.holds, seen):
            (value, marks), piece = seen[time_us][name], piece_at(pieces, time_us)
            if piece.marks & THINNED:
                assert piece.least <= value <= piece.most and piece.marks & marks == marks
            else:
                grown_us = time_us - piece.time_us if piece.marks & RAMP else 0
                assert (piece.first + grown_us, piece.marks & ~RAMP) == (value, marks), (name, time_us)
        had = {each[name][0] for each in seen.values()} | {None}
        assert {value for each in pieces[1:-1] for value in (each.least, each.most)} <= had


def test_every_scan_is_in_the_chart_with_its_marks_wherever_the_window_is_cut(story):
    dice = random.Random(1)
    cuts = [Window(*sorted(each + 3 for each in dice.sample(list(story.seen), 2))) for _ in range(5)]
    for window in [story.window, *cuts]:
        traces = charted(story.folder, NAMES, window).traces
        assert_true_to(story.seen, traces, window)
        assert not any(each.marks & THINNED for pieces in traces.values() for each in pieces)
    whole = charted(story.folder, NAMES, story.window).traces
    assert len({each.time_us for each in whole["LEVEL"]}) == len(whole["LEVEL"])
    assert {each.marks for each in whole["A"]} == {0, NOT_VALID, FORCED, NO_RECORD, NOT_RUNNING}
    assert piece_at(whole["A"], EPOCH_US + 15 * 10**6)[1:3] == (None, NO_RECORD)
    assert len(whole["T.ET"]) < 100 and any(each.marks & RAMP for each in whole["T.ET"])


@pytest.mark.parametrize("kind", [lambda folder: folder, as_format_1])
def test_summaries_lose_no_spike_and_spare_all_segments_but_the_newest(story, folder, kind):
    update_summaries(kind(folder), 10**9)
    for step_us in (30_000, COARSE_US, 3_000_000):
        chart = charted(folder, NAMES, story.window, step_us)
        assert_true_to(story.seen, chart.traces, story.window)
        assert chart.is_finished and not chart.lacks_summaries
        steps = (story.window.to_us - story.window.from_us) // step_us
        assert all(len(pieces) <= 2 * (steps + 2) for pieces in chart.traces.values())
    ((newest_us,),) = query(folder, "SELECT max(begin_us) FROM stretches")
    closed = Window(story.window.from_us, newest_us - 1)
    chart = charted(folder, NAMES, closed, COARSE_US, out_of_time=lambda: True)
    assert chart.is_finished
    assert_true_to(story.seen, chart.traces, closed)


def test_what_is_neither_summarised_nor_read_in_time_is_marked_so(story):
    chart = charted(story.folder, ["A"], story.window, COARSE_US, out_of_time=lambda: True)
    assert chart.lacks_summaries and not chart.is_finished
    assert [each[1:3] for each in chart.traces["A"]] == [
        (None, NOT_READ),
        (None, NO_RECORD),
        (None, NOT_READ),
    ]


def test_the_summaries_of_another_record_are_not_used_and_are_replaced(story, folder, write, tmp_path):
    with patch.object(encoder, "_SEGMENT_US", 100_000):
        pulse(rig := recorded(write, tmp_path), 20)
        rig.stop()
    update_summaries(tmp_path, 10**9)
    (tmp_path / summaries.FILE).rename(folder / summaries.FILE)
    for is_replaced in (False, True):
        chart = charted(folder, NAMES, story.window, COARSE_US)
        assert_true_to(story.seen, chart.traces, story.window)
        assert chart.lacks_summaries != is_replaced
        update_summaries(folder, 10**9)
    assert summarised(folder) == [number for (number,) in query(folder, "SELECT number FROM stretches")][:-1]


def test_damaged_summaries_never_give_a_wrong_chart_and_are_made_again(story, folder):
    update_summaries(folder, 10**9)
    path, dice = folder / summaries.FILE, random.Random(1)
    sound = path.read_bytes()
    spoiled = [b"", b"no database" * 99, sound[:60] + (99).to_bytes(4) + sound[64:], sound[: len(sound) // 2]]
    for at in dice.sample(range(0, len(sound), 512), 4):
        spoiled.append(sound[:at] + dice.randbytes(512) + sound[at + 512 :])
    for data in spoiled:
        summaries.throw_away(folder)
        path.write_bytes(data)
        assert_true_to(story.seen, charted(folder, NAMES[:2], story.window, COARSE_US).traces, story.window)
        update_summaries(folder, 10**9)
        assert not charted(folder, NAMES[:2], story.window, COARSE_US).lacks_summaries


def test_summaries_keep_to_their_size_with_the_newest(folder):
    update_summaries(folder, 10**9)
    every = summarised(folder)
    half_bytes = (folder / summaries.FILE).stat().st_size - 10_000
    for _ in ("made smaller", "made anew"):
        update_summaries(folder, 2 * half_bytes)
        kept = summarised(folder)
        assert 0 < len(kept) < len(every) and kept == every[-len(kept) :]
        assert (folder / summaries.FILE).stat().st_size <= half_bytes
        summaries.throw_away(folder)


def test_a_damaged_segment_is_marked_and_the_rest_is_summarised(story, folder):
    ((begin_us,),) = query(folder, "SELECT begin_us FROM stretches WHERE number = 5")
    sql(folder, "DELETE FROM pages WHERE stretch = 5")
    update_summaries(folder, 10**9)
    assert summarised(folder)[3:5] == [4, 6]
    pieces = charted(folder, ["A"], story.window, COARSE_US).traces["A"]
    assert piece_at(pieces, begin_us + 500_000)[1:3] == (None, DAMAGED)


def test_a_lone_pulse_keeps_its_times_however_coarse_the_chart():
    pieces = [steady(0, False), steady(5000, True), steady(5001, False)]
    assert thinned(pieces, 10_000, 1000) == pieces


def test_a_fault_and_a_stall_are_gaps_and_the_value_that_faulted_is_kept(write, tmp_path):
    rig = Recorded(site_of(write, LADDER, MAP.replace("1s", "1min") + "watchdog: 1min"), tmp_path).started()
    stalled_us = rig.cycle(3).mirror.time_us
    rig.miss(500)
    set_level(rig.cycle(3), 13)
    rig.cycle(5).stop()
    pieces = charted(tmp_path, ["LEVEL"], Window(stalled_us, rig.mirror.time_us)).traces["LEVEL"]
    assert [each[1:3] for each in pieces] == [
        (0, 0),
        (None, NOT_RUNNING),
        (0, 0),
        (13, 0),
        (None, NOT_RUNNING),
    ]
    assert pieces[2].time_us - stalled_us == 501 * SCAN_US


def test_a_clock_set_forward_leaves_a_gap_and_one_set_back_shows_the_later_pass(write, tmp_path):
    rig = recorded(write, tmp_path)
    for level, step_us in ((1, 5 * 10**6), (2, -5_500_000), (3, 0)):
        set_level(rig, level)
        rig.cycle(100).epoch_us += step_us
        rig.cycle()
    rig.stop()
    window = Window(EPOCH_US + 500_000, EPOCH_US + 7 * 10**6)
    pieces = charted(tmp_path, ["LEVEL"], window).traces["LEVEL"]
    assert [each.first for each in pieces if each.marks != NOT_RUNNING] == [1, None, 2, 3, None, 1, 2]
    with open_record(tmp_path, near=window) as record:
        assert [by_us for _, by_us in clock_steps(record, window)] == [5 * 10**6, -5_500_000]


def test_playback_gives_each_scan_in_any_order_and_nothing_in_a_gap(story):
    playback, times = Playback(story.folder), list(story.seen)
    for time_us in [*times[::7], *random.Random(1).sample(times, 20)]:
        program, snapshot = playback.at(time_us + 1)
        for name in ("LEVEL", "T.ET"):
            assert snapshot.image[program.signal(name).index] == story.seen[time_us][name][0]
    assert playback.at(EPOCH_US + 15 * 10**6) is None


@pytest.mark.parametrize("name", ["Q", "COUNT"])
def test_playback_steps_to_each_change_in_both_directions(story, folder, name):
    update_summaries(folder, 10**9)
    playback, window = Playback(folder), Window(EPOCH_US + 8 * 10**6, EPOCH_US + 21 * 10**6)
    changes = [each.time_us for each in charted(folder, [name], window).traces[name]][1:]
    assert [playback.next_change([name], each) for each in changes[:-1]] == changes[1:]
    assert [playback.next_change([name], each, backwards=True) for each in changes[1:]] == changes[:-1]
    assert playback.next_change([name], playback.span().to_us) is None


def test_playback_goes_on_in_the_later_pass_where_the_clock_was_set_back(write, tmp_path):
    set_level(rig := recorded(write, tmp_path), 1)
    rig.cycle(200).epoch_us -= 10**6
    set_level(rig, 2)
    rig.cycle(200).stop()
    playback = Playback(tmp_path)
    moments = [playback.at(EPOCH_US + each * 10**5) for each in (5, 15, 25)]
    assert [snapshot.image[program.signal("LEVEL").index] for program, snapshot in moments] == [1, 2, 2]
