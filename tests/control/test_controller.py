import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.control.rig import SCAN_US, Rig, site_of
from wayside.control.declined import Declined
from wayside.control.retained import fitting
from wayside.control.status import State
from wayside.files.values import Type
from wayside.logic.status import CONTROLLER_SIGNALS

LADDER = """
inputs: [A, DIVIDE, BREAK, ASK]
outputs: [ALIVE, STICK, COUNT, LATE]
rungs:
  - {coil: ALIVE, when: true}
  - {coil: STICK, when: A or STICK}
  - {register: COUNT, type: int, value: COUNT + 1, when: rose(A) or DIVIDE or BREAK, retain: true}
  - {register: SHARE, value: '1 / select(DIVIDE, COUNT - COUNT, 1)'}
  - {coil: LATE, when: A or ASK, pickup: 130ms, release: 270ms}
invariants:
  - {name: never-broken, holds: not (BREAK and ALIVE)}
alarms:
  - {name: PASSING, when: A, about: A train}
  - {name: PASSED, when: A, latch: true}
"""
MAP = """
startup: 300ms
heartbeat: 170ms
devices:
  d: {host: 127.0.0.1, port: 1}
inputs:
  A: {device: d, discrete_input: 0}
  DIVIDE: {device: d, discrete_input: 1}
  BREAK: {device: d, discrete_input: 2}
outputs:
  ALIVE: {device: d, coil: 0}
  STICK: {device: d, coil: 1}
  SYS.HEARTBEAT: {device: d, coil: 2}
  COUNT: {device: d, holding_register: 0}
scada:
  points:
    ASK: {coil: 0, writable: 210ms}
    SYS.ACKNOWLEDGE: {coil: 1, writable: pulse}
"""


@pytest.fixture
def rig(write):
    return Rig(site_of(write, LADDER, MAP)).started()


def pulse(rig, address):
    rig.contact("d", address, 1)
    rig.cycle().contact("d", address, 0)
    return rig.cycle()


@pytest.mark.parametrize(
    ("contact", "line", "cause"),
    [(1, 9, "fault in SHARE: division by zero"), (2, 12, "invariant never-broken is broken")],
)
def test_a_bad_scan_never_reaches_the_outputs_or_the_retained_values(rig, contact, line, cause):
    assert pulse(rig, 0).image("d") == [1, 1, 0, 1]
    rig.contact("d", contact, 1)
    assert rig.cycle().image("d") == [0, 0, 0, 0]
    assert f"ladder.yaml:{line}:" in rig.controller.fault and rig.controller.fault.endswith(cause)
    assert rig.controller.retained.values["COUNT"] == 1
    rig.contact("d", contact, 0)
    assert all(rig.cycle().image("d") == [0, 0, 0, 0] for _ in range(40)), "it stays so, heartbeat and all"
    assert (rig["SYS.STATE"], rig["SYS.FAULT"], rig.alarms()["SYS.FAULT"]) == (2, True, (True, False))


def test_a_reset_is_a_cold_start_with_the_retained_values(rig):
    pulse(pulse(rig, 0), 2).controller.reset()
    rig.cycle()
    assert (rig.controller.state, rig["STICK"], rig["COUNT"]) == (State.RUNNING, False, 1)
    with pytest.raises(Declined, match="no fault to reset"):
        rig.controller.reset()


@pytest.mark.parametrize(("gap_us", "state"), [(1_000_000, State.RUNNING), (1_010_000, State.FAULT)])
def test_the_scan_watchdog_faults_on_a_long_gap(rig, gap_us, state):
    rig.now_us += gap_us - SCAN_US
    assert (rig.cycle().controller.state, rig.image("d")[0]) == (state, state is State.RUNNING)


def test_a_stall_between_a_scan_and_its_writes_shuts_the_gate(rig):
    rig.controller.check_watchdog(rig.now_us + 2_000_000)
    assert rig.image("d") == [0, 0, 0, 0]
    assert "no scan for 2s; the scan watchdog is 1s" in rig.controller.fault


def test_a_stop_makes_the_outputs_safe(rig):
    rig.controller.stop()
    assert rig.image("d") == rig.cycle().image("d") == [0, 0, 0, 0]


def test_the_heartbeat_toggles_at_its_time(rig):
    assert [rig.cycle().image("d")[2] for _ in range(66)] == [0] * 15 + [1] * 17 + [0] * 17 + [1] * 17


def test_every_status_signal_has_a_value_of_its_type(rig):
    for signal in CONTROLLER_SIGNALS:
        assert type(rig[signal.name]) is type(signal.default)
    assert f"{rig['SYS.CHECKSUM']:08x}" == rig.site.checksum[:8]


def test_an_alarm_is_listed_until_it_has_cleared_and_been_acknowledged(rig):
    pulse(rig, 0)
    assert rig.alarms() == {"PASSING": (False, False), "PASSED": (True, False)}
    assert (rig["SYS.ALARMS"], rig["SYS.UNACKNOWLEDGED"]) == (1, 2)
    rig.controller.request({"SYS.ACKNOWLEDGE": True})
    assert rig.trace("SYS.ACKNOWLEDGE", 2) == [True, False]
    assert (rig.alarms(), rig["PASSED"], rig["SYS.ALARMS"], rig["SYS.UNACKNOWLEDGED"]) == ({}, False, 0, 0)


