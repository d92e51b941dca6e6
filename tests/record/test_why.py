import json
import re

import pytest

from tests.control.rig import site_of
from tests.record.bench import EPOCH_US, Recorded, command
from tests.record.sites import LADDER, MAP, pulse, recorded, set_level
from wayside.record.since import since_watched
from wayside.record.why import explain


def why(folder, signal, *words):
    """Its lines, with only the seconds of each time."""
    done = command("why", folder, signal, *words)
    assert done.exit_code == 0, done.output
    return re.sub(r"2030\S+:40(\.\d+)\S+", r"\1", done.stdout).splitlines()[1:]


def test_only_the_contacts_that_decide_are_shown_with_when_each_changed(write, tmp_path):
    rig = recorded(write, tmp_path)
    down = rig.time
    rig.contact("d", 0, 1)
    up = rig.cycle(3).time
    rig.contact("d", 1, 1)
    rig.cycle(3).stop()
    assert why(tmp_path, "q", "--at", down) == ["Q is down  # The lamp", "  A is down (input)"]
    assert why(tmp_path, "Q", "--at", up) == [
        "Q is up since .020  # The lamp",
        "  A is up since .020 (input)",
        "  B is down (input)",
    ]
    assert why(tmp_path, "Q") == ["Q is down since .050  # The lamp", "  B is up since .050 (input)"]


