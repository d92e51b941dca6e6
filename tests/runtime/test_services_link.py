import asyncio
import socket

import pytest

from tests.control.rig import Rig, site_of
from wayside.runtime import services_link as liaison
from wayside.runtime import supervision
from wayside.runtime.channel import Channel
from wayside.runtime.deadlines import Grid
from wayside.runtime.messages import Setup, Update
from wayside.runtime.options import ServicesPriority
from wayside.runtime.run import run
from wayside.runtime.state_folder import CannotStart

LADDER = """
outputs: [N]
rungs:
  - {register: N, type: int, value: N + 1}
  - {coil: ONCE, when: N > 2000}
"""


def test_deadlines_stay_on_their_grid_and_missed_ones_are_never_made_up():
    grid = Grid(1000, 10)
    assert (grid.catch_up(1009), grid.due_us) == (0, 1000)
    grid.advance()
    assert (grid.catch_up(1537), grid.due_us) == (52, 1530)


def test_a_faster_clock_cannot_drive_real_devices(write):
    site = site_of(write, LADDER, "devices: {d: {serial: /nowhere/tty}}")
    with pytest.raises(CannotStart, match="only simulated devices"):
        run(site, speed=2)


async def test_a_full_channel_stays_bounded_and_ends_in_a_counted_gap_and_a_whole_image(write, monkeypatch):
    monkeypatch.setattr(liaison, "MAX_BACKLOG_BYTES", 10_000)
    rig, heard = Rig(site_of(write, LADDER, "")), []
    ours, theirs = socket.socketpair()
    sending, receiving = Channel(print, lambda: None), Channel(heard.append, lambda: None)
    await sending.open(ours)
    scan_side = liaison.Liaison(rig.controller, Setup(None, None, "info", b""), None, None)
    scan_side.connected(sending)
    for _ in range(3000):
        scan_side.publish(rig.cycle().now_us, rig.now_us)
    assert 10_000 < sending.backlog_bytes < 11_000
    await receiving.open(theirs)
    async with asyncio.timeout(20):
        while not (heard and isinstance(heard[-1], Update) and heard[-1].now_us == rig.now_us):
            scan_side.publish(rig.cycle().now_us, rig.now_us)
            await asyncio.sleep(0.01)
    updates = [each for each in heard if isinstance(each, Update)]
    assert sum(1 + each.missed for each in updates) == rig["SYS.SCANS"] > len(updates)
    image = {slot: value for each in updates for slot, value in each.changes}
    assert image == dict(enumerate(rig.controller.engine.image()))
    sending.close()
    receiving.close()


async def test_services_that_never_speak_are_ended(monkeypatch):
    class Mute:
        """Tells the services nothing, so they never begin to serve."""

        def connected(self, channel):
            pass

    monkeypatch.setattr(supervision, "_MAX_STARTING_S", 1)
    told = asyncio.Queue()
    task = asyncio.create_task(
        supervision.Supervision(Mute(), ServicesPriority.NORMAL, told.put_nowait).keep_running()
    )
    assert await asyncio.wait_for(told.get(), 20) == "the services process hung"
    task.cancel()
    await asyncio.wait([task])