def test_acknowledging_does_not_clear_an_alarm_whose_cause_remains(rig):
    rig.contact("d", 0, 1)
    rig.cycle().controller.acknowledge()
    assert rig.cycle(2).alarms() == {"PASSING": (True, True), "PASSED": (True, True)}


def test_an_output_that_does_not_fit_is_clamped_with_an_alarm(rig):
    rig.controller.set_retained({"COUNT": 70_000})
    assert (rig.cycle().image("d")[3], rig.alarms()) == (65535, {"SYS.d.CLAMPED": (True, False)})
    rig.controller.set_retained({"COUNT": 5})
    assert (rig.cycle().image("d")[3], rig.alarms()) == (5, {"SYS.d.CLAMPED": (False, False)})


def test_a_retained_value_set_in_the_fault_state_is_there_after_the_reset(rig):
    pulse(rig, 1).controller.set_retained({"COUNT": 41})
    rig.controller.reset()
    assert rig.cycle()["COUNT"] == 41


def test_nothing_is_logged_while_nothing_changes(rig):
    rig.events()
    assert rig.cycle(100).events() == []


def test_the_start_a_fault_and_a_reset_are_logged(write):
    rig = Rig(site_of(write, LADDER, MAP)).started()
    running = ("info", "running", {"checksum": rig.site.checksum})
    assert rig.events() == [running]
    rig.controller.fail("a cause")
    assert rig.events() == [
        ("error", "fault: outputs are safe until a reset", {"cause": "a cause"}),
        ("warning", "alarm", {"alarm": "SYS.FAULT", "message": "a cause"}),
    ]
    rig.controller.reset()
    cleared = ("info", "alarm cleared", {"alarm": "SYS.FAULT"})
    assert rig.cycle().events() == [("info", "reset", {}), cleared, running]
    assert rig.alarms() == {"SYS.FAULT": (False, False)}


def test_a_fault_drops_the_heartbeat_and_an_acknowledgement(rig):
    rig.cycle(16).controller.acknowledge()
    assert (rig.cycle()["SYS.HEARTBEAT"], rig["SYS.ACKNOWLEDGE"]) == (True, True)
    rig.controller.fail("a cause")
    assert (rig["SYS.HEARTBEAT"], rig["SYS.ACKNOWLEDGE"]) == (False, False)


def test_the_first_scan_after_a_reset_has_the_inputs_and_no_acknowledgement(rig):
    rig.contact("d", 0, 1)
    rig.cycle().controller.fail("a cause")
    rig.controller.acknowledge()
    rig.controller.reset()
    assert (rig.cycle()["A"], rig["SYS.ACKNOWLEDGE"]) == (True, False)


def test_the_watchdog_goes_by_the_links_clock_and_names_its_line(write):
    rig = Rig(site_of(write, LADDER, MAP + "watchdog: 2s")).started()
    rig.controller.cycle(3600 * 10**6, link_us=rig.now_us + SCAN_US)
    assert rig.controller.state is State.RUNNING
    rig.controller.cycle(3600 * 10**6 + SCAN_US, link_us=3 * 10**6)
    assert "map.yaml:20:" in rig.controller.fault


def test_overruns_add_up_and_only_a_running_scan_is_timed(rig):
    rig.controller.count_time(700, missed=2)
    rig.controller.count_time(300, missed=1)
    rig.controller.fail("a cause")
    rig.controller.count_time(900, missed=1)
    assert [rig[f"SYS.{name}"] for name in ("SCAN_TIME", "WORST_SCAN_TIME", "OVERRUNS")] == [300, 700, 4]


def test_the_logic_runs_on_the_engine_that_it_was_compiled_for(write, monkeypatch):
    monkeypatch.delattr("wayside.engine.engine.compile_engine")
    rig = Rig(site_of(write, LADDER, MAP)).started()
    assert rig.reload(rig.site) == ""
    rig.controller.fail("a cause")
    assert rig.reload(rig.site) == ""
    rig.controller.reset()
    assert rig.cycle()["ALIVE"]


def test_a_ladders_alarm_says_what_it_is_about_or_else_where_it_is(rig):
    rig.contact("d", 0, 1)
    messages = rig.cycle().messages()
    assert messages["PASSING"] == "A train" and "ladder.yaml:15:" in messages["PASSED"]


def test_acknowledging_is_answered_at_once_even_in_the_fault_state(rig):
    told = []
    rig.controller.fail("a cause")
    rig.controller.request({"SYS.ACKNOWLEDGE": True}, done=told.append)
    assert (told, rig.alarms()) == ([""], {"SYS.FAULT": (True, True)})


def test_no_other_write_acknowledges(rig):
    pulse(rig, 0).controller.request({"ASK": True})
    rig.controller.request({"SYS.ACKNOWLEDGE": False})
    assert rig.cycle()["SYS.UNACKNOWLEDGED"] == 2


