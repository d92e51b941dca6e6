import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.control.rig import site_of
from wayside.control.retained import ties_of
from wayside.logic.dependencies import reachable, spread
from wayside.logic.ties import NO_BITS

LOCK = "{coil: LOCK, when: %s or LOCK, retain: true}"
MAP = """devices: {d: {host: a, watchdog: 1s}, e: {host: b, watchdog: 1s}}
inputs: {A: {device: d, discrete_input: 0}, B: {device: d, discrete_input: 1}}
outputs: {GO: {device: d, coil: 0}, OTHER: {device: e, coil: 0}}
"""


def tied(write, rungs, more=""):
    """The outputs that wait for LOCK, and whether the two outputs are of one circuit."""
    site = site_of(write, f"inputs: [A, B]\noutputs: [GO, OTHER]\nrungs: [{', '.join(rungs)}]\n{more}", MAP)
    ties, slot = ties_of(site), lambda name: site.program.signal(name).index
    lock = 1 << ties.coil_numbers[slot("LOCK")]
    waiting = [name for name in ("GO", "OTHER") if ties.coils.get(slot(name), NO_BITS).meets(lock)]
    shares = [
        ties.circuits[slot(one)].meets(1 << ties.output_numbers[slot(other)])
        for one, other in (("GO", "OTHER"), ("OTHER", "GO"))
    ]
    assert shares[0] == shares[1]
    return waiting, shares[0]


@pytest.mark.parametrize(
    ("lock", "go", "other", "more", "waiting"),
    [
        ("A", "held(LOCK, 1s)", "A", "", ["GO"]),
        ("A", "A", "B", "", []),
        ("GO", "A", "not LOCK", "", ["GO", "OTHER"]),
        ("GO", "A", "B", "", []),
        ("A", "A", "B", "invariants: [{name: i, holds: LOCK or not GO}]", ["GO"]),
        ("A", "LOCK and OTHER", "B", "", ["GO"]),
        ("HR", "HR", "not LOCK", "", ["GO", "OTHER"]),
        ("A", "HR", "B", "invariants: [{name: i, holds: LOCK or not HR}]", ["GO"]),
        ("A", "A", "not LOCK", "", ["OTHER"]),
        ("A", "A", "B", "alarms: [{name: X, when: GO and LOCK, latch: true}]", []),
    ],
)
def test_an_output_waits_for_the_coils_that_bear_on_it(write, lock, go, other, more, waiting):
    rungs = [
        "{coil: HR, when: A}",
        f"{{coil: GO, when: '{go}'}}",
        LOCK % lock,
        f"{{coil: OTHER, when: {other}}}",
    ]
    assert tied(write, rungs, more)[0] == waiting


@pytest.mark.parametrize(
    ("go", "other", "more", "shared"),
    [
        ("A", "not A", "", True),
        ("A", "B and not GO", "", True),
        ("A", "B", "invariants: [{name: i, holds: not (GO and OTHER)}]", True),
        ("A", "B", "", False),
        ("rose(A) and SYS.d.HEALTHY and valid(B)", "rose(B) or not SYS.d.HEALTHY or not valid(B)", "", False),
    ],
)
def test_outputs_are_of_one_circuit_if_they_share_a_signal_or_an_invariant(write, go, other, more, shared):
    rungs = [f"{{coil: GO, when: {go}}}", LOCK % "A", f"{{coil: OTHER, when: {other}}}"]
    assert tied(write, rungs, more)[1] == shared


SLOTS = st.integers(0, 12)


@given(st.dictionaries(SLOTS, st.sets(SLOTS, max_size=3)), st.sets(SLOTS))
def test_bits_spread_to_just_the_slots_that_a_plain_search_reaches(edges, roots):
    expected = {}
    for root in roots:
        for slot in reachable([root], lambda each: edges.get(each, ())):
            expected[slot] = expected.get(slot, 0) | 1 << root
    assert spread({root: 1 << root for root in roots}, edges) == expected


def test_a_long_chain_needs_no_recursion():
    assert spread({0: 1}, {slot: {slot + 1} for slot in range(50_000)})[50_000] == 1
