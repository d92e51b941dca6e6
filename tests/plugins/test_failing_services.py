"""However a service goes wrong, SCADA, the commands and the record go on in the same process."""

import os
import signal
import socket
from contextlib import ExitStack

import pytest

from tests.bench import free_port, until
from tests.live import Master, Running, is_running
from tests.record.bench import values

LADDER = "format: 1\noutputs: [N]\nrungs: [{register: N, type: int, value: 7}]\n"
MAP = "format: 1\nwatchdog: 1min\nscada: {listen: %d, points: {N: {input_register: 0}}}\n"
# Each goes wrong at its first start only.
WAYS = {
    "raises": ("raise ValueError('no')", "ValueError: no"),
    "cancels": ("raise asyncio.CancelledError", "CancelledError"),
    "group": ("raise ExceptionGroup('some', [KeyError('inner')])", "KeyError: 'inner'"),
    "unprintable": ("raise Unprintable", "Unprintable: (its text cannot be made)"),
    "task": ("asyncio.create_task(later(ValueError('in a task')))", "ValueError: in a task"),
    "task_is_refused": ("asyncio.create_task(later(ConnectionRefusedError()))", "ConnectionRefusedError"),
    "task_exits": ("KEPT.append(asyncio.create_task(later(SystemExit(3))))", "SystemExit: 3"),
    "task_interrupts": ("asyncio.create_task(later(KeyboardInterrupt()))", "KeyboardInterrupt"),
    "callback": (
        "loop.call_later(0.01, int, 'x')",
        "ValueError: invalid literal for int() with base 10: 'x'",
    ),
    "callback_exits": ("loop.call_later(0.01, sys.exit, 4)", "SystemExit: 4"),
    "will_not_end": (
        "controller.follow(lambda cycle: 1 / 0); await deaf()",
        "ZeroDivisionError: division by zero",
    ),
}
SERVICE = """
import asyncio, sys, time
from wayside.plugin import Service

KEPT = []

class Unprintable(Exception):
    def __str__(self):
        raise RuntimeError

async def later(error):
    await asyncio.sleep(0.01)
    raise error

async def deaf():
    while True:
        try:
            await asyncio.sleep(3600)
        except asyncio.CancelledError:
            pass

async def answer(reader, writer):
    try:
        writer.write(await reader.readexactly(2))
    finally:
        writer.close()

def spin(controller):
    while True:
        try:
            controller.read("N"), sum(range(1000))
        except Exception:
            pass

class PLUGIN(Service):
    async def serve(self, controller):
        loop = asyncio.get_running_loop()
        if KEPT:
            return controller.note(f"again, with the first task ended: {KEPT[0].done()}")
        KEPT.append(asyncio.create_task(asyncio.sleep(3600)))
        %s
"""


@pytest.fixture
def start(install, write, tmp_path):
    with ExitStack() as stack:

        def start(bodies, **options):
            for name, body in bodies.items():
                install(f"acme_{name}", "services", name, SERVICE % body)
            port = free_port()
            io_map = MAP % port
            io_map += "".join(f"{name}: {{}}\n" for name in bodies)
            files = write("ladder.yaml", LADDER), write("map.yaml", io_map)
            running = stack.enter_context(Running(tmp_path, *files, **options))
            running.port, running.master = port, stack.enter_context(Master(port))
            return running.wait_for()

        yield start


def alarms(running):
    return {each["alarm"]: each["message"] for each in running.logged("alarm")}


def assert_untouched(running):
    assert running.master.registers(0, function=4) == [7]
    assert len(running.logged("services started")) == 1 and values(running.state, "SYS.GAP") == []


@pytest.mark.long
def test_whatever_a_service_raises_it_alone_stops_with_the_cause_and_starts_again(start):
    running = start({name: body for name, (body, _) in WAYS.items()})
    again = {f"{name}: again, with the first task ended: True" for name in WAYS}
    until(lambda: set(values(running.state, "SYS.SERVICE")) == again)
    assert alarms(running) == {
        f"SYS.SERVICES.{name.upper()}": f"the service {name} of the package acme_{name} failed: {cause}"
        for name, (_, cause) in WAYS.items()
    }
    assert_untouched(running)
    services = running.services_pid
    running.signal(signal.SIGKILL)
    until(lambda: not is_running(services))  # though one task will never end


