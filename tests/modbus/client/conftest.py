import asyncio

import pytest

from tests.modbus.client.rig import Bus
from tests.runtime.scanner import Scanner
from wayside.files.diagnostics import Report
from wayside.site.load import wire_alone
from wayside.site.reader import load_map
from wayside_sim.plant.modules import module_for


@pytest.fixture(params=["tcp", "rtu", "serial"])
async def bus(request, tmp_path):
    loop, errors = asyncio.get_running_loop(), []
    loop.set_exception_handler(lambda _, context: errors.append(context))
    bus = Bus(request.param, tmp_path)
    await bus.plug()
    yield bus
    bus.close()
    assert not errors


@pytest.fixture
async def scan(bus, write):
    """Starts a scan loop on a map's text, in which LINK stands for the bus."""
    started = []

    def scan(text):
        link = bus.keys + ("" if bus.transport == "tcp" else ", guard: 60ms")
        io_map = load_map(write("map.yaml", "format: 1\n" + text.replace("LINK", link)), Report())
        for device in io_map.devices.values():
            bus.modules.setdefault(device.unit, module_for(device))
        started.append(Scanner(wire_alone(io_map)))
        return started[-1]

    yield scan
    for scanner in started:
        assert scanner.task.cancelling() or not scanner.task.done(), scanner.task.exception()
        scanner.task.cancel()
        scanner.field.close()
