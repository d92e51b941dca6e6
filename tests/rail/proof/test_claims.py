"""Each kind of claim bites, and the assumptions let in what they say they do."""

import pytest

from tests.rail.design.designed import FORK, LONG_OVERLAP
from tests.rail.proof.proving import JUNCTION, designed, endings, prove, replacing
from tests.rail.random_plans import random_plan
from tests.sim.ground import ROOT
from wayside.files.diagnostics import InputError, Report
from wayside.rail.routes.derive import read_table
from wayside.site.load import load_site

LINE = """format: 2
practice: {time_lock: 30s}
tracks: {line: {from: W, to: E, length: 1500m}}
equipment:
  - {zone: A, covers: 0m to 500m}
  - {zone: B, covers: 500m to 1000m}
  - {zone: C, covers: 1000m to 1500m}
  - {signal: S1, at: 500m, toward: E}
  - {signal: S2, at: 1000m, toward: %s}
"""
CROSSING = """format: 2
practice: {time_lock: 30s}
tracks:
  a: {from: W, to: E, length: 1000m}
  b: {from: S, to: N, length: 1000m}
equipment:
  - {zone: A, covers: a 0m to 500m}
  - {zone: B, covers: a 500m to 1000m}
  - {zone: C, covers: b 0m to 500m}
  - {zone: D, covers: b 500m to 1000m}
  - {diamond: X, covers: [a 600m to 620m, b 600m to 620m]}
  - {signal: S1, at: a 500m, toward: E}
  - {signal: S2, at: b 500m, toward: N}
"""
SWITCH = """format: 2
practice: {time_lock: 30s}
tracks:
  west: {from: W, to: toe, length: 520m}
  a: {from: toe, to: E, length: 300m}
  b: {from: toe, to: F, length: 300m}
equipment:
  - {zone: A, covers: west 0m to 500m}
  - {zone: B, covers: [west 500m to 520m, a 0m to 300m, b 0m to 300m]}
  - {switch: P, at: toe, normal: a, reverse: b, to_normal: TO_N, to_reverse: TO_X}
  - {signal: S1, at: west 500m, toward: toe}
"""


def by_hand(write, layout, inputs, rungs, device="watchdog: 1s", safe="", parameters="{}"):
    """Proves a ladder whose outputs are those of its rungs that the layout may read."""
    outputs = [name for name in rungs if name.endswith(("_GO", "_CLEAR")) or name.startswith("TO_")]
    ladder = f"format: 1\ninputs: [{inputs}, ASK]\noutputs: [{', '.join(outputs)}]\n"
    ladder += f"parameters: {parameters}\nrungs:\n"
    ladder += "".join(f"  - {{coil: {name}, when: {rest}}}\n" for name, rest in rungs.items())
    io_map = (
        f"format: 1\ndevices: {{hut: {{host: 127.0.0.1, group: all, {device}}}}}\n"
        f"inputs:\n  {inputs}, ASK: {{device: hut, discrete_input: 0{safe}}}\n"
        f"outputs:\n  {', '.join(outputs)}: {{device: hut, coil: 0}}\n"
    )
    site = load_site(write("ladder.yaml", ladder), write("map.yaml", io_map), {}, Report())
    return prove(read_table(write("layout.yaml", layout), Report()), {"": site})


BLOCK = {"S1_GO": "B, pickup: 6s", "S2_GO": "C, pickup: 6s"}


def test_automatic_block_signals_are_proven(write):
    assert by_hand(write, LINE % "E", "A, B, C", BLOCK).passed


@pytest.mark.parametrize(
    ("rungs", "map_keys"),
    [
        ({"S1_GO": "ASK"}, {}),
        ({"S1_GO": "B, pickup: 4s"}, {}),  # a shunt may be lost for longer
        ({}, {"device": "timeout: 1s"}),  # with no watchdog the signal stays clear behind a lost link
        ({}, {"safe": ", safe: true"}),
    ],
)
def test_a_train_that_runs_into_another_is_found(write, rungs, map_keys):
    found = endings(by_hand(write, LINE % "E", "A, B, C", BLOCK | rungs, **map_keys))
    assert "no-collision-in-B" in found
    assert "hits T" in found["no-collision-in-B"]


def test_the_practice_says_how_long_a_shunt_is_lost(write):
    layout = (LINE % "E").replace("time_lock: 30s", "lost_shunt: 3s")
    assert by_hand(write, layout, "A, B, C", BLOCK | {"S1_GO": "B, pickup: 4s"}).passed


