"""A service from another package, which has only `wayside.plugin`."""

import json
import socket
from contextlib import suppress

import pytest

from tests.bench import free_port, until, wayside
from tests.live import Master, Running

LADDER = """format: 1
inputs: {LEVEL: int, OTHER: bool}
outputs: [TWICE]
rungs: [{register: TWICE, type: int, value: 2 * LEVEL}]
"""
MAP = """format: 1
watchdog: 1min
lines: {port: %d, points: {LEVEL: {writable: hold, safe: 1, max: 99}}}
scada: {listen: %d, points: {TWICE: {input_register: 0}, OTHER: {coil: 0, writable: hold}}}
"""
# It evaluates each line that it is sent, so a test can make any call.
SERVICE = """
import asyncio, inspect, json
from dataclasses import dataclass
from wayside.plugin import Declined, ListOf, Names, NamesOf, ScadaPoint, Service, integer, key

seen, starts = [], []

def fail(error):
    raise error

@dataclass(frozen=True, kw_only=True)
class PLUGIN(Service):
    port: int = key(integer(1, 65535), "The port.")
    points: Names = key(NamesOf(ListOf(ScadaPoint.read, or_one=True)), "Its points.", factory=Names)

    async def serve(self, controller):
        def follow(cycle):
            slots = controller.site.program.slots
            seen.extend(value for slot, value in cycle.changes if slots[slot].key == "TWICE")

        async def answer(reader, writer):
            try:
                result = eval(await reader.readline(), globals() | {"controller": controller})
                result = await result if inspect.isawaitable(result) else result
            except (Declined, KeyError) as why:
                result = f"{type(why).__name__}: {why}"
            writer.write(json.dumps(result).encode() + b"\\n")
            writer.close()

        starts.append(controller)
        controller.follow(follow)
        open_port = lambda: asyncio.start_server(answer, "127.0.0.1", self.port)
        await controller.listen(self.port, open_port)
"""


@pytest.fixture
def running(install, write, tmp_path):
    install("acme", "services", "lines", SERVICE)
    port, scada_port = free_port(), free_port()

    def ask(line):
        with socket.create_connection(("127.0.0.1", port), 20) as link, link.makefile() as replies:
            link.sendall(line.encode() + b"\n")
            return json.loads(replies.readline())

    files = write("ladder.yaml", LADDER), write("map.yaml", MAP % (port, scada_port))
    with Running(tmp_path, *files) as running, Master(scada_port) as running.master:
        assert "lines" in running.wait_for().status()["listening"]
        running.ask = ask
        yield running


def recorded(running, signal):
    return wayside("events", running.state, "--signal", signal).stdout


def test_it_reads_follows_and_writes_and_the_record_says_so(running):
    ask = running.ask
    assert ask("controller.read('twice')") == ["TWICE", "int", 2, True, None]
    assert ask("controller.read('SYS.RUNNING').value") is True
    assert ask("controller.read('nothing')") == "KeyError: 'nothing'"
    assert ask("[each.name for each in controller.points]") == ["LEVEL"]
    ask("seen.append(controller.snapshot())")
    assert ask("controller.write({'level': 21}, 'the test')") is None
    assert ask("[seen[-1], controller.read('TWICE').value]") == [42, 42]
    assert running.master.registers(0, function=4) == [42]
    twice = "image[controller.site.program.signal('TWICE').index]"
    assert ask(f"[seen[-2].{twice}, controller.snapshot().{twice}]") == [2, 42]

    for wrong in ("{'LEVEL': '7'}", "{'LEVEL': 100}", "{'LEVEL': 5, 'OTHER': True}", "{'TWICE': 4}"):
        assert ask(f"controller.write({wrong})").startswith("Declined: ")
    assert "in time" in ask("controller.write({'LEVEL': 5}, age_s=60)")
    assert ask("controller.read('LEVEL').value") == 21

    ask("controller.alarm('too warm', 'heat'), controller.note('door opened')")
    until(lambda: running.active_alarms() == {"SYS.SERVICES.LINES.HEAT": "too warm"})
    until(lambda: "lines: door opened" in recorded(running, "SYS.SERVICE"))
    assert "LEVEL=21 from the test" in recorded(running, "SYS.REQUEST")


def test_a_callback_that_raises_costs_only_its_service_which_starts_again_clean(running):
    def starts():
        with suppress(OSError, ValueError):
            return running.ask("len(starts)")

    for count, error in enumerate(("ZeroDivisionError", "SystemExit"), 2):
        running.ask(f"controller.follow(lambda cycle: fail({error}('oops')))")
        told = f"the service lines of the package acme failed: {error}: oops"
        until(lambda told=told: running.active_alarms().get("SYS.SERVICES.LINES") == told)
        until(lambda count=count: starts() == count)
    running.ask("controller.write({'LEVEL': 8})")
    assert running.ask("seen.count(16)") == 1
    assert running.ask("[each.live for each in starts]") == [False, False, True]
    assert running.master.registers(0, function=4) == [16]
    until(lambda: recorded(running, "TWICE").endswith(",16\n"))
    assert "gap" not in recorded(running, "SYS.GAP") and len(running.logged("services started")) == 1
    until(lambda: not running.active_alarms())
