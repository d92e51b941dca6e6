"""The commands wait for a service to open its port, but not for ever."""

import pytest

from tests.bench import until
from tests.live import Running

SERVICE = """
import asyncio
from wayside.plugin import Service

class PLUGIN(Service):
    async def serve(self, controller):
        await controller.listen("somewhere", lambda: asyncio.sleep(%d))
"""


@pytest.mark.parametrize(("opens_after_s", "listed"), [(1, True), (3600, False)], ids=["slow", "stuck"])
def test_status_waits_for_a_slow_port_but_not_a_stuck_one(install, write, tmp_path, opens_after_s, listed):
    install("acme", "services", "slow", SERVICE % opens_after_s)
    ladder = write("ladder.yaml", "format: 1\noutputs: [Q]\nrungs: [{coil: Q, when: true}]")
    with Running(tmp_path, ladder, write("map.yaml", "format: 1\nwatchdog: 1min\nslow: {}")) as running:
        assert ("slow" in until(running.status, 60)["listening"]) is listed
