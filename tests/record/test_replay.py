import random
import shutil
import sqlite3

import pytest

from tests.control.rig import site_of
from tests.record.bench import EPOCH_US, Recorded, assert_replays, command, events, values
from tests.record.files import as_format_1, reseal
from tests.record.sites import LADDER, MAP, pulse, recorded, set_level
from wayside.files.shipped import shipped_root
from wayside.language import library
from wayside.record import encoder
from wayside.record.program_snapshot import packed, unpacked
from wayside.record.reading import open_record


def wander(rig, write, seed, steps):
    """All that can happen to a controller, at random. Gives the image after each completed scan."""
    dice, controller, seen = random.Random(seed), rig.controller, {}
    other = site_of(write, LADDER.replace("50ms", "90ms") + "  - {name: MORE, when: fell(B)}\n", MAP)
    acts = [
        *[lambda: rig.contact("d", dice.randrange(2), dice.randrange(2))] * 6,
        lambda: set_level(rig, dice.randrange(16)),
        lambda: rig.miss(dice.randrange(1, 4)) or controller.count_time(5, 1),
        lambda: rig.failing.symmetric_difference_update({"d"} if dice.random() < 0.3 or rig.failing else ()),
        lambda: controller.request({"GO": True}),
        lambda: controller.force({dice.choice(["A", "B", "Q"]): dice.choice(["true", "false"])}, 70_000),
        lambda: controller.set_retained({"COUNT": dice.randrange(100)}),
        lambda: dice.random() < 0.3 and rig.reload(dice.choice([rig.site, other])),
        controller.acknowledge,
    ]
    for _ in range(steps):
        if controller.fault:
            set_level(rig, 0)
            controller.reset()
        elif rig["SYS.RUNNING"]:
            dice.choice(acts)()
        for _ in range(dice.choice([1, 1, 3, 20])):
            rig.cycle()
            if rig["SYS.RUNNING"]:
                seen[rig.now_us] = controller.engine.image()
        if dice.random() < 0.05:
            rig.write()
    return seen


@pytest.mark.parametrize("seed", range(3))
def test_whatever_happens_the_record_holds_every_scan_and_replays(write, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(encoder, "_PAGE_VALUES", 100)
    monkeypatch.setattr(encoder, "_SEGMENT_US", 900_000)
    rig = recorded(write, tmp_path)
    seen = wander(rig, write, seed, 250)
    rig.stop()
    faults = sum(text.startswith("fault") for text in values(tmp_path, "SYS.CONTROLLER"))
    assert assert_replays(tmp_path) == rig["SYS.SCANS"] + faults
    with open_record(tmp_path) as record:
        for now_us in list(seen)[::7]:
            assert record.at(EPOCH_US + now_us)[1].signals.image == seen[now_us], now_us
    rows = events(tmp_path)
    as_format_1(tmp_path)  # whose cross-checks must take none of this for damage
    assert events(tmp_path) == rows


def test_the_same_logic_given_as_new_keeps_step_through_resets_restarts_and_values_set_by_hand(
    write, tmp_path
):
    rig = recorded(write, tmp_path)
    pulse(rig, 2)
    rig.controller.set_retained({"COUNT": 40})
    pulse(rig)
    set_level(rig, 13)
    rig.cycle(3)
    set_level(rig, 0)
    rig.controller.reset()
    pulse(rig.cycle(3))
    rig.stop()
    rig = recorded(write, tmp_path, retained=rig.controller.retained.values, epoch_us=EPOCH_US + 10**8)
    pulse(rig)
    rig.stop()
    assert values(tmp_path, "COUNT")[-1] == "43"
    done = command("replay", tmp_path, "--ladder", tmp_path / "ladder.yaml")
    assert (done.exit_code, done.stderr) == (0, ""), done.output


def test_other_logic_is_shown_where_it_would_have_acted_otherwise(write, tmp_path):
    rig = recorded(write, tmp_path, more="parameters: {DELAY: 30ms}")
    pulse(rig, scans=20)
    rig.stop()
    rows = events(tmp_path, "--signal", "SLOW")
    new = write("new.yaml", "format: 1\n" + LADDER.replace("pickup: DELAY", "pickup: DELAY + 20ms"))
    done = command("replay", tmp_path, "--ladder", new)
    parted, met, summary = done.stdout.splitlines()
    assert done.exit_code == 1
    assert parted == f"{rows[1]['time']}  SLOW: recorded 1, replayed 0"
    assert met == f"{rows[1]['time'].replace('.050', '.070')}  SLOW: both 1 again"
    assert summary == "41 scans replayed: 1 difference"
    assert command("replay", tmp_path, "--set", "DELAY=30ms").exit_code == 0
    assert "2 differences" in command("replay", tmp_path, "--set", "DELAY=40ms").stdout


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("GO: bool}", "GO: bool, NEW: bool}", "the record has no bool input NEW"),
        ("RATIO != -1", "not Q", "only the replay faults"),
    ],
)
def test_other_logic_that_cannot_follow_the_record_says_why(write, tmp_path, old, new, told):
    rig = recorded(write, tmp_path)
    pulse(rig)
    rig.stop()
    other = write("new.yaml", "format: 1\n" + LADDER.replace(old, new))
    done = command("replay", tmp_path, "--ladder", other)
    assert done.exit_code == 1 and told in done.output


