import sqlite3
import time

import pytest

from tests.record.bench import EPOCH_US, assert_replays, command, events, values
from tests.record.sites import LADDER, pulse, recorded, set_level
from wayside.record.program_snapshot import unpacked
from wayside.record.times import format_time, parse_time

CROSSING = "record: {crossings: {'=Main St': {relay: Q, island: B, least: 2s}}}"


def test_a_pulse_of_one_scan_is_listed_with_its_scans_time(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.contact("d", 0, 1)
    up, down = rig.cycle().time, rig.cycle().time
    rig.cycle(5).stop()
    assert command("events", tmp_path).stdout.startswith("time,signal,value\n")
    rows = [tuple(row.values()) for row in events(tmp_path, "--signal", "bl?p", "--from", up)]
    assert rows == [(up, "BLIP", "1"), (down, "BLIP", "0")]
    assert values(tmp_path, "BLIP", "--to", up) == ["0", "1"]


def test_what_befell_the_controller_is_listed_in_words(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.controller.force({"Q": "true"}, 30_000)
    rig.cycle(5).failing.add("d")
    rig.cycle(2).failing.clear()
    rig.cycle(3).controller.set_retained({"COUNT": 7})
    set_level(rig.cycle(), 13)
    rig.cycle(2).stop()
    assert values(tmp_path, "SYS.FORCE") == [
        "Q forced to true for 30ms",
        "Q no longer forced: its time was up",
    ]
    assert values(tmp_path, "SYS.LINK") == ["d is healthy", "d is not healthy", "d is healthy"]
    assert values(tmp_path, "A") == ["0", "0?", "0"]
    assert values(tmp_path, "SYS.RETAIN") == ["COUNT set by hand"]
    assert values(tmp_path, "SYS.LOGIC")[0].startswith(f"checksum {rig.site.checksum}, from ")
    starting, running, fault, stopped = values(tmp_path, "SYS.CONTROLLER")
    assert (starting, running, stopped) == (
        "starting: outputs are safe",
        "running",
        "stopped: outputs are safe",
    )
    assert "fault in RATIO: division by zero" in fault
    assert values(tmp_path, "LEVEL")[-1] == "13.0"
    assert values(tmp_path, "SYS.GAP") == []


def test_quiet_scans_and_running_times_take_no_room(write, tmp_path):
    rig = recorded(write, tmp_path, LADDER.replace(" and SYS.HEARTBEAT", ""))
    rig.contact("d", 0, 1)
    rig.cycle(2000).contact("d", 0, 0)
    rig.cycle(2000).stop()
    database = sqlite3.connect(tmp_path / "record.sqlite")
    assert sum(len(unpacked(data)) for (data,) in database.execute("SELECT entries FROM pages")) < 20
    database.close()
    assert values(tmp_path, "HOURS.ET") == ["0", "0.01", "20"]
    assert assert_replays(tmp_path) == 4001


def trains(folder, *words):
    done = command("events", folder, *words)
    return done.exit_code, [line.split(",", 1)[1] for line in done.stdout.splitlines()[1:]]


def test_each_trains_warning_time_is_listed_and_a_short_one_marked(write, tmp_path):
    rig = recorded(write, tmp_path, LADDER.replace("A and not B", "A and B"), CROSSING)

    def train(warning_scans):
        for approach, island, scans in ((1, 1, 10), (0, 1, warning_scans), (0, 0, 10), (1, 1, 10)):
            rig.contact("d", 0, approach)
            rig.contact("d", 1, island)
            rig.cycle(scans)

    train(200)
    first = rig.time
    train(199)
    train(0)
    rig.failing.add("d")
    rig.cycle(5).failing.clear()
    rig.controller.force({"Q": "true"}, 10**7)
    train(300)
    rig.stop()
    told = ["2,ok", "1.99,SHORT", "0,NO WARNING", "0,NO WARNING"]
    assert trains(tmp_path, "--trains") == (1, [f"'=Main St,{each}" for each in told])
    assert trains(tmp_path, "--crossing", "q,b,1s", "--to", first) == (0, ["q,2,ok"])


def test_a_warning_whose_start_was_not_seen_is_not_called_short(write, tmp_path):
    rig = recorded(write, tmp_path, more=CROSSING)
    pulse(rig, address=1)
    rig.stop()
    assert trains(tmp_path, "--trains") == (0, ["'=Main St,0.11,unknown"])


def test_users_text_stays_one_cell_of_text(write, tmp_path):
    rig = recorded(write, tmp_path)
    pulse(rig, address=1, scans=310)
    rig.mirror.note("SYS.REQUEST", "@SUM(1)\n\x1b[2J")
    rig.stop()
    assert values(tmp_path, "SYS.ALARM") == ['LONG raised: =HYPERLINK("x"), "quoted"']
    assert values(tmp_path, "SYS.REQUEST") == ["'@SUM(1)\\n\\x1b[2J"]


def test_a_waveform_and_a_chart_begin_with_the_values_that_stood(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.contact("d", 0, 1)
    since = rig.cycle(9).time
    pulse(rig)
    rig.stop()
    assert (
        command("events", tmp_path, "--from", since, "--signal", "Q", "--vcd", tmp_path / "q.vcd").exit_code
        == 0
    )
    text = " ".join((tmp_path / "q.vcd").read_text().split())
    assert '$var wire 1 " Q $end' in text and text.endswith('#0 $dumpvars 1! 1" $end #110000 0" #200000 0!')


def test_a_clock_that_is_set_back_is_noted_and_loses_nothing(write, tmp_path):
    rig = recorded(write, tmp_path)
    pulse(rig)
    rig.epoch_us -= 3600 * 10**6
    pulse(rig)
    rig.stop()
    assert values(tmp_path, "SYS.CLOCK") == ["the clock was moved by -3600.000 s"]
    assert values(tmp_path, "Q") == ["0", "1", "0", "1", "0"]
    assert assert_replays(tmp_path) == rig["SYS.SCANS"]


@pytest.fixture
def in_chicago(monkeypatch):
    monkeypatch.setenv("TZ", "CST6")
    time.tzset()
    yield
    monkeypatch.undo()
    time.tzset()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("3:12", "2030-03-17T03:12:00.000-06:00"),
        ("23:00:01.5", "2030-03-16T23:00:01.500-06:00"),
        ("2030-03-17 09:00z", "2030-03-17T03:00:00.000-06:00"),
        ("2030-03-01", "2030-03-01T00:00:00.000-06:00"),
        ("10 min", "2030-03-17T11:36:40.000-06:00"),
        ("2030-03-17T03:12:00.000001-06:00", "2030-03-17T03:12:00.000001-06:00"),
    ],
)
def test_times_are_typed_in_the_machines_zone(in_chicago, typed, meant):
    assert format_time(parse_time(typed, EPOCH_US)) == meant


@pytest.mark.parametrize(
    ("words", "status", "told"),
    [
        (["--from", "yesterday"], 2, "is not a time"),
        (["--from", "9999999999h"], 2, "is not a time"),
        (["--from", "0s", "--to", "10s"], 2, "is after --to"),
        (["--to", "2001-01-01"], 1, "nothing in that time"),
        (["--signal", "BLIPP"], 2, "Did you mean BLIP?"),
        (["--trains"], 2, "--crossing RELAY,ISLAND"),
        (["--crossing", "Q,LEVEL"], 2, "no bool 'LEVEL'"),
    ],
)
def test_a_wrong_call_is_told_what_is_wrong(write, tmp_path, words, status, told):
    recorded(write, tmp_path).stop()
    done = command("events", tmp_path, *words)
    assert done.exit_code == status and told in done.output
