"""The published logic is held to our rules and our plant, and must fail both."""

import pytest
import yaml

from tests.sim.ground import ROOT, load
from wayside.files.diagnostics import Report
from wayside.prover.proof import prove
from wayside.prover.replay import Verdict
from wayside.site.load import load_program
from wayside_sim.trials.lockstep import run_lockstep

ON_THE_TURNOUT = {
    "SWITCH.W1-one-command",
    "A.W2-open-only-while-requested",
    "A.W2-time-lock",
    "SWITCH.W3-double-detection-is-a-fault",
    "A.W4-open-only-in-correspondence",
    "SWITCH.W4-lost-detection-is-a-fault",
    "A.W5-zone-is-proved-clear",
    "SWITCH.W6-throw-is-finished",
    "SWITCH.W6-stall-ends",
}
ON_THE_CROSSOVER = ON_THE_TURNOUT | {
    "W7-no-conflicting-gates",
    "W7-earlier-request-holds-the-switch",
    "W8-both-zones-are-proved-clear",
}


def read(path):
    return yaml.load((ROOT / path).read_text(), yaml.BaseLoader)


@pytest.mark.parametrize(
    ("site", "weaknesses"), [("turnout", ON_THE_TURNOUT), ("crossover", ON_THE_CROSSOVER)]
)
def test_prove_finds_each_weakness_with_the_rules_that_our_circuit_obeys(site, weaknesses):
    ours, published = (
        load_program(ROOT / "ladder" / path, None, {}, Report())
        for path in (f"circuits/{site}.yaml", f"examples/published_{site}.yaml")
    )
    rules = [
        {(each.name, each.place) for each in p.invariants if "RULES." in each.name} for p in (ours, published)
    ]
    assert rules[0] == rules[1]
    violated = {claim.name for claim in prove(published, 300).invariants if claim.verdict is Verdict.VIOLATED}
    assert {f"RULES.{name}" for name in weaknesses} <= violated


def with_published_logic(site, write):
    """The site with the published rungs in place of ours, and no rules to stop the run early."""
    circuit, ladder = read(f"ladder/examples/published_{site}.yaml"), read(f"ladder/{site}.yaml")
    del circuit["rungs"][-1]
    block = next(rung for rung in ladder["rungs"] if rung.get("block") == "POINTS")
    block["type"] = str(write("circuit.yaml", yaml.dump(circuit)))
    block["with"] = {port: block["with"][port] for port in circuit["inputs"]}
    return write("published.yaml", yaml.dump(ladder))


STORIES = {
    "a lost shunt frees the switch": ("turnout", "moved_under_train", """
  - {train: T1, at: straight 90m, toward: B, length: 65m}
  - wait: 1s
  - {train: T2, at: approach -500m, toward: toe, via: branch}
  - wait: 2s
  - {fault: loss_of_shunt, on: T1, for: 5s}
"""),
    "a lost shunt opens the gate behind": ("turnout", "conflict", """
  - {train: T1, at: straight 90m, toward: B, length: 65m}
  - {train: T2, at: approach -60m, toward: toe, via: straight, speed: 20km/h}
  - until: T2.stopped
  - {fault: loss_of_shunt, on: T1, for: 5s}
"""),
    "the gate opens again on the wrong side": ("turnout", "wrong_switch", """
  - {train: T1, at: approach -690m, toward: toe, via: straight, speed: 60km/h}
  - wait: 2s
  - {fault: runs_away, on: SW, value: reverse}
"""),
    "two commands fight for the switch": ("crossover", "kept_waiting", """
  - {train: T1, at: from_a -690m, toward: toe1, via: cross, speed: 60km/h}
  - wait: 2s
  - {train: T2, at: from_d -690m, toward: toe2, speed: 60km/h}
  - wait: 4min
"""),
    "the switch moves under B's train": ("crossover", "moved_under_train", """
  - {train: T1, at: from_d 78m, toward: toe2, length: 60m}
  - wait: 1s
  - {train: T2, at: from_a -500m, toward: toe1, via: cross}
"""),
}  # fmt: skip


@pytest.mark.parametrize("story", STORIES)
def test_the_published_logic_fails_in_physics_where_ours_does_not(write, story):
    site, judge, steps = STORIES[story]

    def play(ladder):
        return run_lockstep(load(write("story.yaml", f"""format: 1
ladder: {ladder}
map: {ROOT}/io_maps/{site}.yaml
layout: {ROOT}/sim_plant/layouts/{site}.yaml
parameters: {{SEQUENCE_CHECK: false}}
initial: {{KEY_AUTO: true}}
settle: 40s
steps:{steps}  - wait: 1min
""")))  # fmt: skip

    assert play(ROOT / "ladder" / f"{site}.yaml").failures == []
    assert any(f": {judge}." in failure for failure in play(with_published_logic(site, write)).failures)
