"""A record with deadbands, against the record of the same scans with none."""

import random
import sqlite3
from contextlib import closing
from unittest.mock import patch

import pytest

from tests.control.rig import site_of
from tests.plugins.conftest import install, put_on_path  # noqa: F401
from tests.record.bench import EPOCH_US, Recorded, assert_replays, command, values
from tests.record.charts import line
from wayside.files.diagnostics import InputError
from wayside.files.values import Type
from wayside.record.cursor import QuietScans, Scanned
from wayside.record.program_snapshot import pack_program, unpack_program, unpacked
from wayside.record.reading import ALL_TIME, open_record
from wayside.record.recorded_blocks import recorded_program
from wayside.record.why import explain

LADDER = """
inputs: {A: bool, LEVEL: real, OTHER: real, RAW: int}
outputs: [HIGH, LAMP, SPEED]
rungs:
  - {coil: LATE, when: PERCENT > 60}
  - {register: PERCENT, value: LEVEL * 20}
  - {register: AREA, value: LEVEL * OTHER}
  - {register: SMOOTH, value: SMOOTH + (LEVEL - SMOOTH) / 2}
  - {coil: HIGH, when: LEVEL > 3 or (HIGH and LEVEL > 2.9), pickup: 30ms}
  - {coil: ABOVE, when: LEVEL > OTHER}
  - {coil: JUMPED, when: LEVEL - previous(LEVEL) > 0.07}
  - {coil: COUNTED, when: A and RAW > 50}
  - {coil: LAMP, when: A, release: 50ms}
  - {block: T, type: TON, with: {IN: A, PT: 200ms}}
  - {register: SPEED, value: "select(HIGH, LEVEL, 0)"}
  - {register: RATIO, value: 1 / (RAW - 999)}
"""
MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs:
  A: {device: d, discrete_input: 0}
  LEVEL: {device: d, input_register: 0, scale: 0.001, max: 6, safe: 0}
  OTHER: {device: d, input_register: 1, scale: 0.001, safe: 0}
  RAW: {device: d, input_register: 2, safe: 0}
outputs:
  HIGH: {device: d, coil: 0}
  LAMP: {device: d, coil: 1}
  SPEED: {device: d, holding_register: 0}
forces: {longest: 1h}
"""
BANDS = "record: {size: 1MB, deadband: {LEVEL: 0.1, OTHER: 0.2, RAW: 5, AREA: 1, RATIO: 0.001}}"
PLAIN = """
inputs: {A: bool, LEVEL: real, OTHER: real, RAW: int}
outputs: [HIGH, LAMP, SPEED]
rungs:
  - {coil: HIGH, when: LEVEL > 3}
  - {coil: LAMP, when: A and RAW > 1}
  - {register: SPEED, value: OTHER}