def test_timers_sticks_and_edges_are_explained(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.contact("d", 0, 1)
    edge, picking = rig.cycle().time, rig.cycle(2).time
    rig.cycle(7).contact("d", 0, 0)
    rig.cycle(5).stop()
    assert why(tmp_path, "SLOW", "--at", picking) == [
        "SLOW is down (pickup timing: 20ms of 50ms)",
        "  A is up since .020 (input)",
    ]
    assert why(tmp_path, "SLOW")[0] == "SLOW is up since .070 (release timing: 40ms of 100ms)"
    assert why(tmp_path, "STICK") == [
        "STICK is up since .020 (it sticks through its own contact)",
        "  B is down (input)",
    ]
    assert why(tmp_path, "STICK", "--at", edge) == [
        "STICK is up since .020",
        "  BLIP is up since .020",
        "    A is up since .020 (input)",
    ]
    assert "it keeps its value" in why(tmp_path, "COUNT")[0]


def test_a_forced_or_lost_input_is_called_so(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.controller.force({"A": "true", "Q": "false"}, 10**6)
    rig.failing.add("d")
    rig.cycle(3).write()
    reason = json.loads(command("why", tmp_path, "Q", "--json").stdout)
    assert (reason["running"], reason["value"], reason["notes"]) == (
        True,
        "up",
        ["the output is FORCED down"],
    )
    notes = {each["signal"]: each["notes"] for each in reason["causes"]}
    assert notes == {"A": ["input, FORCED"], "B": ["input, NOT VALID: this is its safe value"]}
    rig.stop()


def test_the_scan_that_faulted_can_be_asked_about(write, tmp_path):
    rig = recorded(write, tmp_path)
    set_level(rig, 13)
    rig.cycle(5).stop()
    assert "the logic was not running" in command("why", tmp_path, "RATIO").stdout
    ratio, level = why(tmp_path, "RATIO")
    assert "its expression faults" in ratio and level == "  LEVEL is 13.0 since .020 (input)"


def test_the_live_image_is_explained_as_the_record_is(write, tmp_path):
    rig = recorded(write, tmp_path, more="panel: {}")
    pulse(rig, scans=7)
    rig.write()
    told = json.loads(command("why", tmp_path, "SLOW", "--json").stdout)
    live = explain(rig.mirror.site.program, rig.mirror.snapshot(), "slow")
    snapshot, program = rig.mirror.snapshot(), rig.mirror.site.program
    times = {
        name: since_watched(snapshot.changed_us, program.signal(name).index, rig.mirror.watched_us)
        for name in live.signals()
    }
    assert told["causes"] and live.as_json(times).items() <= told.items()
    assert "Did you mean SLOW?" in command("why", tmp_path, "SLOWW").output
    rig.stop()


def restarted(write, folder, after_s, retained=None):
    """With A up from its first scan."""
    rig = Recorded(site_of(write, LADDER, MAP), folder, retained, EPOCH_US + after_s * 10**6)
    rig.contact("d", 0, 1)
    return rig.cycle(3)


def since(folder, signal):
    """Whether it is only at least so long, the seconds of that time, and those before the gap."""
    told = json.loads(command("why", folder, signal, "--json").stdout)
    times = [told[key] and (told[key] - EPOCH_US) / 1e6 for key in ("since_us", "before_gap_us")]
    return told["at_least"], *times


def test_what_a_start_finds_is_at_least_since_then_and_what_came_before_is_told(write, tmp_path):
    rig = recorded(write, tmp_path)
    rig.contact("d", 0, 1)
    rig.cycle(3).kill_services()
    restarted(write, tmp_path, 60).stop()
    assert since(tmp_path, "A") == (True, 60.01, 0.02)
    rig = restarted(write, tmp_path, 86_400)
    rig.contact("d", 1, 1)
    rig.cycle(2).write()
    assert since(tmp_path, "A") == (True, 86_400.01, 0.02)
    assert since(tmp_path, "B") == (False, 86_400.03, None)
    line = command("why", tmp_path, "A").stdout.splitlines()[1]
    dates = r"A is up at least since 2030\S+ \(input; the same before the gap, back to 2030\S+\)"
    assert re.fullmatch(dates, line)
    rig.kill_services()
    rig.cycle(5).start_services()
    rig.cycle(5).stop()
    assert since(tmp_path, "B") == (True, 86_400.1, 86_400.03)


def test_a_value_that_differed_before_the_gap_is_not_traced_across_it(write, tmp_path):
    recorded(write, tmp_path).cycle(3).stop()
    restarted(write, tmp_path, 60).stop()
    assert since(tmp_path, "A") == (True, 60.01, None)


@pytest.mark.parametrize(
    ("end", "expected"), [("stop", (False, 0.02, None)), ("kill_services", (True, 60.01, 0.02))]
)
def test_a_retained_value_keeps_its_time_only_if_the_record_runs_to_the_stop(write, tmp_path, end, expected):
    pulse(rig := recorded(write, tmp_path))
    getattr(rig, end)()
    Recorded(rig.site, tmp_path, {"COUNT": 1}, EPOCH_US + 60 * 10**6).cycle(3).stop()
    assert since(tmp_path, "COUNT") == expected


def test_once_the_start_is_dropped_its_first_scan_still_passes_for_no_change(write, tmp_path, monkeypatch):
    monkeypatch.setattr("wayside.record.encoder._SEGMENT_US", 50_000)
    rig = restarted(write, tmp_path, 0)
    set_level(rig, 5)
    rig.cycle(40).write()
    rig.recorder._store._appender.drop_oldest(0)
    rig.stop()
    assert since(tmp_path, "A") == (True, 0.01, None)
    assert since(tmp_path, "LEVEL") == (False, 0.03, None)
    assert why(tmp_path, "B") == ["B is down at least since .410 (input)"]


def test_the_running_controller_knows_since_when_it_has_watched(write, tmp_path):
    def live(name):
        mirror = rig.mirror
        found = since_watched(
            mirror.signals.changed_us, rig.site.program.signal(name).index, mirror.watched_us
        )
        rig.write()
        told = found.at_least, (found.since_us - EPOCH_US) / 1e6
        assert since(tmp_path, name)[:2] == told
        return told

    rig = restarted(write, tmp_path, 0)
    rig.contact("d", 1, 1)
    rig.cycle().reload(site_of(write, LADDER + "  - {name: MORE, when: B}\n", MAP))
    assert [live("A"), live("B")] == [(True, 0.01), (False, 0.03)]
    set_level(rig, 13)
    set_level(rig.cycle(5), 0)
    rig.controller.reset()
    rig.cycle(5)
    assert live("B") == (True, 0.1)
    rig.stop()
