"""Priorities, delays, single acknowledgements, shelving and first-out, on a whole controller."""

import random

import pytest

from tests.control.rig import SCAN_US, Rig, site_of
from wayside.control.declined import Declined
from wayside.files.diagnostics import InputError
from wayside.logic.own_alarms import OWN_ALARM_NAMES

LADDER = """\
inputs: [A, B, C, D, E]
outputs: [OK, HORN]
rungs:
  - {coil: OK, when: not (READ_1 or READ_2)}
  - {coil: HORN, when: SYS.UNACKNOWLEDGED > 0 or SYS.ALARMS > 2}
alarms:
  - {name: PLAIN, when: A, about: Plain, priority: low, help: Look at it}
  - {name: KEPT_1, when: B, latch: true, priority: critical}
  - {name: KEPT_2, when: C, latch: true}
  - {name: READ_1, when: D, latch: true, shelve_limit: 1h}
  - {name: READ_2, when: E, latch: true}
"""
MAP = """\
devices: {d: {host: 127.0.0.1, watchdog: 1s}}
inputs:
  A, B, C, D, E: {device: d, discrete_input: 0}
outputs:
  OK, HORN: {device: d, coil: 0}
"""
SECOND_US = 10**6


@pytest.fixture
def rig(write):
    return Rig(site_of(write, LADDER, MAP)).started()


def contacts(rig, closed):
    for address, name in enumerate("ABCDE"):
        rig.contact("d", address, name in closed)
    return rig.cycle()


def entry(rig, name):
    return rig.controller.alarms.find(name)


def acknowledge(rig, name, occurrence=None):
    rig.controller.acknowledgements.of_one(name, occurrence, "ann")
    return rig.cycle()


def shelve(rig, name, lasts_us=SECOND_US):
    rig.controller.alarms.shelve(name, lasts_us, "in repair", "ann")


def test_the_map_goes_over_the_ladder_and_the_controllers_table_key_by_key(write):
    overrides = "alarms: {plain: {priority: high}, SYS.D.LOST: {help: Call the depot}}"
    rig = Rig(site_of(write, LADDER, MAP + overrides)).started()
    contacts(rig, "AC")
    rig.failing.add("d")
    rig.cycle(30)
    assert entry(rig, "PLAIN")[5:7] == ("high", "Look at it")
    assert entry(rig, "KEPT_2")[5:7] == ("medium", "")
    assert entry(rig, "SYS.d.LOST")[5:7] == ("high", "Call the depot")


def test_priorities_and_help_change_no_checksum_of_the_logic(write):
    plain = site_of(write, LADDER.replace(", priority: low, help: Look at it", ""), MAP)
    assert plain.checksum == site_of(write, LADDER, MAP + "alarms: {PLAIN: {priority: high}}").checksum


@pytest.mark.parametrize(
    ("ladder", "io_map", "message"),
    [
        (LADDER, MAP + "alarms: {PLAINE: {priority: low}}", "'PLAINE' is not an alarm"),
        (LADDER, MAP + "alarms: {SYS.e.LOST: {priority: low}}", "is not an alarm"),
        (LADDER, MAP + "alarms: {PLAIN: {priority: urgent}}", "not one of low, medium, high, critical"),
        (LADDER, MAP + "alarms: {PLAIN: {shelve_limit: 200h}}", "above the most allowed"),
        (LADDER, MAP + "alarms: {SYS.FORCED.OK: {shelve_limit: 1h}}", "can never be shelved"),
        (LADDER.replace("SYS.ALARMS", "SYS.SHELVED"), MAP, "only for SCADA and reports"),
        (
            LADDER,
            MAP + "  SYS.ALARM_PRIORITY: {device: d, holding_register: 0}",
            "only for SCADA and reports",
        ),
        (LADDER.replace("when: A,", "when: A, on_delay: 5,"), MAP, "duration"),
    ],
)
def test_bad_settings_are_refused(write, ladder, io_map, message):
    with pytest.raises(InputError, match=message):
        site_of(write, ladder, io_map)


