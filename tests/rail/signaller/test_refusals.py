"""Each refusal names the thing in the way."""

from itertools import permutations

import pytest

from tests.rail.signaller.box import Box, shipped


@pytest.mark.parametrize(
    ("before", "field", "order", "ending"),
    [
        (["set S1_S3"], {}, "set S8_S7", "refused: switch P2 is locked by the overlap of route S1 to S3"),
        (["set S1_S3"], {}, "set S6_W", "zone 1T is locked by route S1 to S3"),
        ([], {"2T": 0}, "set S1_S3", "zone 2T is occupied, in its overlap"),
        ([], {}, "set S1_S3_CALL", "S1 to S3 (call-on) is refused: a call-on needs a train in MT"),
        (["key-normal P1"], {}, "set S1_S4", "switch P1 is keyed normal"),
        ([], {"P1_N": 0}, "set S1_S3", "switch P1 has failed"),
        (["block MT"], {}, "set S1_S3", "zone MT is blocked"),
        (["block S1"], {}, "set S1_S3", "signal S1 is blocked"),
        ([], {}, "emergency S1_S3", "the emergency release of route S1 to S3 is refused: it locks nothing"),
        (["set S1_S3"], {}, "emergency S1_S3", "is refused: it is set. Cancel it first"),
        (["release GF"], {}, "set S1_S4", "ground frame GF is not locked"),
        (["set S1_S4"], {}, "release GF", "of GF is refused: switch P3 is locked by route S1 to S4"),
        (["set S1_S3"], {}, "key-reverse P1", "keyed reverse: switch P1 is locked by route S1 to S3"),
        ([], {"1T": 0}, "key-reverse P1", "P1 cannot be keyed reverse: zone 1T is occupied"),
        ([], {}, "reset-counter BT", "the count of BT cannot be reset: it reads clear"),
    ],
)  # fmt: skip
async def test_in_designed_logic(station, before, field, order, ending):
    for each in before:
        await station.order(*each.split())
    station.field(**field)
    station.wait(0.2)
    standing = station.standing()
    assert (await station.order(*order.split())).endswith(ending)
    assert station.standing() == standing


async def test_a_route_is_out_of_use_until_its_emergency_release_is_ended(station):
    station.scada(S1_S3_EMERGENCY=True)
    assert (await station.order("set", "S1_S3")).endswith("its emergency release has not been ended")


async def test_a_refusal_that_was_not_seen_is_not_blamed_on_what_came_later(station):
    station.field(MT=0)
    station.wait(0.2)
    station.scada(S1_S3_REQ=True)
    station.field(MT=1, **{"1T": 0})
    station.wait(0.2)
    station.open_panel()
    assert station.row("S1_S3")["says"] == "Refused: a zone that it needs is not clear."


async def test_the_yard_names_a_start_and_a_zone():
    yard = Box(*shipped("yard"), settle_s=1.5)
    assert (await yard.order("set", "W_A")).endswith("the controller has only just started")
    yard.field(**{"3T": 0})
    yard.wait(2)
    assert (await yard.order("set", "W_A")).endswith("zone 3T is occupied, on its flank")


async def test_a_cancelled_route_that_cannot_be_renewed_does_not_blame_itself(yard):
    yard.field(WT=0)
    await yard.order("set", "W_A")
    yard.wait(0.3)
    await yard.order("cancel", "W_A")
    yard.field(**{"5T": 0})
    yard.wait(0.2)
    assert (await yard.order("set", "W_A")).endswith("zone 5T is occupied, in its overlap")


async def test_a_route_that_comes_free_in_the_scan_that_refused_it_is_set():
    yard = Box(*shipped("yard"), settle_s=1.5)
    for _ in range(30):
        if "has only just started" not in (answer := await yard.order("set", "W_A")):
            break
    assert "is set" in answer


@pytest.mark.long
@pytest.mark.parametrize("name", ["station", "yard"])
async def test_of_any_two_routes_the_second_is_set_or_is_refused_in_the_name_of_the_first(request, name):
    box, refused = request.getfixturevalue(name), 0
    routes = [each for each in box.box.board.site.routes.values() if each.route.kind == "main"]
    for first, second in permutations(routes, 2):
        box.scada(**{first.request: True})
        if "is refused" in (answer := await box.order("set", second.name)):
            assert f"route {first.title}" in answer, answer
            refused += 1
        box.scada(**{first.request: False, second.request: False})
        while any(box.box.board.since(0)["routes"]) or any(
            box.mark(each)["state"] == "moving" for each in box.railway.plan.switches
        ):
            box.wait(0.5)
    assert 0 < refused < len(routes) * (len(routes) - 1)
