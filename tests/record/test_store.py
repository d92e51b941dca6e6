import random
import resource

from tests.record.bench import assert_replays, command, values
from tests.record.files import sql
from tests.record.sites import pulse, recorded, set_level
from wayside.runtime.channel import MAX_BACKLOG_BYTES
from wayside.services import recorder


def test_past_its_size_the_oldest_is_dropped_and_the_rest_replays(write, tmp_path):
    rig, dice = recorded(write, tmp_path, more="record: {size: 1MB}"), random.Random(1)
    for _ in range(12):
        for _ in range(40):
            set_level(rig, dice.randrange(20, 60000))
            pulse(rig, scans=1)
            rig.mirror.note("SYS.REQUEST", dice.randbytes(4000).hex())
        rig.write()
    rig.stop()
    assert 800_000 < (tmp_path / "record.sqlite").stat().st_size <= 1_000_000
    assert 100 < assert_replays(tmp_path) < rig["SYS.SCANS"] / 2
    assert values(tmp_path, "COUNT")[-1] == "480"


def test_cycles_that_the_services_missed_are_a_recorded_gap(write, tmp_path):
    rig = recorded(write, tmp_path)
    pulse(rig)
    rig.line.backlog_bytes = MAX_BACKLOG_BYTES + 1
    pulse(rig, 3)
    lost = rig.time
    rig.line.backlog_bytes = 0
    pulse(rig.cycle(2))
    rig.write()
    assert rig.alarms()["SYS.RECORD"] == (False, False)  # it has cleared, and waits to be acknowledged
    rig.stop()
    assert values(tmp_path, "COUNT") == ["0", "1", "4", "5"]
    assert [text.split(":")[0] for text in values(tmp_path, "SYS.GAP")] == [
        "the record breaks off here",
        "the record goes on after a gap",
    ]
    assert "has a gap there" in command("why", tmp_path, "Q", "--at", lost).output
    assert_replays(tmp_path)


def test_the_death_of_the_services_ends_forces_and_the_record_says_so(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.controller.force({"Q": "true"}, 10**9)
    assert rig.cycle().image("d")[0] == 1
    rig.kill_services()
    assert rig.cycle().image("d")[0] == 0
    rig.cycle(5).start_services()
    rig.cycle(3).stop()
    assert values(tmp_path, "SYS.FORCE")[1:] == ["Q no longer forced: the services process ended"]


def test_a_full_disk_costs_an_alarm_and_a_gap(write, tmp_path):
    rig, limits = recorded(write, tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    pulse(rig)
    rig.write()
    pulse(rig)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1, limits[1]))
    try:
        rig.write()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert rig.alarms()["SYS.RECORD"] == (True, False)
    pulse(rig.cycle())
    rig.write()
    assert rig.alarms()["SYS.RECORD"] == (False, False)
    rig.stop()
    assert values(tmp_path, "COUNT") == ["0", "1", "2", "3"]
    assert "after a gap: cannot write" in values(tmp_path, "SYS.GAP")[1]
    assert_replays(tmp_path)


def test_what_waits_for_a_slow_disk_is_bounded(write, tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "MAX_WAITING_VALUES", 1000)
    rig = recorded(write, tmp_path)
    pulse(rig, 30)
    assert rig.alarms()["SYS.RECORD"][0]
    rig.stop()
    assert "the disk cannot keep up" in values(tmp_path, "SYS.GAP")[-1]
    assert_replays(tmp_path)


def test_a_damaged_file_is_kept_aside_and_a_new_record_begins(write, tmp_path):
    write("record.sqlite", "not a database " * 100)
    assert "not a database" in command("events", tmp_path).output
    rig = recorded(write, tmp_path)
    rig.write()
    assert rig.alarms()["SYS.RECORD"][0]
    pulse(rig.cycle())
    rig.stop()
    assert (tmp_path / "damaged-1-record.sqlite").read_text().startswith("not a database")
    assert values(tmp_path, "Q") == ["0", "1", "0"]


def test_a_damaged_stretch_is_named_and_the_rest_is_read(write, tmp_path):
    rig = recorded(write, tmp_path)
    for count in (10, 20):
        pulse(rig)
        rig.controller.set_retained({"COUNT": count})
    rig.cycle().stop()
    sql(tmp_path, "UPDATE pages SET entries = x'789c00' WHERE stretch = 3")
    done = command("events", tmp_path, "--signal", "COUNT")
    assert done.exit_code == 1 and "is damaged from 2030-" in done.stderr
    assert [line.split(",")[2] for line in done.stdout.splitlines()[1:]] == ["0", "1", "20"]
    assert command("replay", tmp_path).exit_code == 1


def test_a_record_of_a_later_format_is_left_alone(write, tmp_path):
    recorded(write, tmp_path).stop()
    sql(tmp_path, "PRAGMA user_version = 4; UPDATE head SET format = 4")
    before = (tmp_path / "record.sqlite").read_bytes()
    rig = recorded(write, tmp_path)
    rig.write()
    assert rig.alarms()["SYS.RECORD"][0]
    rig.cycle().stop()
    assert (tmp_path / "record.sqlite").read_bytes() == before
    assert "needs a later release" in command("replay", tmp_path).output


def test_a_folder_with_no_record_says_so(tmp_path):
    done = command("events", tmp_path)
    assert done.exit_code == 1 and "there is no record in" in done.output and not list(tmp_path.iterdir())