def test_opposing_signals_need_more_than_a_clear_track(write):
    layout = (LINE % "W").replace(
        "  - {signal: S1", "  - {signal: S3, at: 1000m, toward: E}\n  - {signal: S1"
    )
    rungs = {"S1_GO": "B, pickup: 6s", "S2_GO": "B, pickup: 6s", "S3_GO": "false"}
    assert "no-collision-in-B" in endings(by_hand(write, layout, "A, B, C", rungs))


def crossing(write, lock, **more):
    rungs = {
        "FREE": "B and D, pickup: 6s",
        "ONE_GONE": f"not S1_GO, pickup: {lock}",
        "TWO_GONE": f"not S2_GO, pickup: {lock}",
        "S1_GO": "FREE and ASK and TWO_GONE and not S2_GO",
        "S2_GO": "FREE and not ASK and ONE_GONE and not S1_GO",
    }
    return by_hand(write, CROSSING, "A, B, C, D", rungs, **more)


def test_a_driver_may_pass_a_signal_after_it_drops(write):
    assert "on the diamond X" in endings(crossing(write, "29s"))["no-collision-at-X"]


@pytest.mark.parametrize(("least", "is_safe"), [("29s", False), ("31s", True)])
def test_a_settable_time_lock_is_proven_over_its_range(write, least, is_safe):
    proof = crossing(
        write, "LOCK", parameters=f"{{LOCK: {{value: 1min, min: {least}, max: 2min, settable: true}}}}"
    )
    assert proof.passed == is_safe
    assert list(endings(proof)) == ["no-collision-at-X"] * (not is_safe)


@pytest.mark.parametrize(
    ("rungs", "claim", "words"),
    [
        ({"TO_X": "ASK", "S1_GO": "false"}, "P-never-moves-under-a-train", "P moves while"),
        ({"TO_X": "false", "S1_GO": "FREE"}, "P-is-never-run-through", "mid-stroke"),
    ],
)
def test_switches_are_watched(write, rungs, claim, words):
    rungs = {"FREE": "B, pickup: 6s", "TO_N": "false"} | rungs
    assert words in endings(by_hand(write, SWITCH, "A, B, P_N, P_X", rungs))[claim]


@pytest.mark.parametrize(
    ("equipment", "name", "honest"),
    [
        ("500m, toward: E}\n  - {distant: D1, at: 200m, toward: E}", "D1", "S1_GO"),
        ("500m, toward: E, aspects: 3}", "S1", "S2_GO"),
    ],
)
def test_an_aspect_must_warn_of_a_signal_at_stop(write, equipment, name, honest):
    layout = (LINE % "E").replace("500m, toward: E}", equipment)
    # Its rung stands first, and so is a scan late.
    assert by_hand(write, layout, "A, B, C", {f"{name}_CLEAR": honest} | BLOCK).passed
    found = endings(by_hand(write, layout, "A, B, C", BLOCK | {f"{name}_CLEAR": "ASK"}))
    assert f"{name} tells a driver that {honest[:2]} may be passed" in found[f"{name}-warns-of-a-stop"]


def test_a_signal_may_leave_the_warning_to_a_distant(write):
    layout = (LINE % "E").replace("500m, toward: E}", "500m, toward: E, aspects: 3}")
    layout += "  - {distant: D2, at: 700m, toward: E}\n"
    assert by_hand(write, layout, "A, B, C", BLOCK | {"S1_CLEAR": "S1_GO", "D2_CLEAR": "S2_GO"}).passed


@pytest.mark.parametrize(
    ("zone", "map_keys", "words"),
    [
        (", drop: 6s", {}, "the drop of B is 6s"),
        ("", {"device": "watchdog: 10s"}, "the watchdog of hut is 10s"),
        ("", {"device": "stale: 10s"}, "the stale of hut is 10s"),
        ("", {"device": "poll: 10s"}, "the poll of hut is 10s"),
        ("", {"safe": ", poll: 10s"}, "the poll of A is 10s"),
    ],
)
def test_a_delay_in_which_a_train_could_pass_is_refused(write, zone, map_keys, words):
    layout = (LINE % "E").replace("500m to 1000m", f"500m to 1000m{zone}")
    with pytest.raises(InputError, match=f"R062: {words}"):
        by_hand(write, layout, "A, B, C", BLOCK, **map_keys)


def test_a_driver_on_sight_does_not_look_along_the_other_leg_of_a_switch(write):
    layout = SWITCH.replace("toward: toe", "toward: toe, shunt: true")
    layout += "  - {buffer: B1, at: E}\n  - {buffer: B2, at: F}\n"
    rungs = {"TO_N": "false", "TO_X": "false", "S1_GO": "P_N"}
    assert "no-collision-in-B" in endings(by_hand(write, layout, "A, B, P_N, P_X", rungs))