def test_a_reload_takes_new_priorities_and_ends_a_shelving_that_they_forbid(write, rig):
    contacts(rig, "AC")
    shelve(rig, "PLAIN")
    shelve(rig, "KEPT_2")
    assert rig.reload(site_of(write, LADDER, MAP + "alarms: {PLAIN: {priority: critical}}")) == ""
    assert (entry(rig, "PLAIN").priority, entry(rig, "PLAIN").shelf) == ("critical", None)
    assert entry(rig, "KEPT_2").shelf
    assert (rig["SYS.ALARMS_LOW"], rig["SYS.ALARMS_CRITICAL"], rig["SYS.SHELVED"]) == (0, 1, 1)


@pytest.mark.parametrize("solve", ["once", "settled"])
@pytest.mark.parametrize("latch", ["false", "true"])
def test_the_logic_and_the_list_see_the_same_delayed_alarm(write, solve, latch):
    delayed = f"{{name: READ_1, when: D, latch: {latch}, on_delay: 30ms, off_delay: 20ms}}"
    ladder = f"solve: {solve}\n" + LADDER.replace(
        "{name: READ_1, when: D, latch: true, shelve_limit: 1h}", delayed
    )
    rig, seen = Rig(site_of(write, ladder, MAP)).started(), ""
    for level in "1110111110100000":
        rig.controller.acknowledge()
        contacts(rig, "D" * int(level))
        assert entry(rig, "READ_1").active == rig["READ_1"]
        seen += str(int(rig["READ_1"]))
    assert seen == "0000000111111000"


def test_idle_time_is_not_skipped_past_a_delay_or_the_end_of_a_shelving(write):
    rig = Rig(site_of(write, LADDER.replace("when: A,", "when: A, on_delay: 50ms,"), MAP)).started()
    began_us = contacts(rig, "A").now_us
    assert rig.cycle(2).controller.next_due() == began_us + 50_000
    shelve(rig.cycle(9), "PLAIN", 30_000)
    assert rig.controller.next_due() == rig.now_us + 30_000


def test_one_alarm_is_acknowledged_and_the_others_are_not(rig):
    contacts(contacts(rig, "ABC"), "")
    acknowledge(acknowledge(rig, "plain"), "KEPT_1")
    assert rig.alarms() == {"KEPT_2": (True, False)}
    assert not rig.controller.retained.values["KEPT_1"] and not rig["SYS.ACKNOWLEDGE"]


def test_a_latch_whose_cause_stands_does_not_drop_even_for_a_scan(rig):
    acknowledge(contacts(rig, "B"), "KEPT_1")
    assert rig.controller.take_cycle().start is None
    assert contacts(rig, "").cycle(3).alarms() == {"KEPT_1": (True, True)}
    assert acknowledge(rig, "KEPT_1").alarms() == {}


def test_a_latch_that_the_logic_reads_drops_only_as_its_proofs_know(rig):
    contacts(contacts(rig, "ABDE"), "")
    acknowledge(acknowledge(rig, "READ_1"), "READ_2")
    assert rig["READ_1"] and rig["READ_2"]  # SYS.ACKNOWLEDGE would drop KEPT_1, which nobody has seen
    acknowledge(rig, "KEPT_1")
    assert rig["SYS.ACKNOWLEDGE"]
    assert rig.alarms() == {"PLAIN": (False, False)}


def test_an_alarm_that_a_reload_has_respelled_can_be_acknowledged(write, rig):
    assert contacts(rig, "A").reload(site_of(write, LADDER.replace("PLAIN", "Plain"), MAP)) == ""
    assert acknowledge(rig, "Plain").alarms() == {"PLAIN": (False, False), "Plain": (True, True)}


def test_stale_retained_values_can_be_acknowledged_by_name(rig):
    rig.controller.set_stale("they may be old")
    assert not acknowledge(rig, "SYS.RETAINED_STALE")["SYS.RETAINED_STALE"]


def test_a_later_occurrence_is_never_acknowledged_for_the_one_that_was_seen(rig):
    seen = entry(contacts(rig, "A"), "PLAIN").occurrence
    contacts(contacts(rig, ""), "A")
    with pytest.raises(Declined, match="PLAIN has come again"):
        acknowledge(rig, "PLAIN", seen)
    assert rig.alarms() == {"PLAIN": (True, False)}