def test_a_record_that_was_tampered_with_does_not_replay(write, tmp_path):
    rig = recorded(write, tmp_path)
    pulse(rig)
    rig.stop()
    slot = rig.site.program.signal("STICK").index
    with sqlite3.connect(tmp_path / "record.sqlite") as database:
        key, data = database.execute("SELECT rowid, entries FROM pages ORDER BY stretch DESC").fetchone()
        entries = unpacked(data)
        changes = next(each[3] for each in entries if each[0] == "scans" and slot in each[3][::2])
        changes[2 * changes[::2].index(slot) + 1] = False
        database.execute("UPDATE pages SET entries = ? WHERE rowid = ?", [packed(entries), key])
    database.close()
    assert "is damaged" in command("replay", tmp_path).stderr
    reseal(tmp_path)
    done = command("replay", tmp_path)
    assert done.exit_code == 1 and "STICK: recorded 0, replayed 1" in done.stdout


def test_replay_reads_no_file_and_uses_the_circuits_that_ran(write, tmp_path, monkeypatch):
    circuits = tmp_path / "shipped/ladder/circuits"
    circuits.mkdir(parents=True)
    (circuits / "slow.yaml").write_text(
        "format: 1\ninputs: [I]\noutputs: [O]\nrungs: [{coil: O, when: I, pickup: 30ms}]"
    )
    own = write("own.yaml", "format: 1\ninputs: [I]\noutputs: [O]\nrungs: [{coil: O, when: not I}]")
    blocks = (
        "  - {block: X, type: wayside:slow, with: {I: A}}\n  - {block: Y, type: own.yaml, with: {I: X.O}}\n"
    )
    monkeypatch.setattr(library, "shipped_root", lambda: tmp_path / "shipped")
    rig = recorded(write, tmp_path, LADDER.replace("invariants:", blocks + "invariants:"))
    pulse(rig)
    rig.stop()
    monkeypatch.setattr(library, "shipped_root", shipped_root)
    shutil.rmtree(tmp_path / "shipped")
    for path in (own, tmp_path / "ladder.yaml", tmp_path / "map.yaml"):
        path.write_text("edited since")
    assert_replays(tmp_path)
    assert values(tmp_path, "Y.O") == ["1", "0", "1"]


def test_a_record_of_the_first_format_still_replays(tmp_path, request):
    with sqlite3.connect(tmp_path / "record.sqlite") as database:
        database.executescript(request.path.with_name("format-1.sql").read_text())
    database.close()
    assert assert_replays(tmp_path) > 100
    assert "SYS.FORCE" in {row["signal"] for row in events(tmp_path)}


def test_an_incident_is_saved_as_a_stimulus_that_gives_the_same_outputs(write, tmp_path):
    ladder = LADDER.replace("value: dt()", "value: 1s").replace("[Q, SLOW, COUNT]", "[Q, SLOW, COUNT, T.Q]")
    rig = recorded(write, tmp_path, ladder)
    rig.contact("d", 1, 1)
    since = rig.cycle(400).time
    pulse(rig)
    rig.stop()
    saved = command("replay", tmp_path, "--from", since, "--save", tmp_path / "incident.csv")
    assert (saved.exit_code, saved.stderr) == (0, "") and since in saved.stdout
    rows = command("trace", tmp_path / "ladder.yaml", tmp_path / "incident.csv").stdout.splitlines()
    assert rows[1].startswith("-3.") and {"0,0,0,0,1", "0.06,0,1,1,1"} < set(rows)
    assert command("replay", tmp_path, "--save", tmp_path / "incident.csv").exit_code == 2
    late = command("replay", tmp_path, "--from", "50ms", "--save", tmp_path / "late.csv")
    assert "does not give the recorded outputs" in late.stderr


BURSTS = """
inputs: {S: array}
outputs: [LOUD, T.AMPLITUDE]
rungs:
  - {block: T, type: TONE, with: {SAMPLES: S, SAMPLE_RATE: 4Hz, FREQUENCY: 1Hz}}
  - {coil: LOUD, when: T.AMPLITUDE > 500}
"""
BURST_MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs: {S: {device: d, input_register: 1, burst: 16, counter: 0}}
outputs: {LOUD: {device: d, coil: 0}}
"""


def test_bursts_are_kept_only_round_a_change_of_result_and_replay_all_the_same(write, tmp_path):
    rig = Recorded(site_of(write, BURSTS, BURST_MAP), tmp_path).started()
    for number in range(1, 100):
        level = number + 800 * (number >= 50)
        for at, sample in enumerate([number, *[1000 + level, 1000, 1000 - level, 1000] * 4]):
            rig.cells["d", "input_register", at] = sample
        rig.cycle(3)
    rig.stop()
    peaks = [float(text.strip("[").split()[0]) - 1000 for text in values(tmp_path, "S", "--samples")]
    assert peaks == [1, 2, 3, 47, 48, 49, 850, 851, 852]
    assert len(values(tmp_path, "T.AMPLITUDE")) == 100
    assert_replays(tmp_path)
    done = command(
        "replay", tmp_path, "--ladder", write("new.yaml", "format: 1\n" + BURSTS.replace("500", "20"))
    )
    assert "LOUD: recorded 0, replayed 1" in done.stdout
    done = command(
        "replay", tmp_path, "--ladder", write("new.yaml", "format: 1\n" + BURSTS.replace("4Hz", "5Hz"))
    )
    assert done.exit_code == 1 and "too few bursts" in done.output
