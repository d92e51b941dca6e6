"""A request serves one train. The panel must renew it, and never cancel or store one by the way."""

import asyncio

import pytest

from tests.rail.signaller.box import ANN, Box, shipped
from wayside.plugin import Declined

STATION, YARD = ("station", "S1_S3", "S1_GO", ("WT", "1T", "MT")), ("yard", "W_A", "W_GO", ("WT", "1T", "AT"))


@pytest.fixture(params=[STATION, YARD], ids=["designed", "yard"])
async def spent(request):
    """A route whose request still stands after its train, and which is free again."""
    name, route, signal, zones = request.param
    box = request.getfixturevalue(name)
    assert " is set." in await box.order("set", route)
    box.wait(0.3)
    assert box[signal]
    box.run_through(*zones)
    box.field(**{zones[-1]: 1})
    box.scada(ZONES_EMPTY=False)
    box.wait(1.2)
    box.scada(ZONES_EMPTY=True)
    box.wait(1.3)
    assert box[f"{route}_REQ"] and not box[signal] and not box.row(route)
    box.written.clear()
    return box, route, signal


async def test_a_spent_request_is_withdrawn_and_made_again(spent):
    box, route, signal = spent
    assert " is set." in await box.order("set", route)
    box.wait(0.3)
    assert box[signal] and box.written == [{f"{route}_REQ": False}, {f"{route}_REQ": True}]


async def test_a_route_that_scada_sets_just_before_the_withdrawal_is_not_cancelled(spent):
    box, route, signal = spent

    def scada_renews_it():
        box.scada(**{f"{route}_REQ": False})
        box.scada(**{f"{route}_REQ": True})
        box.wait(0.3)

    box.meanwhile.append(scada_renews_it)
    assert "is already set" in await box.order("set", route)
    assert box[signal] and box.written == []


async def test_two_browsers_that_ask_at_once_make_one_request(spent):
    box, route, _ = spent
    first, second = await asyncio.gather(box.order("set", route), box.order("set", route))
    assert " is set." in first and "is already set" in second and len(box.written) == 2


async def test_the_yard_is_given_no_request_that_it_would_keep_for_later(yard):
    await yard.order("set", "W_A")
    refusal = "W to D2 is refused: switch SW1 is locked by route W to D1"
    assert await yard.order("set", "W_B") == refusal
    assert yard.written == [{"W_A_REQ": True}]
    await yard.order("cancel", "W_A")
    yard.wait(1)
    assert not yard["W_A.SET"] and not yard["W_B.SET"]


async def test_a_request_that_loses_a_tie_in_the_yard_is_withdrawn(yard):
    yard.meanwhile.append(lambda: yard.rig.controller.request({"W_A_REQ": True}))
    assert "is locked by route W to D1" in await yard.order("set", "W_B")
    assert yard["W_A.SET"] and not yard["W_B_REQ"]


async def test_a_request_of_scadas_that_waits_in_the_yard_is_shown_and_left(yard):
    yard.scada(W_A_REQ=True)
    yard.scada(W_B_REQ=True)
    assert yard.row("W_B")["says"].endswith("it waits: switch SW1 is locked by route W to D1.")
    assert "is already asked for" in await yard.order("set", "W_B") and yard["W_B_REQ"]


async def test_after_a_restart_a_route_keeps_its_locking_until_it_is_cancelled(station):
    await station.order("set", "S1_S3")
    station.restart()
    assert station.row("S1_S3")["state"] == "spent"
    assert "Cancel it, and set it again" in await station.order("set", "S1_S3")
    assert station["S1_S3.SET"] and not station["S1_GO"]
    await station.order("cancel", "S1_S3")
    assert await station.order("set", "S1_S3") == "S1 to S3 is set."
    station.wait(0.3)
    assert station["S1_GO"]


async def test_a_refusal_of_scadas_keeps_its_reason_and_dismissing_it_cancels_no_new_route(station):
    station.field(MT=0)
    station.wait(0.2)
    station.scada(S1_S3_REQ=True)
    station.field(MT=1)
    station.wait(0.2)
    station.scada(ZONES_EMPTY=True)
    assert station.row("S1_S3")["says"] == "Refused: zone MT is occupied."
    await station.order("set", "S1_S3")
    assert "its request is left" in await station.order("dismiss", "S1_S3") and station["S1_S3.SET"]


async def test_a_turnout_takes_one_standing_request_at_a_time():
    box = Box(*shipped("turnout"), settle_s=0.3)
    assert (await box.order("set", "GATE_A_C")).endswith("Its request lapses after 2min.")
    assert "route GATE_A to C is asked for" in await box.order("set", "GATE_A_B")
    assert box["SCADA_X"] and not box["SCADA_N"] and box.mark("GATE_A")["asked"]
    assert "no order" in await box.order("key-normal", "SW")  # that key is the maintainer's, in the field


@pytest.mark.parametrize("order", [None, [], {"do": "set"}, {"do": "set", "on": 3, "edition": ""}])
async def test_an_order_of_another_shape_is_declined(order):
    box = Box(*shipped("turnout"), settle_s=0.3)
    with pytest.raises(Declined, match="an order has"):
        await box.view.order(order, ANN)
