import math
import struct

import pytest

from tests.control.rig import Rig, site_of
from wayside.control.declined import Declined
from wayside.control.retained import fitting
from wayside.control.status import State

LADDER = """
inputs: {GO: {default: true}, TRIM: real, BOOM: {default: false}, OLD: int, KEY: bool}
outputs: [UP]
parameters:
  LEVEL: {value: 2m, min: 1m, max: 4m, settable: true}
  DELAY: {value: 1s, min: 0s, max: 1min}
rungs:
  - {coil: UP, when: GO and LEVEL + TRIM + OLD > 0 and not KEY, pickup: DELAY}
invariants:
  - {name: sound, holds: not (BOOM and UP)}
"""
MAP = """
setpoints:
  DELAY: {min: 50ms}
  TRIM: {default: 0, min: -0.3, max: 0.3, unit: bar}
scada:
  points:
    UP: {coil: 0}
    BOOM: {coil: 1, writable: hold}
    KEY: {coil: 2, writable: retain}
    SYS.RESET: {coil: 3, writable: pulse}
    OLD: {holding_register: 0, writable: retain, safe: 0, min: 5}
"""


@pytest.fixture
def site(write):
    return site_of(write, LADDER, MAP)


@pytest.fixture
def rig(site):
    return Rig(site).started()


def put(rig, by="ann", **values):
    told = []
    rig.controller.request(values, done=told.append, by=by)
    rig.cycle()
    return told


def restarted(rig, site):
    stored = rig.controller.retained.take()
    again = Rig(site, fitting(site, stored)[0])
    again.controller.setpoints.warn_of_unused(site, stored)
    return again.started()


def changed(rig, site, how):
    if how == "restart":
        return restarted(rig, site)
    assert rig.reload(site) == ""
    return rig


def test_the_ladder_the_map_and_a_retained_number_make_setpoints_and_a_retained_bool_does_not(site):
    assert sorted(map(str, site.program.setpoints)) == [
        "DELAY: 50ms to 60s",
        "LEVEL: 1 m to 4 m",
        "OLD: at least 5",
        "TRIM: -0.3 bar to 0.3 bar",
    ]


def test_a_running_timer_follows_its_new_preset(rig):
    assert not rig.cycle(10)["UP"]
    assert put(rig, DELAY=50_000) == [""] and rig["UP"]


def test_a_change_is_told_with_who_and_both_values_and_a_repeat_is_not(rig):
    rig.events()
    put(rig, "ann from 10.0.0.7", LEVEL=2.5)
    put(rig, LEVEL=2.5)
    facts = {"signal": "LEVEL", "old": "2 m", "new": "2.5 m", "by": "ann from 10.0.0.7"}
    assert [each.facts for each in rig.events()] == [facts]


@pytest.mark.parametrize(
    ("name", "value", "why"),
    [
        ("LEVEL", 4.001, "LEVEL is at most 4 m, not 4.001 m"),
        ("DELAY", 49_999, "DELAY is at least 50ms"),
        ("LEVEL", math.nan, "takes a finite number"),
        ("LEVEL", math.inf, "takes a finite number"),
        ("LEVEL", True, "takes a finite number"),
        ("LEVEL", "2", "takes a finite number"),
        ("DELAY", 1e6, "takes a duration"),
        ("OLD", 70_000, "does not fit the SCADA point"),
    ],
)
def test_a_bad_value_is_refused_and_nothing_changes(rig, name, value, why):
    before = dict(rig.controller.retained.values)
    with pytest.raises(Declined, match=why):
        rig.controller.request({"TRIM": 0.1, name: value})
    assert rig.cycle(2).controller.retained.values == before


def test_a_limit_that_a_register_rounds_past_is_taken_as_the_limit(rig):
    assert 3 * 0.1 > 0.3 and put(rig, TRIM=3 * 0.1) == [""] and rig["TRIM"] == 0.3


def test_a_master_can_write_a_limit_as_a_32_bit_float_and_not_the_next_float_beyond(rig):
    limit, beyond = struct.unpack(">2f", bytes.fromhex("3e99999a 3e99999b"))
    assert limit > 0.3 and put(rig, TRIM=limit) == [""] and rig["TRIM"] == 0.3
    with pytest.raises(Declined, match="at most"):
        put(rig, TRIM=beyond)


def test_a_master_that_keeps_rewriting_a_plain_retained_point_neither_waits_nor_wears_the_disk(site):
    rig, told = Rig(site, has_store=True).started(), []
    retained = rig.controller.retained
    retained.take()
    retained.settle()
    rig.controller.request({"OLD": 7}, done=told.append, awaits_disk=False)
    rig.cycle()
    assert told == [""] and retained.changed and not (retained.urgent or retained.coil_changes)
    by_a_person = put(rig, OLD=7)
    assert by_a_person == [] and retained.urgent
    retained.take()
    retained.settle()
    assert by_a_person == [""]


