"""Assumptions, reachable states and claims files, and that no claim shares a slot with anything else."""

from contextlib import nullcontext

import pytest

from wayside.drawing.sheets import draw
from wayside.engine.engine import Engine
from wayside.files.diagnostics import InputError, Report
from wayside.site.load import load_site

INNER = """
inputs: [GO]
outputs: [OUT]
rungs: [{coil: OUT, when: GO}]
invariants: [{name: waits, holds: 'OUT or not held(GO, 5s)'}]
"""
OUTER = "inputs: [GO, TRACK]\noutputs: [B.OUT]\nrungs: [{block: B, type: inner.yaml, with: {GO: TRACK}}]\n"
GATE = "inputs: [N, R]\noutputs: [GATE]\nrungs: [{coil: GATE, when: N}]\n"


def keys(program):
    return [slot.key for slot in program.slots]


def test_no_name_of_a_claim_makes_two_slots_share_a_key(ladders):
    ladders.file(INNER, "inner.yaml")
    names = {"B.OUT", "b.WAITS"}
    for _ in range(3):  # each round is named after the slots of the one before
        listed = sorted({name.casefold(): name for name in names}.values())
        claims = "".join(
            f"{kind}:\n" + "".join(f"  - {{name: '{name}', {key}: 'held(GO, 5s)'}}\n" for name in listed)
            for kind, key in (("invariants", "holds"), ("assumptions", "holds"), ("reachable", "when"))
        )
        found = keys(ladders.program(OUTER + claims))
        assert len(set(map(str.casefold, found))) == len(found)
        names |= {each for key in found[-40:] + found[:40] for each in (key, key.rpartition(":")[0]) if each}


def test_two_names_that_a_controller_would_store_as_one_are_refused(ladders):
    rungs = "{coil: kapi, when: true}, {coil: kap\N{LATIN SMALL LETTER DOTLESS I}, when: false}"
    assert ladders.codes(f"rungs: [{rungs}]") == ["L003"]


def test_claims_of_one_name_are_drawn_and_judged_apart(ladders):
    ladders.file(INNER, "inner.yaml")
    program = ladders.program(OUTER + "invariants: [{name: B.waits, holds: 'B.OUT or not held(GO, 5s)'}]")
    engine = Engine(program)
    for now_us in (0, 5_000_000):
        engine.scan([True, False], now_us)
    assert [each.name for each in program.invariants] == ["B.waits", "B.waits"]
    assert engine.broken() == [program.invariants[1]]
    assert draw(program, "").pictures[0].count("must hold") == 2


def test_assumptions_and_reachable_states_have_slots_that_follow_them(ladders):
    program = ladders.program(
        GATE
        + "assumptions: [{name: a, holds: not (N and R) and dt() <= 1s}]\nreachable: [{name: a, when: GATE}]"
    )
    engine, seen = Engine(program), []
    for now_s, values in ((0, [False, True]), (1, [True, True]), (2, [True, False]), (4, [False, False])):
        engine.scan(values, now_s * 1_000_000)
        seen.append([engine.read(each.slot) for each in program.claims])
        assert engine.broken() == []
    assert seen == [[True, False], [False, True], [True, True], [False, False]]
    assert [program.rungs[each.rung].kind for each in program.claims] == ["assumption", "reachable"]


def codes_of(ladders, text):
    return [each for each in ladders.codes(text) if each == "L109"]


@pytest.mark.parametrize(
    ("holds", "warned"),
    [("N or previous(GATE)", []), ("dt() < 1s", []), ("not GATE", ["L109"]), ("SYS.ALARMS == 0", ["L109"])],
)
def test_an_assumption_that_reads_only_the_logic_is_warned_of(ladders, holds, warned):
    assert codes_of(ladders, GATE + f"assumptions: [{{name: a, holds: {holds}}}]") == warned


def test_an_assumption_with_an_unknown_name_is_refused_with_its_line(ladders):
    assert ladders.errors(GATE + "assumptions: [{name: a, holds: NN}]") == ["5:32 L004 unknown name 'NN'"]


def test_a_block_that_assumes_what_the_logic_feeds_it_is_warned_of(ladders):
    ladders.file(INNER + "assumptions: [{name: a, holds: GO}]", "inner.yaml")
    assert codes_of(ladders, OUTER) == []
    assert codes_of(ladders, OUTER.replace("GO: TRACK", "GO: not B.OUT")) == ["L109"]


def test_a_claims_file_follows_the_ladders_own_claims_and_leaves_its_checksum_alone(ladders):
    ladder = ladders.file(GATE + "invariants: [{name: own, holds: N or not GATE}]")
    text = "tables: {t: N R}\ninvariants: [for x in $t: [{name: $x, holds: $x or not previous(GATE)}]]"
    site = load_site(ladder, None, {}, Report(), claims=[ladders.file(text, "claims.yaml")])
    assert [each.name for each in site.program.invariants] == ["own", "N", "R"]
    assert site.checksum == load_site(ladder, None, {}, Report()).checksum


@pytest.mark.parametrize(
    ("claims", "is_refused"),
    [
        ("invariants: [{name: c, holds: not fell(KEPT) or SYS.ACKNOWLEDGE}]", True),
        ("invariants: [{name: c, holds: not fell(KEPT) or R or not READ}]", True),
        (
            "invariants: [{name: c, holds: not fell(KEPT)}]\n"
            "assumptions: [{name: a, holds: not SYS.ACKNOWLEDGE}]",
            True,
        ),
        ("invariants: [{name: c, holds: KEPT or not N}]", False),
        ("invariants: [{name: c, holds: not fell(READ) or SYS.ACKNOWLEDGE}]", False),
    ],
)
def test_a_claims_file_cannot_prove_what_acknowledging_one_alarm_would_break(ladders, claims, is_refused):
    alarms = "alarms: [{name: KEPT, when: N, latch: true}, {name: READ, when: R, latch: true}]"
    ladder = ladders.file(GATE.replace("when: N", "when: READ") + alarms)
    with pytest.raises(InputError, match="KEPT can be acknowledged alone") if is_refused else nullcontext():
        site = load_site(ladder, None, {}, Report(), claims=[ladders.file(claims, "claims.yaml")])
        assert [each.drops_alone for each in site.program.alarms] == [True, False]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("reachable:\n  - {name: a, when: GAET}", r"claims.yaml:3:21.*unknown name 'GAET'"),
        ("invariants: [{name: OWN, holds: GATE}]", r"claims.yaml:2:21.*already an invariant OWN"),
        ("rungs: []", r"claims.yaml:2:1.*unknown key 'rungs'"),
    ],
)
def test_a_bad_claims_file_is_refused_with_its_line(ladders, text, error):
    ladder = ladders.file(GATE + "invariants: [{name: own, holds: N or not GATE}]")
    with pytest.raises(InputError, match=error):
        load_site(ladder, None, {}, Report(), claims=[ladders.file(text, "claims.yaml")])
