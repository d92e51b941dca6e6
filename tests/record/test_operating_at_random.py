"""Setpoints change under running timers, and alarms are acknowledged by name, at any moment."""

import random
from contextlib import suppress

import pytest

from tests.control.rig import SCAN_US, Rig, site_of
from tests.record.bench import Recorded, assert_replays
from wayside.control.declined import Declined

LADDER = """\
inputs: [A, B, C]
outputs: [UP, SLOW, OUT]
parameters:
  LONG: {value: 50ms, min: 20ms, max: 200ms, settable: true}
  SHORT: {value: 30ms, min: 0s, max: 100ms, settable: true}
  KEY: {value: false, settable: true}
rungs:
  - {coil: UP, when: (A or (SLOW and B)) and not KEY, pickup: LONG}
  - {coil: SLOW, when: UP or (B and SLOW), pickup: SHORT, release: LONG + SHORT}
  - {block: TIMER, type: TON, with: {IN: B, PT: LONG}}
  - {coil: OUT, when: "TIMER.Q or READ or held(C, SHORT)"}
alarms:
  - {name: DELAYED, when: A, latch: true, on_delay: LONG, off_delay: SHORT}
  - {name: KEPT, when: SLOW, latch: true}
  - {name: READ, when: C, latch: true, on_delay: SHORT}
  - {name: PLAIN, when: B, on_delay: LONG, off_delay: SHORT}
"""
MAP = """\
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs:
  A, B, C: {device: d, discrete_input: 0}
outputs:
  UP, SLOW, OUT: {device: d, coil: 0}
"""
ALARMS = ["DELAYED", "KEPT", "READ", "PLAIN"]


def act(rig, rng):
    """Whether the field changed, which `next_due` cannot know."""
    draw = rng.random()
    if draw < 0.08:
        rig.contact("d", rng.randrange(3), rng.random() < 0.5)
    elif draw < 0.13:
        values = {"LONG": rng.randint(2, 20) * SCAN_US, "SHORT": rng.randint(0, 10) * SCAN_US}
        rig.controller.request(dict(rng.sample([*values.items(), ("KEY", rng.random() < 0.2)], 1)))
    elif draw < 0.18:
        with suppress(Declined):
            rig.controller.acknowledgements.of_one(rng.choice(ALARMS), None, "ann")
    return draw < 0.08


@pytest.mark.long
@pytest.mark.parametrize("solve", ["once", "settled"])
def test_both_engines_skipped_time_and_replay_agree(write, tmp_path, solve):
    ladder = f"solve: {solve}\n{LADDER}"
    rig = Recorded(site_of(write, ladder, MAP), tmp_path).started()
    native = Rig(site_of(write, ladder, MAP + "engine: native"), followed=False).started()
    skippable = 0
    for seed in range(2000):
        before, moved = rig.controller.engine.image(), act(rig, random.Random(seed))
        act(native, random.Random(seed))
        due_us = rig.controller.next_due()
        assert rig.cycle().controller.engine.image() == native.cycle().controller.engine.image()
        assert rig.messages().keys() == native.messages().keys() == {name for name in ALARMS if rig[name]}
        if not moved and (due_us is None or due_us > rig.now_us):
            skippable += 1
            assert rig.controller.engine.image() == before
    rig.stop()
    assert skippable > 500 and assert_replays(tmp_path) > 2000