@pytest.mark.parametrize("body", ["time.sleep(3600)", "controller.follow(lambda cycle: spin(controller))"])
def test_a_service_that_blocks_is_interrupted_and_named_with_its_line(start, body):
    running = start({"stuck": body})
    message = until(lambda: alarms(running).get("SYS.SERVICES.STUCK"))
    assert "Blocked: it held up the other services for 2 s, at " in message and "acme_stuck.py:" in message
    until(lambda: running.master.registers(0, function=4) == [7])
    assert_untouched(running)


def test_a_service_is_not_blamed_for_a_pause_of_the_whole_process(start):
    body = f"import os; os.kill(os.getpid(), {int(signal.SIGSTOP)}); controller.note('went on')"
    continuing = "import subprocess, os; subprocess.Popen(f'sleep 3; kill -CONT {os.getpid()}', shell=True)"
    running = start({"paused": f"{continuing}; {body}"})
    until(lambda: values(running.state, "SYS.SERVICE") == ["paused: went on"])
    assert alarms(running) == {}


def test_a_service_that_takes_any_number_of_connections_leaves_files_for_scada_and_the_commands(start):
    port = free_port()
    body = f"await asyncio.start_server(lambda reader, writer: KEPT.append(writer), '127.0.0.1', {port})"
    running = start({"greedy": body}, before=["prlimit", "--nofile=400:400"])
    with ExitStack() as stack:
        for _ in range(500):
            stack.enter_context(socket.create_connection(("127.0.0.1", port)))
        assert "greedy refuses connections" in until(lambda: running.active_alarms().get("SYS.OPEN_FILES"))
        masters = [stack.enter_context(Master(running.port)) for _ in range(60)]
        assert [each.registers(0, function=4) for each in masters] == [[7]] * 60
        assert len(os.listdir(f"/proc/{running.services_pid}/fd")) < 400  # noqa: PTH208
        assert_untouched(running)


def test_a_failed_service_loses_its_ports_and_connections_of_every_kind(start, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as peer:
        opened = [
            f"loop.create_datagram_endpoint(asyncio.DatagramProtocol, ('127.0.0.1', {free_port()}))",
            f"loop.create_connection(asyncio.Protocol, *{peer.getsockname()})",
            f"loop.create_unix_server(asyncio.Protocol, '\\0{os.getpid()}')",
        ]
        body = "".join(f"await {each}; " for each in opened)
        running = start({"leaky": f"KEPT.clear(); {body}controller.note('open'); 1 / 0"})
        until(lambda: len(values(running.state, "SYS.SERVICE")) >= 2)
        with peer.accept()[0] as first:
            first.settimeout(20)
            assert first.recv(1) == b""


def test_threads_that_a_service_leaves_hanging_hold_up_no_other_service(start):
    hang = "[loop.run_in_executor(None, time.sleep, 3600) for _ in range(40)]"
    work = "await asyncio.sleep(0.3); controller.note(await asyncio.to_thread(str, 'done'))"
    running = start({"hanging": hang, "sound": work})
    until(lambda: values(running.state, "SYS.SERVICE") == ["sound: done"])
    running.signal(signal.SIGKILL)  # a stop would wait 8 s for those threads
    os.kill(running.services_pid, signal.SIGKILL)


def test_a_caller_that_hangs_up_in_mid_message_does_not_stop_a_service(start):
    port = free_port()
    body = f"await asyncio.start_server(answer, '127.0.0.1', {port})"
    running = start({"framed": body})
    for message in (b"a", b"ab", b"a", b"cd"):
        with socket.create_connection(("127.0.0.1", port), 20) as link:
            link.sendall(message)
            link.shutdown(socket.SHUT_WR)
            assert link.recv(2) == (message if len(message) == 2 else b"")
    assert running.active_alarms() == {}
