import asyncio

import pytest

from wayside.control.controller import Controller
from wayside.engine.compiled import compile_engine
from wayside.files.diagnostics import Report
from wayside.runtime.scan_loop import ScanLoop
from wayside.site.load import load_site


def scanning(small):
    small.edit("heartbeat: 50ms", "scan: 50ms")
    site = load_site(small.ladder, small.io_map, {}, Report())
    return ScanLoop(Controller(site, {}, compile_engine(site.program)), 1.0, None)


async def test_an_error_in_a_cycle_ends_the_loop_and_the_outputs_go_safe(small):
    def after(now_us, link_us):
        if small.device.coil[0]:
            raise KeyError("a slip")

    loop = scanning(small)
    with pytest.raises(KeyError, match="a slip"):
        await asyncio.wait_for(loop.run(after), 30)
    await loop.stop()
    assert not any(small.device.coil)


async def test_no_cycle_follows_a_cancel(small):
    cycles = []

    def after(now_us, link_us):
        cycles.append(bool(small.device.coil[0]))
        if cycles[-1]:
            task.cancel()

    loop = scanning(small)
    task = asyncio.create_task(loop.run(after))
    await asyncio.wait([task], timeout=30)
    await asyncio.sleep(0.2)
    await loop.stop()
    assert cycles.count(True) == 1
