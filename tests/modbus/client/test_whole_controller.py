"""A real `wayside run` against an emulated coupler, on each transport."""

import asyncio
import signal

import pytest

from tests.bench import WAYSIDE
from tests.runtime.scanner import eventually, now_us
from wayside.modbus.addresses import Area
from wayside_sim.plant.modules import Wago750

LADDER = "format: 1\ninputs: [A]\noutputs: [Q]\nrungs: [{coil: Q, when: A}]\n"
MAP = """format: 1
watchdog: 1min
devices: {rack: {LINK, poll: 20ms, timeout: 2s, profile: wayside:wago_750, watchdog: 500ms}}
inputs: {A: {device: rack, discrete_input: 0}}
outputs: {Q: {device: rack, coil: 0}}
"""


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM], ids=["killed", "stopped"])
async def test_a_module_drops_its_outputs_while_the_controller_is_frozen_and_after_it_ends(
    bus, write, ending
):
    bus.modules[1] = module = Wago750()
    module.set_input(Area.DISCRETE_INPUT, 0, [1])
    files = write("ladder.yaml", LADDER), write("map.yaml", MAP.replace("LINK", bus.keys))

    def lamp():
        return module.output(Area.COIL, 0, 1, now_us())[0]

    process = await asyncio.create_subprocess_exec(
        *WAYSIDE, "run", *files, "--state", files[0].parent / "state"
    )
    try:
        await eventually(lamp, 60)
        process.send_signal(signal.SIGSTOP)
        await eventually(lambda: not lamp())
        assert module.tripped
        process.send_signal(signal.SIGCONT)
        await eventually(lamp)
        process.send_signal(ending)
        await asyncio.wait_for(process.wait(), 20)
        if ending == signal.SIGTERM:
            assert process.returncode == 0 and bus.writes()[-1] == bytes.fromhex("05 0000 0000")
        await eventually(lambda: not lamp())
    finally:
        if process.returncode is None:
            process.kill()
            await process.wait()
