import json
import shutil
import sqlite3
from contextlib import closing
from unittest.mock import patch

import pytest

from tests.control.rig import site_of
from tests.control.test_alarm_handling import LADDER, MAP, acknowledge, contacts, shelve
from tests.record.bench import Recorded, assert_replays, command, values
from wayside.record import notes
from wayside.record.alarm_history import AlarmFilter, AlarmSearch
from wayside.record.reading import open_record
from wayside.services.panel.alarm_reader import AlarmReader


@pytest.fixture
def recorded(write, tmp_path):
    return lambda ladder=LADDER, io_map=MAP: Recorded(site_of(write, ladder, io_map), tmp_path).started()


def history(folder, *words):
    done = command("alarms", folder, "--history", "--json", *words)
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def told(folder, *words):
    events = history(folder, *words)["events"][::-1]
    return [(each["name"], each["event"], each["by"], each["text"]) for each in events]


def test_it_tells_what_became_of_an_alarm_and_by_whom(recorded, tmp_path):
    rig = contacts(contacts(recorded(), "A"), "")
    acknowledge(rig, "PLAIN")
    rig.controller.alarms.shelve("PLAIN", 10**6, "B cleared: X acknowledged by bob", "ann from ::1")
    rig.cycle().controller.alarms.unshelve("PLAIN", "bob from 10.0.0.7")
    shelve(rig.cycle(), "PLAIN")
    rig.cycle().stop()
    assert told(tmp_path) == [
        ("PLAIN", "raised", "", "Plain"),
        ("PLAIN", "cleared", "", ""),
        ("PLAIN", "acknowledged", "ann", ""),
        ("PLAIN", "shelved", "ann from ::1", "for 1s: B cleared: X acknowledged by bob"),
        ("PLAIN", "unshelved", "bob from 10.0.0.7", "on request"),
        ("PLAIN", "shelved", "ann", "for 1s: in repair"),
        ("PLAIN", "unshelved", "", "the controller stops"),
    ]


def test_an_acknowledgement_of_all_by_scada_is_one_event_for_each_alarm(recorded, tmp_path):
    rig = contacts(recorded(LADDER + "assumptions: [{name: not both at once, holds: not (A and B)}]"), "AB")
    rig.controller.acknowledge()
    rig.cycle().mirror.note(notes.REQUEST, "SYS.ACKNOWLEDGE=true from 10.0.0.5")
    rig.stop()
    seen = {(name, by) for name, event, by, _ in told(tmp_path) if event == "acknowledged"}
    assert seen == {(name, "10.0.0.5") for name in ("PLAIN", "KEPT_1", "assumption not both at once")}


def test_it_filters_by_time_name_and_the_priority_of_that_time_and_counts(recorded, write, tmp_path):
    rig = recorded()
    for closed in "A", "", "A", "", "C":
        contacts(rig, closed)
    rig.reload(site_of(write, LADDER, MAP + "alarms: {PLAIN: {priority: high}}"))
    middle = rig.time
    contacts(rig, "A").stop()
    found = history(tmp_path, "--limit", 2)
    assert found["most_frequent"] == [{"name": "PLAIN", "raised": 3}, {"name": "KEPT_2", "raised": 1}]
    assert (len(found["events"]), found["total"], found["complete"]) == (2, 6, True)
    assert (
        told(tmp_path, "--priority", "high")
        == told(tmp_path, "--from", middle)
        == [("PLAIN", "raised", "", "Plain")]
    )
    assert [name for name, *_ in told(tmp_path, "--name", "kept*")] == ["KEPT_2"]


def five_segments(recorded):
    rig = recorded()
    for _ in range(4):
        acknowledge(contacts(contacts(rig, "B"), ""), "KEPT_1")  # which begins a segment
    rig.stop()


def test_a_command_with_no_start_says_where_it_stopped(recorded, tmp_path):
    five_segments(recorded)
    with patch("wayside.cli.commands.alarms._SEARCHING_S", -1):
        assert "the search stopped there" in command("alarms", tmp_path, "--history").stdout
        assert history(tmp_path, "--from", "1h")["complete"]


def test_a_search_that_ran_out_of_time_gets_further_each_time(recorded, tmp_path):
    five_segments(recorded)
    search = AlarmSearch()
    with open_record(tmp_path) as record:
        found = [search.history(record, AlarmFilter(), 100, lambda: True) for _ in range(5)]
        assert found[-1] == AlarmSearch().history(record, AlarmFilter(), 100, lambda: False)
    assert [each.complete for each in found] == [False] * 4 + [True]
    assert [each.most_frequent for each in found] == [[("KEPT_1", count)] for count in (1, 2, 3, 4, 4)]


def test_the_panel_pages_back_through_more_than_its_reader_can_keep(recorded, tmp_path):
    five_segments(recorded)
    with (
        patch("wayside.record.alarm_history._MAX_KEPT", 2),
        patch("wayside.services.panel.alarm_reader._SEARCHING_S", -1),
    ):
        reader, to_us, seen = AlarmReader(tmp_path), 1 << 62, set()
        for _ in range(10):
            found = reader.history("kept", "low", to_us, 10**9)
            seen.update((each["time_us"], each["event"]) for each in found["events"])
            to_us = to_us if found["goes_on"] else min(found["to_us"] - 1, found["from_us"])
    assert len(seen) == history(tmp_path)["total"] == 12


def test_delays_and_a_latch_that_is_dropped_alone_replay_exactly(recorded, tmp_path):
    rig = recorded(LADDER.replace("when: B,", "when: B, on_delay: 20ms, off_delay: 20ms,"))
    acknowledge(contacts(rig, "BC").cycle(3), "KEPT_1")
    acknowledge(contacts(rig, "").cycle(3), "KEPT_1").cycle(2).stop()
    assert_replays(tmp_path)
    assert (values(tmp_path, "KEPT_1")[-2:], values(tmp_path, "KEPT_2")[-1]) == (["1", "0"], "1")


def test_a_record_of_the_release_has_a_history(request, tmp_path):
    shutil.copy(request.config.rootpath / "tests/released/fixtures/stored/state/record.sqlite", tmp_path)
    assert [event for _, event, *_ in told(tmp_path, "--name", "SYS.FORCED.HORN")] == [
        "raised",
        "acknowledged",
        "cleared",
    ]
    assert ("HIGH", "acknowledged") in [each[:2] for each in told(tmp_path)]


def test_damage_is_named_and_the_rest_is_read(recorded, tmp_path):
    rig = acknowledge(contacts(contacts(recorded(), "B"), ""), "KEPT_1")  # which begins a second segment
    contacts(rig, "A").stop()
    with closing(sqlite3.connect(tmp_path / "record.sqlite")) as database, database:
        database.execute("UPDATE pages SET entries = x'00' WHERE stretch < (SELECT max(stretch) FROM pages)")
    done = command("alarms", tmp_path, "--history")
    assert (done.exit_code, "is damaged" in done.stderr) == (1, True)
    assert "PLAIN" in done.stdout and "KEPT_1  raised" not in done.stdout
