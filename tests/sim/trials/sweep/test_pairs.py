import pytest

from tests.sim.trials.sweep.toy import LADDER, planned, play_some, toy_site

# SPARE doubles WT. An alarm tells that they disagree, and clears by itself.
DOUBLED = LADDER.replace("WT", "WTP").replace("WTP: bool", "WT: bool").partition("alarms:")[0]
DOUBLED = DOUBLED.replace("rungs:\n", "rungs:\n  - {coil: WTP, when: WT and SPARE}\n")
DOUBLED += 'alarms:\n  - {name: ODD, when: "held(SPARE and not WT, 2s)"}\n'
HAZARDS = """format: 1
hazards:
  - {fault: loss_of_shunt, on: [ET, WT], train: second, worst: {warning_time: 0s}, why: It cannot be seen.}
"""


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    """With SPARE blind, an approach goes blind as each second train comes. By that approach."""
    folder = tmp_path_factory.mktemp("pairs")
    sweep = planned(toy_site(folder, ladder=DOUBLED, hazards=HAZARDS), "SPARE loss_of_shunt")
    (first,) = play_some(sweep, folder, lambda onset: onset.point < 0 and onset.stands)
    assert (first.verdict, first.alarmed) == ("latent", True)
    sweep.add_pairs()
    blind = ("ET loss_of_shunt", "WT loss_of_shunt")
    cases = play_some(sweep, folder, lambda it: it.point == 0 and it.stands and str(it.fault) in blind)
    return {case.faults[1].onset.fault.part: case for case in cases if case.worst}


def test_an_alarm_that_the_latent_fault_raised_and_that_cleared_does_not_count_for_the_pair(pairs):
    assert not pairs["WT"].alarmed


def test_an_entry_for_the_train_after_does_not_accept_harm_to_the_repeat_of_the_story(pairs):
    assert {part: case.accepted for part, case in pairs.items()} == {"WT": True, "ET": False}
