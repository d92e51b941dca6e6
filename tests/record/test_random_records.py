"""Random ladders and deadbands, through reloads, faults and forces: replay and the chart stay true."""

import random
from bisect import bisect_right
from unittest.mock import patch

import pytest

from tests.control.rig import site_of
from tests.engine.interpreter import RandomLadder
from tests.engine.settling import SettledLadder
from tests.record.bench import Recorded
from tests.record.charts import charted
from wayside.control.status import State
from wayside.files.values import Type
from wayside.record import encoder, summaries
from wayside.record.comparison import Comparison
from wayside.record.pieces import RAMP, THINNED
from wayside.record.program_snapshot import unpack_program
from wayside.record.reading import ALL_TIME, Window, open_record
from wayside.record.summarising import update_summaries

MAP = """
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs:
  A: {device: d, discrete_input: 0}
  B: {device: d, discrete_input: 1}
  "ON": {device: d, discrete_input: 2}
  "1E3": {device: d, discrete_input: 3}
  N: {device: d, input_register: 0, offset: -3, safe: 0}
  X: {device: d, input_register: 1, scale: 0.25, offset: -4, safe: 0}
  D: {device: d, input_register: 2, scale: 0.01, safe: 0s}
forces: {longest: 1h}
"""
DRIFTING = """
  - {register: SUM, value: previous(SUM) / 2 + X}
  - {coil: OVER, when: SUM > -6}"""
STEP_US = 80_000


def random_site(write, dice):
    ladder = dice.choice([RandomLadder, SettledLadder])(dice)
    numbers = [name for name, type in ladder.types.items() if type in ("int", "real")]
    bands = {name: dice.choice([0.3, 1, 4]) for name in numbers if dice.random() < 0.5}
    text = ladder.yaml().removeprefix("format: 1").replace("rungs:", f"rungs:{DRIFTING}")
    return site_of(write, text, f"{MAP}record: {{deadband: {bands}}}")


def play(write, folder, dice):
    """By each sound scan's time, every signal's value and band."""
    rig, seen = Recorded(random_site(write, dice), folder).started(), {}
    for _ in range(300):
        for area, address, chance, most in (
            *(("discrete_input", each, 0.02, 2) for each in range(4)),
            ("input_register", 0, 0.3, 7),
            ("input_register", 1, 0.8, 32),
            ("input_register", 2, 0.02, 7),
        ):
            if dice.random() < chance:
                level = rig.cells["d", area, address] + dice.choice([-1, 1])
                rig.cells["d", area, address] = level % most
        rig.failing = {"d"} if dice.random() < 0.01 else set()
        if rig.controller.state is State.FAULT:
            rig.controller.reset()
        elif rig.controller.state is State.RUNNING and dice.random() < 0.01:
            rig.reload(random_site(write, dice))
        elif rig.controller.state is State.RUNNING and dice.random() < 0.01:
            rig.controller.force({"X": "1.5"}, 50_000)
        if rig.cycle().mirror.cycle.status["SYS.RUNNING"]:
            bands, image = unpack_program(rig.mirror.recorded_program).bands, rig.mirror.signals.image
            signals = (slot for slot in rig.mirror.site.program.signals if slot.type is not Type.ARRAY)
            seen[rig.mirror.time_us] = {it.key: (image[it.index], bands.get(it.key, 0)) for it in signals}
    rig.cycle().stop()
    return seen


def assert_charted(seen, traces):
    for time_us, signals in seen.items():
        for name, (value, band) in signals.items():
            pieces = traces[name]
            piece = pieces[bisect_right(pieces, time_us, key=lambda each: each.time_us) - 1]
            assert piece.first is not None, (name, time_us, piece)
            grown = piece.first + (time_us - piece.time_us if piece.marks & RAMP else 0)
            least, most = (piece.least, piece.most) if piece.marks & THINNED else (grown, grown)
            assert least - value <= band and value - most <= band, (name, time_us, value, piece)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(n, marks=pytest.mark.long) for n in range(2, 20))])
def test_replay_finds_no_difference_and_the_chart_has_every_scan(write, tmp_path, seed):
    with patch.object(encoder, "_SEGMENT_US", 500_000):
        seen = play(write, tmp_path, random.Random(seed))
    with open_record(tmp_path) as record:
        assert list(Comparison(record, None, print).run(ALL_TIME)) == [] and not record.damage
    names, window = {name for each in seen.values() for name in each}, Window(record.begin_us, record.end_us)
    assert_charted(seen, charted(tmp_path, names, window).traces)
    with patch.object(summaries, "STEPS_US", (STEP_US,)):
        update_summaries(tmp_path, 10**9)
    assert_charted(seen, charted(tmp_path, names, window, STEP_US).traces)
