"""Each sample is matched to the selection that caused it, however late writes land and reads return."""

from collections import deque
from random import Random

import pytest

import wayside
from tests.sim.ground import ROOT, SCENARIOS, load
from wayside_sim.trials.lockstep import LockstepRunner

SAMPLER = ROOT / "ladder/circuits/coupler_sampler.yaml"


class Line:
    """Gives what went in, in order, after up to `most` scans."""

    def __init__(self, first, most, random):
        self.out, self._waiting, self._most, self._random = first, deque(), most, random

    def carry(self, value):
        self._waiting.append(value)
        while self._waiting and (len(self._waiting) > self._most or self._random.random() < 0.4):
            self.out = self._waiting.popleft()
        return self.out


def pairs(ladder, most):
    """A sample here is its own selection, so a pair shows where it came from."""
    logic, random, found = wayside.load(ladder), Random(most), []
    writes, reads = Line(0, most, random), Line((0, 0), most, random)
    selection = count = 0
    for _ in range(1500):
        reported, counted = reads.carry((selection, count))
        wanted = random.randint(0, 3)
        logic.step({"WANTED": wanted, "SAMPLE": reported, "SELECTION": reported, "COUNT": counted})
        if logic["PAIR"]:
            found.append((logic["COUPLER"], logic["READ_VALUE"], logic["CHECK_VALUE"]))
        relays = logic["READ"] + 2 * logic["CHECK"]
        if (landed := writes.carry(relays and 4 * logic["COUPLER"] + relays)) != selection:
            selection, count = landed, (count + 1) % 16
    return found


@pytest.mark.parametrize("most", [0, 1, 3, 40])
def test_every_pair_is_of_the_coupler_that_was_asked_for(most):
    assert set(pairs(SAMPLER, most)) == {(1, 5, 6), (2, 9, 10), (3, 13, 14)}


def test_a_sampler_that_takes_the_next_sample_on_trust_mixes_them_up(write):
    text = SAMPLER.read_text().replace("SELECTION == 4 * COUPLER + select(READ, 1, 2) and ", "")
    trusting = write("trusting.yaml", text.replace("      SELECTION == 0)", "      true)"))
    assert any(read != 4 * coupler + 1 for coupler, read, _ in pairs(trusting, 3))


def test_the_whole_site_works_with_a_converter_relays_and_a_poll_slower_than_the_scan(edited):
    edited("sim_plant/layouts/multi_crossing.yaml", "count: COUNT}", "count: COUNT, settling: 35ms}")
    edited("sim_plant/layouts/multi_crossing.yaml", "held: WORD_HELD}", "held: WORD_HELD, operate: 25ms}")
    folder = edited("io_maps/multi_crossing.yaml", "timeout: 1s", "poll: 20ms, timeout: 1s")
    story = folder / "sim_plant/scenarios/multi_crossing/late.yaml"
    head = (SCENARIOS / "multi_crossing/fault-ratio.yaml").read_text().split("settle:")[0]
    steps = "steps: [{expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0, for: 3s}]"
    story.write_text(f"{head}settle: 3s\n{steps}")
    trial = LockstepRunner(load(story))
    assert trial.run().failures == []
    assert trial.controller.read("SAMPLER.VISIT") >= 120_000
