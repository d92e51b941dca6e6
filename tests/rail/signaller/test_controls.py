"""Keys, blocks, releases and offers act at once or never, and every order is in the record."""

import asyncio

import pytest

from tests.manual import ROOT
from tests.rail.signaller.box import Box, shipped, two_boxes


def with_map(tmp_path, files, *changes):
    ladder, io_map = files
    text = (
        io_map.read_text()
        .replace("../", f"{ROOT}/")
        .replace(": layout.yaml", f": {ladder.parent}/layout.yaml")
    )
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "map.yaml").write_text(text)
    return Box(ladder, tmp_path / "map.yaml")


def offered(box):
    return {f"{each['do']} {each['on']}".strip() for each in box.box.plan["controls"]}


async def test_a_key_that_a_route_overtakes_is_taken_back(station):
    station.meanwhile.append(lambda: station.scada(S1_S3_REQ=True))
    assert (await station.order("key-reverse", "P1")).endswith("P1 is locked by route S1 to S3")
    await station.order("cancel", "S1_S3")
    station.wait(5)
    assert station.mark("P1") == {"state": "normal"}


async def test_a_key_does_not_wait_for_its_zone_to_be_proved_clear(station):
    for level in (0, 1):
        station.field(**{"1T": level})
        station.wait(0.2)
    await station.order("zones-empty")
    assert (await station.order("key-reverse", "P1")).endswith("zone 1T is not proved clear yet")
    station.wait(1)
    assert await station.order("key-reverse", "P1") == "P1 is keyed reverse."


async def test_a_control_says_how_it_ends_and_a_block_that_would_lapse_is_not_offered(
    tmp_path, station_files
):
    text = station_files[1].read_text().splitlines()
    modes = {
        "MT_BLOCK": "10min",
        "S1_BLOCK": "hold",
        "P1_KEY_X": "2min",
        "ZONES_EMPTY": "hold",
        "S6_W_REQ": "pulse",
    }
    lines = {name: next(each for each in text if each.strip().startswith(f"{name}:")) for name in modes}
    changes = [(line, f"{line.rpartition(': ')[0]}: {modes[name]}}}") for name, line in lines.items()]
    box = with_map(tmp_path, station_files, *changes)
    assert {"block MT", "zones-empty"}.isdisjoint(offered(box)) and {"unblock MT", "block LT"} <= offered(box)
    assert "no order" in await box.order("set", "S6_W")
    assert await box.order("block", "S1") == "S1 is blocked. A restart ends that."
    assert await box.order("key-reverse", "P1") == "P1 is keyed reverse. That lapses after 2min."


async def test_the_yard_offers_a_train_only_if_its_map_lets_scada(tmp_path, yard):
    assert "offer WT" not in offered(yard)
    wired = next(
        each for each in shipped("yard")[1].read_text().splitlines(keepends=True) if "_OFFER" in each
    )
    point = "  points:\n    $(OPEN_ENDS.zone)_OFFER: {coil: 50, writable: 5min}\n"
    box = with_map(tmp_path, shipped("yard"), (wired, ""), ("  points:\n", point))
    assert await box.order("offer", "WT") == "A train is offered into WT. That lapses after 5min."
    box.wait(0.3)
    assert box["WT_ACCEPT"] and box.mark("WEST_LINE")["note"] == "a train from W is accepted"
    await box.order("withdraw-offer", "WT")
    box.wait(4)
    await box.order("set", "A_W")
    assert (await box.order("offer", "WT")).endswith("is refused: zone WT is locked by route U1 to W")
    await box.order("cancel", "A_W")
    box.wait(1)
    assert not box["WT_ACCEPT"] and box.mark("WEST_LINE")["note"] == "not given to a train"


async def test_a_route_of_the_next_controllers_can_be_freed_while_the_link_is_lost():
    main, far = two_boxes()
    assert "offered to the next controller" in await far.order("set", "N1_S8")
    main.wait(1)
    main.rig.failing.add("link_next")
    main.wait(5)
    assert main.row("BLOCK_S8")["live"]
    assert "has begun" in await main.order("emergency", "BLOCK_S8")


async def test_two_browsers_cannot_give_a_turnout_both_its_requests_in_one_scan():
    box = Box(*shipped("turnout"), settle_s=0.3)
    answers = await asyncio.gather(box.order("set", "GATE_A_B"), box.order("set", "GATE_A_C"))
    assert box.standing() == {"SCADA_N"} and "Cancel that first" in answers[1]


async def test_an_order_that_was_held_up_on_its_way_is_not_carried_out(yard):
    assert "took too long to arrive" in await yard.order("set", "W_A", late_ms=6000)
    assert yard.written == []


@pytest.mark.parametrize(
    ("do", "on", "line"),
    [
        ("set", "W_A", "'set W_A': W to D1 is already set."),
        ("set", "W_B", "'set W_B', refused: W to D2 is refused: switch SW1 is locked by route W to D1"),
        ("block", "1T\nx", "'block 1T\\nx', refused: the panel has no order of that name"),
    ],
)
async def test_an_order_that_writes_nothing_is_recorded_too(yard, do, on, line):
    await yard.order("set", "W_A")
    await yard.order(do, on)
    assert yard.notes[1:] == [f"ann from 10.0.0.7: order {line}"]


async def test_a_copy_of_the_released_yard_is_worked_from_the_panel(released_yard):
    yard = released_yard
    assert not yard.box.misfit and len(yard.box.plan["routes"]) == 12
    assert "is set" in await yard.order("set", "W_A")
    yard.wait(0.3)
    assert yard.mark("W")["state"] == "clear" and "route" in yard.mark("AT")
    assert (await yard.order("set", "E_A")).endswith("zone AT is locked by route W to D1")
