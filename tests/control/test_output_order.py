"""The rules at the terminals, as the controller decides them. `tests/simulated` holds the runtime to them."""

import pytest

from tests.control.rig import SCAN_US, Rig, site_of
from wayside.services.lost_outputs import lost_outputs
from wayside.site.bindings import LEAVE

LADDER = """inputs: [ASK, SET, OTHER]
outputs: [N, X, GO, LAMP, LOST]
rungs:
  - {coil: N, when: not ASK}
  - {coil: X, when: ASK}
  - {coil: LOCK, when: SET, retain: true}
  - {coil: GO, when: LOCK}
  - {coil: LAMP, when: OTHER}
  - {coil: LOST, when: not SYS.e.HEALTHY}
"""
MAP = """startup: 50ms
devices: {d: {host: a, %s}, e: {host: b, timeout: 100ms, %s}}
inputs: {'ASK, SET, OTHER': {device: d, discrete_input: 0}}
outputs: {'X, GO, LAMP, LOST': {device: d, coil: 0}, N: {%s}}
"""
ASK, SET, OTHER = range(3)


@pytest.fixture
def rig_with(write):
    def rig_with(d="about: d", e="about: e", n="device: e, coil: 0", **options):
        return Rig(site_of(write, LADDER, MAP % (d, e, n)), **options)

    return rig_with


def on(rig):
    return {
        each.name
        for name, wired in rig.site.devices.items()
        for each, value in zip(wired.outputs, rig.controller.outputs(name), strict=True)
        if value
    }


def scan_only(rig, contact, level=1):
    """One cycle, in which no write has yet been answered."""
    rig.contact("d", contact, level)
    rig.controller.order.take_urgent()
    take_write, rig.take_write = rig.take_write, lambda name: None
    rig.cycle()
    rig.take_write = take_write
    return rig


def store(rig):
    rig.controller.retained.take()
    rig.controller.retained.settle()
    rig.controller.order.release()
    return rig


@pytest.mark.parametrize(("n", "holder"), [("device: e, coil: 0", "e"), ("device: d, coil: 9", "d")])
def test_a_make_waits_until_a_break_in_another_request_has_been_taken(rig_with, n, holder):
    rig = rig_with(n=n).started()
    order, before = rig.controller.order, rig.controller.outputs(holder)
    assert on(rig) == {"N"}
    assert (on(scan_only(rig, ASK)), list(order.take_urgent())) == (set(), [holder])
    assert not order.wrote(holder, before, None), "that was an older write"
    rig.take_write(holder)
    order.release()
    assert (on(rig), list(order.take_urgent())) == ({"X"}, ["d"])


def test_a_make_goes_out_with_a_break_in_the_same_request(rig_with):
    rig = scan_only(rig_with(n="device: d, coil: 4").started(), ASK)
    assert (on(rig), list(rig.controller.order.take_urgent())) == ({"X"}, [])


def test_a_later_break_cannot_keep_a_make_waiting(rig_with):
    rig = store(rig_with(has_store=True).started())
    scan_only(scan_only(rig, SET), ASK)
    assert on(store(rig)) == {"GO"}


def test_a_lost_device_holds_back_only_its_own_circuit_and_says_so(rig_with):
    rig = rig_with().started()
    rig.failing.add("e")
    rig.cycle(2).contact("d", ASK, 1)
    rig.contact("d", OTHER, 1)
    assert on(rig.cycle(500)) == {"LAMP", "LOST"}
    assert rig.messages()["SYS.OUTPUTS_HELD"] == "waiting for outputs of e to go safe: X"
    lost = lost_outputs(rig.site, rig.controller.take_cycle())
    assert {name: each.safe for name, each in lost.items()} == {"x": False, "n": None}
    rig.failing.clear()
    assert on(rig.cycle(2)) == {"LAMP", "X"} and "SYS.OUTPUTS_HELD" not in rig.messages()
    assert not lost_outputs(rig.site, rig.controller.take_cycle())


@pytest.mark.parametrize(("group", "later"), [("about: x", {"LAMP"}), ("group: g", set())])
def test_a_device_that_has_just_died_holds_back_other_circuits_only_briefly(rig_with, group, later):
    rig = rig_with(d=group, e=group).started()
    rig.silent.add("e")
    rig.contact("d", ASK, 1)
    rig.contact("d", OTHER, 1)
    assert on(rig.cycle(10)) == set() and on(rig.cycle()) == later


def test_a_device_that_rides_through_failed_reads_still_makes(rig_with):
    rig = rig_with(d="stale: 1s").started()
    rig.contact("d", OTHER, 1)
    rig.controller.field.failed("d", "busy")
    assert "LAMP" in on(rig.cycle())


def test_a_module_that_refuses_its_writes_is_not_taken_to_have_tripped(rig_with):
    rig = rig_with(e="watchdog: 300ms").started()
    rig.failing.add("e")
    rig.contact("d", ASK, 1)
    for _ in range(10):
        rig.cycle(20).controller.order.wrote("e", (False,), ())
    assert "X" not in on(rig)