def test_a_shunt_may_meet_a_train_that_has_come_in(write):
    layout = (LINE % "W").replace("1000m, toward: W", "500m, toward: W, shunt: true")
    rungs = {
        "FREE": "B and C, pickup: 6s",
        "ONE_GONE": "not S1_GO, pickup: 61s",
        "TWO_GONE": "not S2_GO, pickup: 61s",
        "S1_GO": "FREE and ASK and TWO_GONE and not S2_GO",
        "S2_GO": "not ASK and ONE_GONE and not S1_GO",
    }
    assert "head-on" in endings(by_hand(write, layout, "A, B, C", rungs))["no-collision-in-A"]


def test_no_train_comes_in_against_an_advance_starter(write):
    layout = """format: 2
practice: {overlap: 50m, aspects: 3}
tracks: {line: {from: W, to: E, length: 1500m}}
equipment:
  - {zone: A, covers: 0m to 500m}
  - {zone: B, covers: 500m to 700m}
  - {zone: C, covers: 700m to 1000m}
  - {zone: D, covers: 1000m to 1500m}
  - {signal: START, at: 500m, toward: E}
  - {signal: ADVANCE, at: 1000m, toward: E}
  - {signal: HOME, at: 700m, toward: W}
"""
    assert prove(*designed(write, layout), safety_only=True).is_safe


def test_a_rung_that_faults_is_named(write):
    rungs = {"FREE": "B, pickup: 6s", "TO_N": "false", "TO_X": "false", "S1_GO": "FREE"}
    rungs["ODD"] = "'1 / select(P_N or P_X, 1, 0) > 0'"
    proof = by_hand(write, SWITCH, "A, B, P_N, P_X", rungs)
    assert any("ODD faults: division by zero" in each.reason for each in proof.safety)


def test_a_lock_that_a_restart_forgets_is_caught_in_a_copy_of_its_circuit(write):
    write("lock.yaml", (ROOT / "ladder/circuits/approach_lock.yaml").read_text().replace("retain: true", ""))
    found = endings(prove(*designed(write, JUNCTION, edit=replacing("wayside:approach_lock", "./lock.yaml"))))
    assert any(each.startswith("P1-") for each in found)


def test_signals_that_never_clear_are_safe_but_do_not_pass(write):
    proof = by_hand(write, LINE % "E", "A, B, C", BLOCK | {"S2_GO": "false"})
    assert proof.is_safe
    assert (proof.dead_signals, proof.passed) == (["S2"], False)


def test_designed_logic_is_proven_and_every_route_is_used(write):
    proof = prove(*designed(write, JUNCTION))
    assert proof.passed
    assert all(claim.is_violated and use.is_offered for claim, use in proof.uses.items())


@pytest.mark.long
def test_an_overlap_that_is_freed_too_soon_is_caught(write):
    layout = FORK.replace("overlap: 0m", "overlap: 30m")
    assert prove(*designed(write, layout), safety_only=True).is_safe
    early = replacing("T_OVERLAP: {value: 40s", "T_OVERLAP: {value: 39s")
    assert "overruns S2" in endings(prove(*designed(write, layout, edit=early)))["P1-is-never-run-through"]


def test_an_overlap_that_is_freed_as_a_short_train_slides_out_of_its_berth_is_caught(write):
    assert prove(*designed(write, LONG_OVERLAP), safety_only=True).is_safe
    early = replacing("all(MT_OVERRUN, not MT_STOOD)", "false")
    assert (
        "slides on into 1T"
        in endings(prove(*designed(write, LONG_OVERLAP, edit=early)))["P1-is-never-run-through"]
    )


@pytest.mark.long
@pytest.mark.parametrize("seed", range(4))
def test_the_design_of_a_random_plan_is_proven(write, seed):
    assert prove(*designed(write, random_plan(seed, size=2))).passed


@pytest.mark.long
def test_a_long_line_is_proven_by_neighbourhoods_and_one_wrong_signal_is_found(write):
    zones = range(60)
    entries = [f"  - {{zone: Z{n}, covers: {500 * n}m to {500 * n + 500}m}}\n" for n in zones]
    entries += [f"  - {{signal: S{n}, at: {500 * n}m, toward: E}}\n" for n in zones[1:]]
    layout = LINE.partition("  - ")[0].replace("1500m", "30km") + "".join(entries)
    inputs, rungs = ", ".join(f"Z{n}" for n in zones), {f"S{n}_GO": f"Z{n}, pickup: 6s" for n in zones[1:]}
    proof = by_hand(write, layout, inputs, rungs)
    assert proof.passed
    assert len({id(each.certificates[0]) for each in proof.safety}) > 1
    assert list(endings(by_hand(write, layout, inputs, rungs | {"S31_GO": "Z32, pickup: 6s"}))) == [
        "no-collision-in-Z31"
    ]
