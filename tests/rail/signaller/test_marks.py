"""The diagram shows what the controller knows, and nothing that it does not."""

import random

from tests.rail.signaller.box import QUICK, Box, loaded, shipped
from wayside.plugin import Moment
from wayside.rail.signaller.board import Board
from wayside.rail.signaller.signal_box import SignalBox


def left_s(box, mark):
    return mark["timer"]["words"], round((mark["timer"]["ends_us"] - box.moment().now_us) / 1e6)


async def test_a_route_shows_as_it_sets_clears_and_runs_down_its_time_lock(station):
    await station.order("set", "S1_S4")
    station.wait(1)
    assert station.mark("P1")["state"] == "moving" and station.mark("S1") == {"state": "stop", "asked": True}
    assert station.row("S1_S4")["says"] == "Set. Its signal waits for switch P1 to lie reverse."
    station.field(WT=0)
    station.wait(3.5)
    assert station.mark("P1") == {"state": "reverse", "locked": True}
    assert [station.mark(each)["state"] for each in ("S1", "D1", "WT")] == ["caution", "clear", "occupied"]
    assert [piece.track for piece in station.mark("1T")["route"]] == ["west", "spur"]
    assert "overlap" in station.mark("2T") and station.mark("MT") == {"state": "clear"}
    assert "It stays locked" in await station.order("cancel", "S1_S4")
    station.wait(1)
    assert left_s(station, station.mark("S1")) == left_s(station, station.row("S1_S4")) == ("time lock", 2)
    station.wait(2.5)
    assert station.mark("S1") == {"state": "stop"} and not station.row("S1_S4")


async def test_the_yard_shows_its_time_lock_and_its_lines(yard):
    yard.field(WT=0, ET_OFFER=1)
    await yard.order("set", "W_A")
    yard.wait(0.3)
    assert yard.mark("EAST_LINE")["note"] == "a train from E is accepted"
    await yard.order("cancel", "W_A")
    yard.wait(1)
    assert left_s(yard, yard.mark("W")) == ("time lock", 2) and yard.mark("SW1")["locked"]


async def test_a_row_says_cleared_only_of_a_signal_that_is_known_to_be(station):
    await station.order("set", "S1_S3")
    station.wait(0.3)
    assert station.row("S1_S3")["says"] == "Set and locked. S1 has cleared."
    station.rig.controller.force({"S1_GO": "false"}, 60_000_000)
    station.wait(0.2)
    assert station.row("S1_S3")["says"] == "Set and locked. What S1 shows is not known."


async def test_a_row_names_the_failed_switch_for_which_its_signal_waits(yard):
    for level in (0, 1):
        yard.field(SW1_N=level)
        yard.wait(0.3)
    await yard.order("set", "W_A")
    assert yard.row("W_A")["says"].endswith("waits for switch SW1, which has failed.")


async def test_a_line_looks_free_only_while_it_is_known_to_be(yard):
    await yard.order("set", "B_E")
    assert not yard["ET_LOCKED"] and yard.mark("EAST_LINE")["note"] == "reserved for a train"
    yard.rig.failing.add("hut")
    yard.wait(2)
    assert yard.mark("WEST_LINE") == {"cause": "not valid"}


def test_nothing_of_a_lost_module_has_a_state(station):
    station.rig.failing.add("hut")
    station.wait(3)
    names = ["WT", "BT", "S1", "D1", "ROAD", "gates", "lights"]
    assert [station.mark(name) for name in names] == [{"cause": "not valid"}] * len(names)


def test_what_is_forced_has_no_state(station):
    station.field(MT=0)
    station.rig.controller.force({"MT": "true", "S3_GO": "true", "P1_N": "true"}, 60_000_000)
    station.wait(0.2)
    assert [station.mark(name) for name in ("MT", "S3", "P1")] == [{"note": "forced"}] * 3


def test_a_zone_that_has_lost_its_train_does_not_look_clear_whatever_its_block_is_called(station):
    for box, zone in ((station, "MT"), (Box(*shipped("turnout"), settle_s=0.3), "Z3U")):
        for level in (0, 1):
            box.field(**{zone: level})
            box.wait(0.3)
        assert box[zone] and box.mark(zone) == {"state": "occupied", "note": "lost a train"}


def test_a_crossing_is_closed_only_once_its_gates_are_seen_down():
    box = Box(*shipped("stick_crossing"), settings=(), settle_s=0.2)
    box.field(TEST=0, LAMP_L_LIT=0, LAMP_R_LIT=0, WT=0, GATES_UP=0)
    box.wait(0.3)
    assert box.mark("road")["state"] == "warning" and box.mark("lights") == {"state": "on"}
    box.field(GATES_DOWN=1)
    box.wait(0.2)
    assert box.mark("road")["state"] == "closed"
    box.rig.failing.add("hut")
    box.wait(3)
    assert box.mark("road") == {"cause": "not valid"}


async def test_the_changes_that_a_browser_is_sent_add_up_to_a_board_made_afresh(station):
    dice, site, version = random.Random(1), station.box.board.site, 0
    shown = {"things": {}, "routes": {}, "timers": {}}
    for _ in range(60):
        if dice.random() < 0.6:
            await station.order(dice.choice(["set", "set", "cancel"]), dice.choice(list(site.routes)))
        else:
            station.field(**{dice.choice(list(site.plan.zones)): int(dice.random() < 0.7)})
            station.scada(ZONES_EMPTY=True)
        station.wait(dice.choice([0.1, 0.5]))
        for section, entries in station.box.board.since(version).items():
            shown[section] = {name: each for name, each in (shown[section] | entries).items() if each}
        version, fresh = station.box.board.version, Board(site, {})
        fresh.update(station.moment())
        assert shown == fresh.since(0)
    station.field(WT=1 - station["WT"])
    station.wait(0.2)
    assert 0 < len(station.box.board.since(version)["things"]) < 6


def test_what_the_next_controller_works_is_unknown_and_has_no_controls():
    site, railway = loaded(*shipped("station"), QUICK)
    box = SignalBox(railway, False, site, None)
    box.board.update(Moment(site.program, [True] * len(site.program.slots), {}, 0, 0))
    things = box.board.since(0)["things"]
    unknown = {name for name, mark in things.items() if mark.get("cause") == "not known to this controller"}
    assert unknown == {"NT", "ET", "N1", "N3"} and not box.misfit
    assert unknown.isdisjoint(each["on"] for each in box.plan["controls"])
    assert unknown.isdisjoint(each["entry"] for each in box.plan["routes"])