"""
ONE_BAND = "record: {deadband: {LEVEL: 0.1}}"


def started(write, folder, more=BANDS, ladder=LADDER, io_map=MAP):
    folder.mkdir(exist_ok=True)
    return Recorded(site_of(write, ladder, io_map + more), folder).started()


def hold(rig, *levels, address=0):
    for level in levels:
        rig.cells["d", "input_register", address] = round(level * 1000)
        rig.cycle()
    return rig


def wander(write, folder, more, seed):
    """Noise, drift, spikes, lost links, forces, reloads, checkpoints, and a stop or a fault at any moment."""
    dice, rig = random.Random(seed), started(write, folder, more)
    level, drift = 2500.0, 0.0
    for _ in range(dice.randrange(500, 700)):
        drift = dice.choice((-6, 0, 0, 1, 6)) if dice.random() < 0.02 else drift
        level = min(max(level + drift, 2000), 3100)
        spike = dice.choice((150, -150, 900, 9000)) * (dice.random() < 0.01)
        for address, value in enumerate((level + spike, 2400, 48)):
            noise = 3 if address == 2 else 20
            rig.cells["d", "input_register", address] = round(value) + dice.randint(-noise, noise)
        match dice.randrange(300):
            case 0 | 1 | 2:
                rig.contact("d", 0, dice.randrange(2))
            case 3:
                rig.failing.add("d")
            case 4:
                rig.controller.force({"LEVEL": f"{level / 1000:.2f}"}, 70_000)
            case 5:
                rig.reload(rig.site)
            case 6:
                rig.epoch_us += 10**6  # which begins a segment
            case 7 | 8 | 9:
                rig.miss(1)
            case 10 | 11 | 12:
                rig.write()
        rig.cycle().failing.clear()
    if seed % 2:
        rig.cells["d", "input_register", 2] = 999
        rig.cycle(5)
    rig.stop()
    return folder


def contacts(reason):
    return reason.signal, [contacts(each) for each in reason.causes]


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(n, marks=pytest.mark.long) for n in range(2, 20))])
def test_all_is_kept_exactly_or_within_its_band_and_replay_finds_no_difference(write, tmp_path, seed):
    whole, thin = (wander(write, tmp_path / name, more, seed) for name, more in (("a", ""), ("b", BANDS)))
    before, left_out, program = None, 0, None
    for true, kept in zip(_by_scan(whole), _by_scan(thin), strict=True):
        recorded, image = kept.recorded, true.signals.image
        program, bands = program or recorded_program(recorded), recorded.deadbands.bands
        assert (true.scanned_us, true.forces, true.live) == (kept.scanned_us, kept.forces, kept.live)
        off = {slot for slot, value in enumerate(kept.signals.image) if value != image[slot]}
        assert all(abs(kept.signals.image[slot] - image[slot]) <= bands.get(slot, 0) for slot in off)
        bools = [image[slot.index] for slot in recorded.signals if slot.type is Type.BOOL], true.forces
        assert not off or bools == before
        before, left_out = bools, left_out + bool(off)
        if kept.is_exact:
            assert not off and kept.signals.previous == true.signals.previous
        assert (_read(kept, "LEVEL") > _read(kept, "OTHER")) == _read(kept, "ABOVE") or not kept.live
        reasons = (explain(program, each.snapshot(program), "HIGH") for each in (true, kept))
        assert len({str(contacts(each)) for each in reasons}) == 1
    assert left_out > 100 and not off  # the last values before a stop are exact
    done = command("replay", thin)
    assert done.exit_code == 3 and "no difference was found" in done.stdout, done.output
    assert "They were compared in the" in done.stdout and "in doubt" not in done.stdout
    assert command("verify", thin).exit_code == 0
    done = command("replay", thin, "--ladder", tmp_path / "ladder.yaml")
    assert done.exit_code == 3 and "of the scans: HIGH, SPEED;" in done.stdout, done.output


def _by_scan(folder):
    """The cursor after each scan, of which a quiet run has many."""
    with open_record(folder) as record:
        for cursor in record.cursors():
            for time_us in range(cursor.scanned_us + cursor.offset_us, cursor.end_us + 1, 10_000):
                if [each for each in cursor.play(time_us) if isinstance(each, QuietScans | Scanned)]:
                    yield cursor


def _read(cursor, name):
    return cursor.signals.image[cursor.recorded.find(name).index]


def test_values_that_are_worked_out_from_a_signal_take_its_band_in_their_own_unit(write):
    def bands(written):
        site = site_of(write, LADDER, MAP + f"record: {{deadband: {{{written}}}}}")
        return unpack_program(pack_program(site)).bands

    assert bands("LEVEL: 0.1") == {"LEVEL": 0.1, "PERCENT": 2.0, "SMOOTH": 0.05}
    assert bands("level: 0.1, PERCENT: 0, 'S*': 3") == {"LEVEL": 0.1, "SMOOTH": 3}
    assert "deadbands" not in unpacked(pack_program(site_of(write, LADDER, MAP)))


def test_a_drift_a_spike_and_the_last_value_are_listed_charted_and_explained(write, tmp_path):
    rig = hold(started(write, tmp_path, ONE_BAND, PLAIN), 1, 1.06, 1.09, 1.12, 1.15, 1.4, 1.15, 1.2)
    at = rig.time
    hold(rig, 1.17).stop()
    assert values(tmp_path, "LEVEL") == ["0.0", "1.0", "1.12", "1.4", "1.15", "1.17"]
    assert "deadband: LEVEL (0.1)" in command("events", tmp_path, "--signal", "LEVEL").stderr
    assert not command("events", tmp_path, "--signal", "A").stderr
    with open_record(tmp_path) as record:
        assert {1.12, 1.4, 1.17} <= {value for _, value in line(record, "LEVEL", ALL_TIME)}
    assert "recorded to within 0.1" in command("why", tmp_path, "HIGH", "--at", at).stdout
    saved = command("replay", tmp_path, "--save", tmp_path / "saved.csv")
    assert "not quite the inputs that the logic saw" in saved.stderr


def test_why_gives_the_exact_value_of_the_scan_in_which_a_relay_moved(write, tmp_path):
    rig = hold(started(write, tmp_path), 2.95, 2.95, 2.95, 2.95, 2.99, 3.001, 3.002, 3.003, 3.004)
    assert rig["HIGH"]
    at = rig.time
    hold(rig, 3.01, 3.02).stop()
    said = command("why", tmp_path, "HIGH", "--at", at).stdout
    assert "LEVEL is 3.004 " in said and "within" not in said


@pytest.mark.parametrize(
    ("old", "new", "shown"), [("LEVEL > OTHER", "LEVEL > OTHER + 0.03", "ABOVE"), ("50ms", "70ms", "LAMP")]
)
def test_replay_still_finds_a_true_difference(write, tmp_path, old, new, shown):
    rig = hold(hold(started(write, tmp_path), 2, address=1), 1.99, 2.01, 2.02)
    for level in (1, 0):
        rig.contact("d", 0, level)
        rig.cycle(10)
    rig.stop()
    wrong = site_of(write, LADDER.replace(old, new), MAP).program
    with patch("wayside.record.comparison.recorded_program", lambda recorded: wrong):
        done = command("replay", tmp_path)
    assert done.exit_code == 1 and f"{shown}: recorded" in done.stdout
    done = command("replay", tmp_path, "--ladder", tmp_path / "ladder.yaml")
    assert done.exit_code == (1 if shown == "LAMP" else 3)


def test_a_fault_that_only_the_rough_values_make_is_no_difference(write, tmp_path):
    hold(started(write, tmp_path, ONE_BAND, PLAIN), 1, 1.01, 1.02, 1.03).stop()

    def replayed(more):
        return command("replay", tmp_path, "--ladder", write("other.yaml", f"format: 1{PLAIN}{more}"))

    done = replayed("  - {register: STEEP, value: 1 / (LEVEL - previous(LEVEL)), when: LEVEL > 0}")
    assert done.exit_code == 3 and "a fault is in doubt there" in done.stdout
    done = replayed("invariants: [{name: moves, holds: LEVEL == 0 or LEVEL != previous(LEVEL)}]")
    assert done.exit_code == 3 and "whether moves would fault" in done.stdout
    assert replayed("invariants: [{name: lit, holds: LAMP}]").exit_code == 1


def test_a_python_block_behind_a_deadband_is_not_run(install, write, tmp_path):  # noqa: F811
    block = """
