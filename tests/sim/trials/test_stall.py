import pytest

from tests.sim.ground import load
from wayside.files.diagnostics import InputError
from wayside_sim.trials.live import run_live
from wayside_sim.trials.lockstep import run_lockstep

ON = ("set: {A: true}", "{expect: field.X, within: 1s}")
LONG_STALL = (
    *ON,
    "{controller: stall, for: 4s}",
    "{expect: not field.X, after: 900ms, within: 1.1s, for: 5s}",
    "controller: restart",
    "{expect: field.X, within: 1s}",
)


@pytest.mark.parametrize("skipping", [True, False])
@pytest.mark.parametrize(
    "steps",
    [
        LONG_STALL,
        (
            *ON,
            "controller: stall",
            "set: {A: false}",
            "{expect: X and field.X, for: 50ms}",
            "controller: resume",
            "{expect: not field.X, within: 20ms}",
        ),
        (*ON, "{controller: kill, for: 3s}", "{expect: X, after: 3s, within: 3.1s}"),
        (
            *ON,
            "{controller: kill, for: 3s}",
            "controller: start",
            "controller: kill",
            "{expect: not X, for: 9s}",
        ),
        (
            *ON,
            "{controller: kill, for: 3s}",
            "{controller: stall, for: 1s}",
            "{expect: X, after: 3s, within: 4s}",
        ),
    ],
    ids=["past the watchdog", "brief", "a kill that ends", "a later order stands", "a stall of the dead"],
)
def test_a_stall_or_a_kill_holds_the_controller_for_its_time(bench, steps, skipping):
    assert run_lockstep(load(bench(*steps)), skipping).failures == []


def test_a_stall_excuses_no_other_fault(bench):
    (failure,) = run_lockstep(
        load(bench("{controller: stall, for: 20ms}", "set: {N: 60}", "{expect: not X, for: 1s}"))
    ).failures
    assert "invariant small is broken" in failure


def test_only_a_kill_or_a_stall_lasts(bench):
    with pytest.raises(InputError, match="only a kill or a stall takes 'for'"):
        load(bench("{controller: restart, for: 1s}", "expect: X"))


@pytest.mark.long
def test_a_real_process_that_stalls_does_the_same(bench):
    assert run_live(load(bench(*LONG_STALL))).failures == []
