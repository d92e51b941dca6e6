"""Only a random run shows what a square does, and a busy machine gets nowhere in the first, quick search."""

import pytest

from wayside.prover import comparison, proof, random_simulation
from wayside.prover.replay import Verdict

SQUARE = "inputs: {X: real}\noutputs: [Q]\nrungs: [{coil: Q, when: X * X > 100}]\n"


@pytest.fixture(autouse=True)
def no_time_for_a_quick_search(monkeypatch):
    monkeypatch.setattr(random_simulation, "QUICK_SEARCH_S", -1)


def test_a_violation_is_still_found(ladders):
    found = proof.prove(ladders.program(SQUARE + "invariants: [{name: small, holds: not Q}]"), 60)
    (claim,) = found.invariants
    assert claim.verdict is Verdict.VIOLATED
    assert abs(claim.run[-1].values[0]) > 10 and found.counterexamples[claim].scans == 1


def test_a_coil_is_still_seen_to_pick_up(ladders):
    found = proof.prove(ladders.program(SQUARE), 60, extra_checks=proof.ExtraChecks.THOROUGH)
    assert [rung.name for rung in found.coils_that(Verdict.VIOLATED)] == ["Q"]


def test_a_difference_is_still_found(ladders):
    old, new = (ladders.program(text) for text in (SQUARE, SQUARE.replace("> 100", "< -100")))
    assert comparison.compare(old, new, 60).verdict is Verdict.VIOLATED