def test_acknowledging_all_that_was_seen_leaves_what_came_since(rig):
    seen = entry(contacts(rig, "AB"), "KEPT_1").occurrence
    contacts(contacts(rig, "C"), "")
    rig.controller.acknowledgements.of_all("ann", seen)
    assert rig.cycle().alarms() == {"KEPT_2": (True, False)}
    rig.controller.acknowledgements.of_all("ann", entry(rig, "KEPT_2").occurrence)
    assert rig.cycle().alarms() == {} and rig["SYS.ACKNOWLEDGE"]


def test_a_shelved_alarm_leaves_the_reported_counts_and_comes_back_by_itself(rig):
    shelve(rig, "PLAIN", 5 * SCAN_US)
    assert [each.stands for each in rig.controller.alarms.listed] == [False]
    contacts(rig, "A")
    assert (rig["SYS.SHELVED"], rig["SYS.ALARMS_LOW"], rig["SYS.ALARM_PRIORITY"], rig["SYS.ALARMS"]) == (
        1,
        0,
        0,
        1,
    )
    assert rig.trace("SYS.SHELVED", 5) == [1, 1, 1, 0, 0]
    assert (rig["SYS.ALARMS_LOW"], rig["SYS.ALARM_PRIORITY"], rig.alarms()) == (
        1,
        1,
        {"PLAIN": (True, False)},
    )


def test_shelving_changes_no_slot_and_no_output(write):
    site, rng = site_of(write, LADDER, MAP), random.Random(18)
    plain, shelving = Rig(site).started(), Rig(site).started()
    for _ in range(600):
        closed, name = (
            rng.sample("ABCDE", rng.choice([0, 0, 1, 2])),
            rng.choice(["PLAIN", "KEPT_2", "READ_1"]),
        )
        shelve(shelving, name, rng.randint(1, 6) * SCAN_US)
        act = rng.random()
        for rig in plain, shelving:
            if act < 0.3:
                rig.controller.acknowledge()
            elif act < 0.7 and entry(rig, name).stands:
                acknowledge(rig, name)
            contacts(rig, closed)
        assert plain.controller.engine.image() == shelving.controller.engine.image()
        assert plain.image("d") == shelving.image("d")


def test_what_may_not_be_shelved_is_refused(rig):
    rig.controller.fail("a test")
    refusals = {"SYS.FAULT": "may not", "KEPT_1": "may not", "READ_1": "60min at most", "PLAN": "no alarm"}
    for name, why in refusals.items():
        with pytest.raises(Declined, match=why):
            shelve(rig, name, 7200 * SECOND_US)
    assert rig["SYS.SHELVED"] == 0


def marks(rig):
    return {each.name: each.first_out for each in rig.controller.alarms.listed if each.first_out}


def test_the_first_of_a_burst_is_marked_once_another_follows(rig):
    assert marks(contacts(rig, "C")) == {}
    assert marks(contacts(contacts(rig, "CA"), "CAB")) == {"KEPT_2": "first"}


def test_alarms_of_one_scan_are_tied_whatever_their_order_in_the_ladder(rig):
    contacts(contacts(rig, "ABC"), "ABCD")
    assert marks(rig) == {"PLAIN": "tied", "KEPT_1": "tied", "KEPT_2": "tied"}


@pytest.mark.parametrize("retained", [["KEPT_1"], ["KEPT_1", "KEPT_2"]])
def test_a_restart_makes_up_no_order_for_the_latches_that_it_keeps(rig, retained):
    rig = Rig(rig.site, dict.fromkeys(retained, True)).started()
    assert marks(contacts(contacts(rig, "A"), "AD")) == {} and len(rig.alarms()) == len(retained) + 2


def test_a_quiet_time_begins_a_new_burst_and_chatter_does_not_hold_one_open(rig):
    alarms = rig.controller.alarms
    for alarms.link_us, name in (0, "X"), (20 * SECOND_US, "X"), (40 * SECOND_US, "Y"), (41 * SECOND_US, "Z"):
        alarms.set(name, "up")
        alarms.set(name, "")
    assert marks(rig) == {"Y": "first"}


def test_the_manual_lists_each_of_the_controllers_own_alarms(request):
    manual = (request.config.rootpath / "docs" / "alarms.md").read_text().upper()
    assert [name for name in OWN_ALARM_NAMES if f"`{name.upper()}`" not in manual] == []