def test_a_lost_module_is_waited_for_until_its_watchdog_has_surely_tripped(rig_with):
    rig = rig_with(e="watchdog: 300ms").started()
    rig.failing.add("e")
    rig.contact("d", ASK, 1)
    swapped_us = rig.cycle().now_us
    assert rig.cycle(10).controller.order.next_due() == swapped_us + SCAN_US + 100_000 + 300_000
    assert "X" not in on(rig.cycle(30)) and "X" in on(rig.cycle())


def test_a_module_that_has_never_answered_may_still_hold_what_the_last_run_wrote(rig_with):
    rig = rig_with()
    rig.silent.add("e")
    rig.contact("d", ASK, 1)
    assert on(rig.cycle(100)) == {"LOST"}


def test_an_output_waits_for_its_own_retained_coils_and_no_other_does(rig_with):
    rig = store(rig_with(has_store=True).started())
    rig.contact("d", SET, 1)
    rig.contact("d", OTHER, 1)
    assert on(rig.cycle(100)) == {"N", "LAMP"} and rig.controller.order.waits_for_store
    assert on(store(rig)) == {"N", "LAMP", "GO"} and not rig.controller.order.waits_for_store
    rig.contact("d", SET, 0)
    assert "GO" not in on(rig.cycle()), "a break never waits"


def test_a_write_that_began_before_the_coil_changed_does_not_count(rig_with):
    rig = store(rig_with(has_store=True).started())
    rig.controller.retained.take()
    scan_only(rig, SET).controller.retained.settle()
    assert "GO" not in on(rig.cycle())
    assert "GO" in on(store(rig))


def test_a_coil_that_was_loaded_is_stored_again_before_an_output_relies_on_it(rig_with):
    rig = rig_with(has_store=True, retained={"LOCK": True})
    rig.contact("d", SET, 1)
    assert "GO" not in on(rig.started()) and "GO" in on(store(rig))


@pytest.mark.parametrize("cause", ["fault", "group"])
def test_safe_values_are_urgent_when_the_gate_shuts_or_the_group_fails(rig_with, cause):
    rig = rig_with(d="group: g", e="group: g, poll: 3s").started()
    assert on(rig) == {"N"}
    rig.controller.order.take_urgent()
    if cause == "fault":
        rig.controller.fail("a cause")
    else:
        rig.failing.add("d")
        rig.cycle(2)
    assert (on(rig), list(rig.controller.order.take_urgent())) == (set(), ["e"])


@pytest.mark.parametrize(("gap_us", "healthy"), [(290_000, True), (300_000, False)])
def test_a_device_is_unhealthy_once_its_watchdog_could_trip_and_is_not_written_just_before(
    rig_with, gap_us, healthy
):
    rig = rig_with(e="watchdog: 300ms").started()
    assert rig.controller.field.writable_until_us("e") == rig.now_us + 270_000
    rig.now_us += gap_us - SCAN_US
    assert (rig.cycle()["SYS.e.HEALTHY"], "N" in on(rig)) == (healthy, healthy)
    assert healthy or "its watchdog may have tripped" in rig.messages()["SYS.e.LOST"]
    assert on(rig.cycle()) == {"N"}


@pytest.mark.parametrize("sign", ["a late answer", "the module's word"])
def test_a_trip_between_two_scans_is_seen_by_one_even_with_stale(rig_with, sign):
    rig = rig_with(e="watchdog: 300ms, stale: 290ms").started()
    field = rig.controller.field
    if sign == "a late answer":
        assert not field.fed("e", rig.now_us + 1000, rig.now_us + 300_000)
    else:
        field.tripped("e")
    field.fed("e", rig.now_us + 2000, rig.now_us + 3000)
    assert field.writable_until_us("e") == 0
    assert rig.trace("SYS.e.HEALTHY", 2) == [False, True]


def test_an_output_that_is_left_is_given_no_value_unless_the_logic_runs_and_holds_nothing_back(rig_with):
    rig = rig_with(n="device: e, coil: 0, safe: leave")
    assert rig.controller.outputs("e") == (LEAVE,)
    assert rig.started().controller.outputs("e") == (True,)
    rig.failing.add("e")
    rig.cycle(2)
    assert rig.controller.outputs("e") == (LEAVE,) and "X" in on(scan_only(rig, ASK))
    rig.failing.clear()
    assert rig.cycle(3).controller.outputs("e") == (False,)
    rig.controller.fail("a fault")
    assert rig.controller.outputs("e") == (LEAVE,)


@pytest.mark.parametrize("keys", ["stale: 2s", "poll: 10ms"])
@pytest.mark.parametrize("heals", [True, False], ids=["healed before the scan", "still failing"])
def test_a_restart_is_seen_by_a_scan_on_a_device_with_no_watchdog(rig_with, keys, heals):
    rig = rig_with(e=keys).started()
    field = rig.controller.field
    field.tripped("e")
    assert field.writable_until_us("e") == 0
    if heals:
        field.succeeded("e", rig.now_us)
    else:
        rig.failing.add("e")
    assert rig.trace("SYS.e.HEALTHY", 2) == [False, heals]
