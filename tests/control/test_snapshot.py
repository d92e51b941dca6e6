"""What the services and the record are told: each Cycle, and the Snapshots."""

import pytest

from tests.control.rig import SCAN_US, Rig, site_of
from wayside.control.snapshot import Snapshot

LADDER = """
inputs: {A: bool, DIVIDE: bool, BREAK: bool, SPARE: {default: false}}
outputs: [Q]
rungs:
  - {coil: Q, when: A}
  - {register: COUNT, type: int, value: COUNT + 1, when: rose(A), retain: true}
  - {register: SHARE, value: '1 / select(DIVIDE, COUNT - COUNT, 1)'}
invariants:
  - {name: never-broken, holds: not BREAK}
alarms:
  - {name: PASSING, when: A}
"""
MAP = """
devices: {d: {host: 127.0.0.1, port: 1}}
inputs:
  A, DIVIDE, BREAK: {device: d, discrete_input: 0}
outputs: {Q: {device: d, coil: 0}}
forces: {longest: 1min}
"""


@pytest.fixture
def site(write):
    return site_of(write, LADDER, MAP)


@pytest.fixture
def rig(site):
    rig = Rig(site).started()
    rig.controller.take_cycle()
    return rig


def next_cycle(rig):
    return rig.cycle().controller.take_cycle()


def by_name(rig, slots):
    return {rig.site.program.slots[slot].key: value for slot, value in slots}


def test_nothing_is_scanned_while_the_start_waits_and_then_every_slot_is_told(site):
    rig = Rig(site)
    waiting = next_cycle(rig)
    assert (waiting.scanned, waiting.changes, waiting.start, waiting.alarms) == (False, [], None, ())
    first = next_cycle(rig)
    assert first.scanned and first.changes == list(enumerate(rig.controller.snapshot().image))
    assert (first.start.cause, first.start.live, first.start.scanned_us) == ("start", False, None)


def test_a_cycle_tells_both_times_and_only_what_changed(rig):
    rig.cycle(2).controller.cycle(rig.now_us + SCAN_US, link_us=77_000)
    quiet = rig.controller.take_cycle()
    assert (quiet.now_us, quiet.link_us, quiet.status["SYS.SCANS"]) == (rig.now_us + SCAN_US, 77_000, 4)
    assert (quiet.scanned, quiet.changes, quiet.start, quiet.failed) == (True, [], None, None)
    rig.now_us += SCAN_US
    rig.contact("d", 0, 1)
    changes = by_name(rig, next_cycle(rig).changes)
    assert (changes["Q"], changes["COUNT"], "SHARE" in changes) == (True, 1, False)


def test_a_controller_that_is_not_followed_does_and_tells_the_same(site):
    def story(rig):
        for count, levels in [(None, 0), (None, 1), (7, 1), (1, 0), (None, 1), (None, 3), (4, 0), (None, 1)]:
            rig.contact("d", 0, levels & 1)
            rig.contact("d", 1, levels >> 1)
            if count:
                rig.controller.set_retained({"COUNT": count})
            if rig.controller.fault:
                rig.controller.reset()
            for _ in range(3):
                controller = rig.cycle().controller
                assert controller.changed == bool(controller.changes)
                yield controller.changes, dict(controller.retained.values), rig.alarms(), rig.image("d")

    followed = list(story(Rig(site)))
    assert list(story(Rig(site, followed=False))) == followed
    assert {retained["COUNT"] for _, retained, _, _ in followed} == {0, 1, 2, 4, 5, 7}


def test_the_alarms_are_told_at_each_change_and_only_then(rig):
    for level in (1, 0, 1):
        rig.contact("d", 0, level)
        assert [(each.name, each.active) for each in next_cycle(rig).alarms] == [("PASSING", level)]
        assert next_cycle(rig).alarms is None


def test_a_snapshot_holds_the_whole_state_and_later_cycles_leave_it_alone(rig):
    rig.controller.force({"A": "true"}, 10**6)
    cycle, snapshot = next_cycle(rig), rig.controller.snapshot()
    assert (snapshot.cause, snapshot.live, snapshot.fault) == ("checkpoint", True, "")
    assert snapshot.now_us == snapshot.scanned_us == rig.now_us
    assert snapshot.forced == cycle.forced == {"A": True}
    assert (snapshot.alarms, snapshot.status) == (cycle.alarms, cycle.status)
    rig.controller.fail("a cause")
    assert by_name(rig, enumerate(snapshot.image))["Q"] and snapshot.status["SYS.RUNNING"]
    assert (rig.controller.snapshot().live, rig.controller.snapshot().fault) == (False, "a cause")


def test_a_scan_after_values_were_set_by_hand_tells_what_it_began_from(rig):
    rig.controller.set_retained({"COUNT": 41})
    cycle = next_cycle(rig)
    assert (cycle.start.cause, by_name(rig, enumerate(cycle.start.image))["COUNT"]) == ("retain", 41)
    assert rig.controller.retained.values == {"COUNT": 41}


def test_a_scan_after_a_reload_tells_what_the_new_logic_began_from(rig, write):
    rig.contact("d", 0, 1)
    new = site_of(write, LADDER.replace("rungs:", "rungs:\n  - {coil: NEW, when: A}"), MAP)
    assert rig.reload(new) == ""
    cycle = rig.controller.take_cycle()
    assert (cycle.start.cause, len(cycle.start.image)) == ("reload", len(new.program.slots))
    assert (cycle.start.image[new.program.signal("NEW").index], rig["NEW"]) == (False, True)
    assert len(cycle.changes) == len(new.program.slots)


def test_a_cold_start_stays_one_when_values_are_set_before_its_first_scan(rig):
    rig.controller.fail("a cause")
    rig.controller.reset()
    rig.controller.set_retained({"COUNT": 41})
    assert next_cycle(rig).start.cause == "start"


@pytest.mark.parametrize(("cause", "completed"), [("DIVIDE", False), ("BREAK", True)])
def test_a_failed_scan_tells_its_forced_inputs_and_all_its_slots_if_it_got_to_the_end(rig, cause, completed):
    rig.controller.force({cause: "true"}, 10**6)
    cycle = next_cycle(rig)
    assert (cycle.scanned, cycle.changes, cycle.fault) == (True, [], rig.controller.fault)
    assert (by_name(rig, cycle.failed)[cause], "Q" in by_name(rig, cycle.failed)) == (True, completed)
    after = next_cycle(rig)
    assert (after.scanned, after.failed) == (False, None)


def test_the_previous_image_undoes_the_last_scans_changes():
    snapshot = Snapshot((1, 2, 3), 0, now_us=0, live=True, forced={}, previous={1: 9})
    assert snapshot.previous_image() == [1, 9, 3]
