"""The real runtime on a simulated clock, network and disk. `play.py` replays a seed that fails."""

import pytest

from tests.simulated.play import play
from tests.simulated.sites import lone_sites
from wayside.control import health
from wayside.control.output_order import OutputOrder
from wayside.control.retained_values import RetainedValues
from wayside.files import atomic
from wayside.modbus.client import input_reader
from wayside.modbus.client.compared_output import ComparedOutput
from wayside.modbus.plan import ReadGroup
from wayside.runtime.retained_store import RetainedStore

SEEDS = range(0, 2000, 5)


@pytest.mark.long
@pytest.mark.parametrize("part", range(2))
def test_the_rules_hold_at_the_terminals_of_random_sites(part):
    checkers = {seed: play(seed) for seed in SEEDS[part * 200 : (part + 1) * 200]}
    assert {seed: each.broken for seed, each in checkers.items() if each.broken} == {}
    tested = set().union(*(each.seen for each in checkers.values()))
    assert tested >= {"retained", "watchdog", "at once", "order", "lamp", "shared", "setting"}


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(6639, id="a stop while a plug-in's write is on its way"),
        pytest.param(45879, id="a stall of the process during a write to disk"),
        pytest.param(50564, id="a trip between two requests of a plug-in's write"),
        pytest.param(55069, id="an RTU reply that is doubted"),
    ],
)
def test_the_rules_hold_in_a_rare_corner(seed):
    assert play(seed).broken == []


@pytest.mark.parametrize("site", lone_sites())
@pytest.mark.long
def test_the_rules_hold_at_the_terminals_of_a_shipped_site(site):
    assert {seed: broken for seed in range(6) if (broken := play(seed, site).broken)} == {}


@pytest.mark.parametrize("seed", range(0, 200, 25))
def test_a_seed_plays_the_same_every_time(seed):
    first, second = [], []
    for told in (first, second):
        play(seed, tell=lambda *words, told=told: told.append(words))
    assert first == second and len(first) > 20


MENDS = {
    "outputs wait for the store": ("retained", [(RetainedValues, "batch_with", lambda *_: 0)]),
    "a watchdog that may have tripped": (
        "watchdog",
        [(health, "_unfed_limit_us", lambda _: None), (health.FieldHealth, "fed", lambda *_: True)],
    ),
    "safe values at once": ("at once", [(OutputOrder, "_hurry", lambda *_: None)]),
    "break before make": ("order", [(OutputOrder, "_earliest_breaks", lambda *_: [])]),
    "a lost device's outputs": ("order", [(OutputOrder, "_drops_us", lambda *_: 0)]),
    "syncing the folder": ("retained", [(atomic, "sync_name", lambda _: None)]),
    "the mark of a failed store": ("retained", [(RetainedStore, "mark_stale", lambda _: True)]),
    "a slow input's turn": ("lamp", [(ReadGroup, "is_due", lambda group, *_: not group.poll_us)]),
    "a write only while it differs": (
        "wear",
        [(ComparedOutput, "_needs", lambda _, items, held: bool(items))],
    ),
    "a refusal of an optional input": ("recovery", [(input_reader, "is_refusal", lambda *_: False)]),
}
# Each takes hundreds of seeds to find.
RARE = ("a lost device's outputs", "the mark of a failed store", "a write only while it differs")


@pytest.mark.parametrize(
    "mend", [pytest.param(each, marks=[pytest.mark.long] * (each in RARE)) for each in MENDS]
)
def test_the_simulation_finds_the_fault_when_its_mend_is_taken_out(mend, monkeypatch):
    rule, replacements = MENDS[mend]
    for each in replacements:
        monkeypatch.setattr(*each)
    seed, broken = next((seed, broken) for seed in range(5000) if (broken := play(seed).broken))
    assert broken[0].startswith(f"{rule}: ")
    monkeypatch.undo()
    assert not play(seed).broken