def test_each_change_of_the_retained_values_is_offered_to_the_store_once(rig):
    controller = rig.controller

    def offered():
        return controller.retained.take()["COUNT"][1] if controller.retained.changed else None

    assert [offered(), offered()] == [0, None]
    for count in (1, 2):
        pulse(rig, 0)
        assert [offered(), rig.cycle(5) and offered()] == [count, None]
    controller.fail("a cause")
    for count in (7, 8):
        controller.set_retained({"COUNT": count})
        assert [offered(), offered()] == [count, None]
        rig.reload(rig.site)
        assert [offered(), offered()] == [count, None]


def test_stored_values_are_used_by_name_and_type(rig):
    assert fitting(rig.site, {"count": (Type.INT, 4), "GONE": (Type.BOOL, True)}) == (
        {"COUNT": 4},
        {"GONE": "it is no longer retained"},
    )
    assert fitting(rig.site, {"COUNT": (Type.REAL, 4.5)}) == ({}, {"COUNT": "its type is now int"})


ACTS = {
    "A up": lambda rig: rig.contact("d", 0, 1),
    "A down": lambda rig: rig.contact("d", 0, 0),
    "break": lambda rig: rig.contact("d", 2, 1),
    "mend": lambda rig: rig.contact("d", 2, 0),
    "reset": lambda rig: rig.controller.fault and rig.controller.reset(),
    "ask": lambda rig: rig["SYS.RUNNING"] and rig.controller.request({"ASK": True}),
    "acknowledge": lambda rig: rig.controller.acknowledge(),
    "lose": lambda rig: rig.silent.add("d"),
    "fail": lambda rig: rig.silent and rig.controller.field.failed("d", "no answer"),
    "heal": lambda rig: rig.silent.clear(),
}


def play(site, story, skipping):
    """Each moment at which anything could be seen to change, and how many cycles were run."""
    rig, seen, cycles = Rig(site), [], 0
    for act, length in story:
        ACTS[act](rig)
        end_us = rig.now_us + length * SCAN_US
        while rig.now_us < end_us:
            cycles += 1
            now = rig.cycle().controller.state, rig.controller.engine.image(), rig.image("d"), rig.alarms()
            if not seen or seen[-1][1] != now:
                seen.append((rig.now_us, now))
            due_us = rig.controller.next_due()
            last_us = end_us if due_us is None else min(end_us, (due_us - 1) // SCAN_US * SCAN_US)
            if skipping and last_us > rig.now_us:
                rig.controller.skip((last_us - rig.now_us) // SCAN_US, last_us)
                rig.now_us = last_us
        seen.append((rig.now_us, dict(rig.controller.status)))
        seen.append((rig.now_us, now))
    return seen, cycles


@pytest.fixture(params=["plain", "stale and no heartbeat"])
def skipped_site(request, write):
    other = MAP.replace("port: 1", "port: 1, stale: 250ms").replace("SYS.HEARTBEAT", "LATE")
    return site_of(write, LADDER, MAP if request.param == "plain" else other)


@given(story=st.lists(st.tuples(st.sampled_from(sorted(ACTS)), st.integers(1, 60)), max_size=12))
def test_skipping_cycles_changes_nothing(skipped_site, story):
    assert play(skipped_site, story, skipping=True)[0] == play(skipped_site, story, skipping=False)[0]


ASKED = {
    "acknowledge": lambda rig: rig.controller.acknowledge(),
    "retain": lambda rig: rig.controller.set_retained({"COUNT": 3}),
    "reload": lambda rig: rig.propose(rig.site),
    "write": lambda rig: rig.controller.request({"ASK": True}),
    "reset": lambda rig: (rig.controller.fail("a cause"), rig.controller.reset()),
    "failure": lambda rig: rig.controller.field.failed("d", "no answer"),
}


@pytest.mark.parametrize("asked", ASKED)
def test_the_cycle_after_something_is_asked_is_not_skipped(skipped_site, asked):
    rig = Rig(skipped_site).cycle(5)
    assert rig.controller.next_due() != rig.now_us
    ASKED[asked](rig)
    assert rig.controller.next_due() == rig.now_us


def test_the_cycle_that_ends_an_acknowledgement_is_not_skipped(skipped_site):
    rig = Rig(skipped_site).cycle(5)
    rig.controller.acknowledge()
    assert rig.cycle().controller.next_due() == rig.now_us


def test_a_start_with_no_device_can_be_skipped_until_startup_has_passed(skipped_site):
    rig = Rig(skipped_site)
    rig.silent.add("d")
    assert rig.cycle(2).controller.next_due() == 300_000


def test_skipped_cycles_count_as_scans_for_the_engine(rig):
    rig.cycle(3).controller.skip(5, rig.now_us + 5 * SCAN_US)
    assert rig.controller.snapshot().scanned_us == rig.now_us + 5 * SCAN_US


def test_most_quiet_cycles_can_be_skipped(skipped_site):
    assert play(skipped_site, [("A up", 1000)], skipping=True)[1] < 150
