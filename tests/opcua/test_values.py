import asyncio
import math
import os
import signal
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import pytest
from asyncua import ua

from tests.live import Master, children_of, is_running
from tests.opcua.clients import connected, eventually, node, read, subscribe, write
from tests.opcua.small_site import LADDER, small_site
from tests.record.bench import values

pytestmark = pytest.mark.long
OVERFLOW = 0x480


@contextmanager
def paused(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


def server_pid(site):
    def is_server(pid):
        return "wayside.opcua.server" in Path(f"/proc/{pid}/cmdline").read_text()

    return next(filter(is_server, children_of(site.running.services_pid)))


async def command(site, *words):
    done = await asyncio.to_thread(site.running.command, *words)
    assert done.returncode == 0, done.stderr


async def test_only_the_points_are_offered_with_what_the_files_say_of_them(site):
    async with connected(site) as client:
        folder = await client.nodes.objects.get_child("2:wayside")
        names = {each.nodeid.Identifier for each in await folder.get_children()}
        assert names == {
            "Q",
            "GOAL",
            "SHARE",
            "SYS.STATE",
            "A",
            "PUSHES",
            "TICKS",
            "LEVEL",
            "PUSH",
            "WAIT",
            "DIVISOR",
            "START",
            "SYS.RESET",
        }
        assert (await client.get_node(node("Q")).read_description()).Text == "The lamp."
        assert (await client.get_node(node("SYS.STATE")).read_description()).Text.startswith("0 starting")
        wait = client.get_node(node("WAIT"))
        limits = await (await wait.get_child("0:EURange")).read_value()
        assert math.isnan(limits.Low) and limits.High == 60_000
        assert await wait.read_data_type() == ua.NodeId(ua.ObjectIds.Duration)
        assert await read(client, "HIDDEN") == (None, "BadNodeIdUnknown")


async def test_a_failed_input_is_bad_whatever_the_deadband_and_its_safe_value_is_never_good(site):
    async with connected(site) as client:
        all_of_it, coarse = (
            await subscribe(client, "LEVEL"),
            await subscribe(client, "LEVEL", deadband=(50, 2)),
        )
        for counts, value, status in (
            (150, 1.5, "Good"),
            (175, 1.75, "Good"),
            (999, None, "BadDeviceFailure"),
            (150, 1.5, "Good"),
        ):
            site.device.input_register[0] = counts
            await all_of_it.comes_to(value, status)
        await eventually(lambda: len(coarse) == 3)
    assert [value for value, _ in all_of_it.pairs] == [1.5, 1.75, None, 1.5]
    assert coarse.pairs == [(1.5, "Good"), (None, "BadDeviceFailure"), (1.5, "Good")]


async def test_a_forced_input_or_output_shows_its_force(site):
    async with connected(site) as client:
        level, lamp = await subscribe(client, "LEVEL", deadband=(1, 1)), await subscribe(client, "Q")
        await command(site, "force", "LEVEL=1.5", "Q=true", "--for", "1min")
        await level.comes_to(1.5, "GoodLocalOverride")
        await lamp.comes_to(True, "GoodLocalOverride")
        await command(site, "force", "--lift")
        await level.comes_to(1.5)
        await lamp.comes_to(False)


async def test_every_pulse_of_one_scan_is_heard_with_its_scans_time(site):
    async with connected(site, "otto") as client:
        heard = await subscribe(client, "PUSH", every_ms=500)
        for _ in range(10):
            assert await write(client, PUSH=True) == ["Good"]
        await eventually(lambda: len(heard) >= 21)
    assert heard.pairs == [(False, "Good"), *[(True, "Good"), (False, "Good")] * 10]
    times = [each.SourceTimestamp.timestamp() for each in heard]
    assert times == sorted(set(times)) and abs(times[-1] - time.time()) < 60


async def test_a_queue_that_overflows_says_so_and_keeps_the_latest(site):
    async with connected(site) as client:
        short, long = await subscribe(client, "TICKS", 2, 300), await subscribe(client, "TICKS", 1000, 300)
        await eventually(lambda: len(short) > 6 and len(long) > 30)
    for heard, has_gaps in ((short, True), (long, False)):
        steps = [
            (after.Value.Value - before.Value.Value, after.StatusCode.value)
            for before, after in pairwise(heard)
        ]
        assert all(status == (OVERFLOW if step > 1 else 0) for step, status in steps)
        assert any(step > 1 for step, _ in steps) is has_gaps


async def test_no_value_is_good_in_the_fault_state_and_no_write_is_taken(site):
    async with connected(site, "otto") as client:
        level = await subscribe(client, "LEVEL")
        await write(client, DIVISOR=0)
        await level.comes_to(None, "BadOutOfService")
        assert await read(client, "SYS.STATE") == (2, "Good")
        assert await write(client, GOAL=3) == ["BadInvalidState"]
        assert await write(client, **{"SYS.RESET": False}) == ["BadUserAccessDenied"]
        async with connected(site, "enid") as engineer:
            assert [await write(engineer, **{"SYS.RESET": each}) for each in (False, True)] == [["Good"]] * 2
        await level.comes_to(1.5)
        assert await read(client, "GOAL") == (1, "Good")


@pytest.mark.parametrize("stuck", ["scan", "services"])
async def test_no_value_is_good_while_a_process_behind_it_is_stuck(site, stuck):
    async with connected(site) as client:
        level = await subscribe(client, "LEVEL")
        with paused(site.running.process.pid if stuck == "scan" else site.running.services_pid):
            await level.comes_to(None, "BadNoCommunication")
            expected = (4, "Good") if stuck == "scan" else (None, "BadNoCommunication")
            assert await read(client, "SYS.STATE") == expected
        await level.comes_to(1.5)


async def test_a_stuck_server_holds_up_nothing_else_and_gives_no_old_value_as_it_wakes(site):
    async with connected(site) as client:
        with paused(server_pid(site)), Master(site.modbus_port) as master:
            before = site.running.status("TICKS")
            asked = asyncio.create_task(read(client, "TICKS"))
            await asyncio.sleep(2.5)
            assert master.registers(0, function=4) == [1]
            assert site.running.status("TICKS") != before
        assert await asked == (None, "BadNoCommunication")
        await (await subscribe(client, "LEVEL")).comes_to(1.5)


async def test_a_write_that_waited_in_a_stuck_server_is_never_carried_out(site):
    async with connected(site, "otto") as client:
        with paused(server_pid(site)):
            asked = asyncio.create_task(write(client, GOAL=7))
            await asyncio.sleep(1.2)
        assert await asked == ["BadRequestNotAllowed"]
        await (await subscribe(client, "GOAL")).comes_to(1)


async def test_subscriptions_last_through_a_reload_and_a_killed_server_comes_back_the_same(tmp_path):
    with small_site(tmp_path, tracebacks="its server has ended") as site:
        async with connected(site, "otto") as client:
            lamp, pushes = await subscribe(client, "Q"), await subscribe(client, "PUSHES")
            moved = "rungs:\n  - {coil: NEW, when: A}\n  - {register: N, type: int, value: 7}\n"
            changed = LADDER.replace("rungs:\n", moved).replace("The lamp.", "The bell.")
            changed = changed.replace("PUSHES", "Pushes")
            added = "parameters:\n  REST: {value: 3s, min: 1s, max: 5s, settable: true}\n"
            site.ladder.write_text(changed.replace("max: 3.5m", "max: 3m").replace("parameters:\n", added))
            start = await subscribe(client, "START")
            await command(site, "reload")
            site.device.discrete_input[0] = 1
            assert await write(client, PUSH=True) == ["Good"]
            await lamp.comes_to(True)
            await pushes.comes_to(1)
            assert (lamp.pairs, pushes.pairs) == (
                [(False, "Good"), (True, "Good")],
                [(0, "Good"), (1, "Good")],
            )
            assert (await client.get_node(node("Q")).read_description()).Text == "The bell."
            assert (await client.get_node(node("START:EURange")).read_value()).High == 3
            assert await write(client, START=3.2) == ["BadOutOfRange"]
            assert await write(client, START=2.5, REST=4000) == ["Good"] * 2
            await start.comes_to(2.5)
            rest = await subscribe(client, "REST")
            site.ladder.write_text(changed)
            await command(site, "reload")
            await rest.comes_to(None, "BadNodeIdUnknown")
            assert rest.pairs[0] == (4000, "Good")
        certificate = (site.state / "opcua-certificate.pem").read_text()
        os.kill(server_pid(site), signal.SIGKILL)
        await eventually(
            lambda: (
                len([each for each in site.running.logged("listening") if each["service"] == "opcua"]) == 2
            )
        )
        assert "its server has ended" in site.running.active_alarms()["SYS.SERVICES.OPCUA"]
        async with connected(site, "vera") as client:
            assert await read(client, "PUSHES") == (1, "Good")
        assert (site.state / "opcua-certificate.pem").read_text() == certificate
        pid = server_pid(site)
    assert not is_running(pid)
    assert any("2 m to 2.5 m by otto" in each for each in values(site.state, "SYS.SETPOINT"))


async def test_a_server_that_falls_behind_thins_the_busiest_and_keeps_a_rare_pulse(tmp_path):
    names = [f"BUSY{n}" for n in range(250)]
    rungs = "".join(f"  - {{register: {name}, type: int, value: TICKS}}\n" for name in names)
    with small_site(tmp_path, more="".join(f"    {name}: {{}}\n" for name in names), rungs=rungs) as site:
        async with connected(site) as client:
            busy, goal = await subscribe(client, "BUSY0", 1000), await subscribe(client, "GOAL")
            with paused(server_pid(site)), Master(site.modbus_port) as master:
                for value in (2, 1):
                    assert master.ask(6, 0, value)[0] == 6
                enough = site.running.status()["scans"] + 120
                await eventually(lambda: site.running.status()["scans"] > enough)
            await eventually(lambda: any(each.StatusCode.value == OVERFLOW for each in busy))
            await eventually(lambda: [value for value, _ in goal.pairs if value][-3:] == [1, 2, 1])
