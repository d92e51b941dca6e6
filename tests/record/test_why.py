import json
import re

from tests.record.bench import command
from tests.record.sites import pulse, recorded, set_level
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
