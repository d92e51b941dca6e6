"""The record on the diagram, without a browser."""

import random

from tests.rail.signaller.box import QUICK, loaded, shipped
from tests.record.bench import Recorded
from wayside.rail.signaller.playback import Playback
from wayside.rail.signaller.signal_box import SignalBox


async def test_any_time_looks_as_it_did_live_whatever_was_shown_before(tmp_path):
    site, railway = loaded(*shipped("yard"), QUICK)
    rig, dice, seen = Recorded(site, tmp_path), random.Random(1), {}
    playback = Playback(tmp_path)

    class Controller:
        async def ask_record(self, reader, method, *arguments):
            return getattr(playback, method)(*arguments)

    box = SignalBox(railway, False, rig.mirror.site, Controller())
    rig.cycle(21)
    for step in range(20):
        rig.cells[dice.choice(["hut", "machines"]), "discrete_input", dice.randrange(8)] ^= 1
        rig.failing = {"machines"} if step in (10, 11, 12) else set()
        rig.cycle(40)
        box.board.update(rig.mirror.moment())
        seen[rig.mirror.time_us] = box.board.since(0)
    rig.miss(500)
    rig.cycle(20).stop()
    for at_us in dice.sample(list(seen), len(seen)):
        assert (await box.past(at_us, ""))["marks"] == seen[at_us]
    assert (await box.past(max(seen) + 4_000_000, ""))["marks"] is None  # the scan stood still