from typing import NamedTuple
from wayside.plugin import PythonBlock
class Inputs(NamedTuple):
    X: float
class Outputs(NamedTuple):
    FULL: bool
class State(NamedTuple):
    total: float = 0.0
def step(inputs, state, now_us):
    return Outputs(state[0] > 10.3), State(state[0] + inputs[0])
PLUGIN = PythonBlock(1, Inputs, Outputs, State, {}, lambda settings: step)
"""
    install("summing", "blocks", "total", block)
    ladder = LADDER + "  - {block: SUM, type: total, with: {X: LEVEL}}"
    hold(started(write, tmp_path, ladder=ladder), 1, *[1.05] * 20).stop()
    done = command("replay", tmp_path)
    assert done.exit_code == 3 and "Not run: SUM" in done.stdout, done.output


def test_a_deadband_that_nothing_compared_depends_on_costs_replay_nothing(write, tmp_path):
    hold(started(write, tmp_path, ONE_BAND, PLAIN.replace("LEVEL > 3", "A")), 1.5, 1.55, 1.7).stop()
    assert_replays(tmp_path)


def test_the_file_becomes_format_3_with_its_first_deadband_and_keeps_all_before(write, tmp_path):
    def formats():
        with closing(sqlite3.connect(tmp_path / "record.sqlite")) as database:
            return database.execute("SELECT user_version, format FROM pragma_user_version, head").fetchone()

    rig = hold(started(write, tmp_path, "", PLAIN), 1, 1.01, 1.02)
    rig.write()
    exact_until, digest = rig.time, command("verify", tmp_path).stdout.split()[-1]
    assert formats() == (2, 2)
    assert not rig.reload(site_of(write, PLAIN, MAP + ONE_BAND))
    hold(rig, 1.03, 1.04, 1.05).stop()
    assert formats() == (3, 3) and values(tmp_path, "LEVEL") == ["0.0", "1.0", "1.01", "1.02", "1.05"]
    assert command("replay", tmp_path, "--from", "1h", "--to", exact_until).exit_code == 0
    later = Recorded(site_of(write, LADDER, MAP), tmp_path, epoch_us=EPOCH_US + 10**7).started()
    hold(later, 2).stop()
    assert formats() == (3, 3) and command("verify", tmp_path, "--digest", digest).exit_code == 0
    with (tmp_path / "record.sqlite").open("r+b") as file:
        file.write(bytes(100))
    assert ",LEVEL,1.05" in command("events", tmp_path).stdout


def test_with_a_deadband_at_the_input_the_logic_sees_what_is_kept_and_replay_is_exact(write, tmp_path):
    rig = started(write, tmp_path, "", io_map=MAP.replace("max: 6,", "max: 6, deadband: 0.1,"))
    assert rig.site.checksum != site_of(write, LADDER, MAP).checksum
    seen = [hold(rig, level)["LEVEL"] for level in (1, 1.06, 0.95, 1.12, 1.15, 5.95, 6.01, 0.05, 0.1)]
    assert seen == [1, 1, 1, 1.12, 1.12, 5.95, 0, 0.05, 0.05]
    rig.stop()
    assert values(tmp_path, "LEVEL") == ["0.0", "1.0", "1.12", "5.95", "0.0?", "0.05"]
    assert_replays(tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("forces", "record: {deadband: {LEVL: 1}}\nforces", "'LEVL' is no signal of the ladder"),
        ("forces", "record: {deadband: {A: 1}}\nforces", "'A' is always recorded exactly"),
        ("forces", "record: {deadband: {SPEED: 1}}\nforces", "'SPEED' is always recorded exactly"),
        ("forces", "record: {deadband: {LEVEL: -1}}\nforces", "-1"),
        ("forces", "record: {deadband: 0.1}\nforces", "a mapping of names"),
        ("max: 6", "deadband: -1", "cannot be below 0"),
        ("input_register: 2", "input_register: 2, deadband: 0.5", "RAW is of type int"),
        ("discrete_input: 0", "discrete_input: 0, deadband: 1", "'deadband' does not apply to A"),
    ],
)
def test_a_bad_deadband_is_refused(write, old, new, said):
    with pytest.raises(InputError) as refused:
        site_of(write, LADDER, MAP.replace(old, new))
    assert any(said in each.message for each in refused.value.diagnostics)