def test_the_answer_waits_for_the_batch_that_holds_the_value(site):
    rig = Rig(site, has_store=True).started()
    retained = rig.controller.retained
    retained.take()
    told, again = put(rig, LEVEL=3.0), put(rig, LEVEL=3.0)
    retained.settle()
    assert told == again == [] and retained.urgent
    assert retained.take()["LEVEL"][1] == 3.0
    during = put(rig, LEVEL=3.0)
    assert told == during == []
    retained.settle()
    assert told == again == during == put(rig, LEVEL=3.0) == [""] and not retained.urgent


def test_a_failed_write_of_the_store_is_no_answer_that_it_is_stored(site):
    rig = Rig(site, has_store=True).started()
    told = put(rig, LEVEL=3.0)
    rig.controller.retained.take()
    rig.controller.retained.settle(on_disk=False)
    repeated = put(rig, LEVEL=3.0)
    assert told == repeated == []
    rig.controller.retained.give_up_waiting("the disk is full")
    assert told == repeated == ["the new value is in use, but a restart may lose it: the disk is full"]


@pytest.mark.parametrize("how", ["reload", "restart"])
def test_what_was_set_stays_and_what_was_not_follows_its_default(rig, write, how):
    put(rig, LEVEL=2.0, TRIM=0.2)
    edited = site_of(write, LADDER.replace("2m", "3m").replace("value: 1s", "value: 2s"), MAP)
    rig = changed(rig, edited, how)
    assert (rig["LEVEL"], rig["TRIM"], rig["DELAY"], rig.messages()) == (2.0, 0.2, 2_000_000, {})


@pytest.mark.parametrize("how", ["reload", "restart"])
@pytest.mark.parametrize(
    ("declared", "why"),
    [
        ("2m, min: 1m, max: 3m", "LEVEL is at most 3 m"),
        ("2ft, min: 1ft, max: 4ft", "its unit is no longer m"),
        ("2, min: 1, max: 4", "its type is now int"),
    ],
)
def test_a_value_that_no_longer_fits_gives_way_to_the_default_with_an_alarm(rig, write, how, declared, why):
    put(rig, LEVEL=3.5)
    rig = changed(rig, site_of(write, LADDER.replace("2m, min: 1m, max: 4m", declared), MAP), how)
    assert rig["LEVEL"] == 2
    assert f"could not stay 3.5: {why}" in rig.cycle(5).messages()["SYS.SETPOINT.LEVEL"]
    put(rig, LEVEL=2)
    assert rig.messages() == {}


def test_a_write_that_meets_a_reload_is_judged_by_the_new_limits(rig, write):
    told = []
    rig.controller.request({"LEVEL": 3.5}, done=told.append)
    rig.controller.request({"TRIM": 0.1}, done=told.append)
    assert rig.reload(site_of(write, LADDER.replace("max: 4m", "max: 3m"), MAP)) == ""
    assert rig.trace("LEVEL", 2) == [2, 2] and rig["TRIM"] == 0.1
    assert told == ["LEVEL is at most 3 m, not 3.5 m", ""]


def test_a_value_set_by_hand_just_before_a_reload_is_kept(rig, site):
    rig.controller.set_retained({"LEVEL": 3.0})
    assert rig.reload(site) == "" and rig["LEVEL"] == 3 == restarted(rig, site)["LEVEL"]


def fault(rig):
    put(rig, BOOM=True, DELAY=50_000)
    assert rig.cycle(10).controller.state is State.FAULT


def test_scada_resets_a_fault_and_setpoints_outlast_that(rig):
    put(rig, LEVEL=3.0)
    fault(rig)
    assert put(rig, **{"SYS.RESET": True}) == [""]
    assert rig.cycle().controller.state is State.RUNNING and rig["LEVEL"] == 3


def test_a_held_reset_counts_once_whatever_other_masters_write(rig):
    put(rig, "a", **{"SYS.RESET": True})
    fault(rig)
    put(rig, "b", **{"SYS.RESET": False})
    with pytest.raises(Declined, match="write 0, then 1"):
        put(rig, "a", **{"SYS.RESET": True})
    assert rig.cycle().controller.state is State.FAULT and rig["SYS.RESET"]
    put(rig, "a", **{"SYS.RESET": False})
    assert rig.controller.state is State.FAULT and not rig["SYS.RESET"]
    put(rig, "a", **{"SYS.RESET": True})
    assert rig.cycle().controller.state is State.RUNNING


def test_a_1_that_is_held_through_a_restart_does_not_reset_the_fault_of_that_start(site):
    rig = Rig(site)
    rig.controller.fail("the retained values are damaged")
    with pytest.raises(Declined, match="write 0, then 1"):
        put(rig.cycle(), **{"SYS.RESET": True})
    put(rig, **{"SYS.RESET": False})
    put(rig, **{"SYS.RESET": True})
    assert rig.cycle().controller.state is State.RUNNING


def test_no_reset_unless_the_map_allows_it(write):
    rig = Rig(site_of(write, LADDER, MAP.replace("{coil: 3, writable: pulse}", "{coil: 3}"))).started()
    fault(rig)
    with pytest.raises(Declined, match="not a writable"):
        put(rig, **{"SYS.RESET": True})
