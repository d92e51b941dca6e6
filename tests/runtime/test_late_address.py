"""A start before the network is up. The controller has a network and a hosts file of its own."""

import socket
import subprocess
import sys
import threading

import pytest

from tests.bench import system_program, until
from tests.live import Running
from wayside.files.network import Endpoint
from wayside.modbus.scada.settings import Scada

LADDER = "format: 1\noutputs: [Q]\nrungs: [{coil: Q, when: true}]"
MAP = """format: 1
watchdog: 30s
scada: {listen: 'HOST:5502', points: {Q: {coil: 0}}}
panel: {listen: 'HOST:8502', token: {env: TOKEN}}
"""
READ_COIL = """import socket, sys
link = socket.create_connection((sys.argv[1], 5502), 20)
link.sendall(bytes.fromhex("000100000006010100000001"))
print(link.makefile("rb").read(10)[-1])
socket.create_connection((sys.argv[1], 8502), 20)
"""


@pytest.mark.parametrize("host", ["192.0.2.7", "hut.example"])
def test_the_logic_runs_with_an_alarm_and_the_servers_bind_when_they_can(write, tmp_path, host):
    alone = [system_program("unshare"), "--map-root-user", "--net", "--mount"]
    if subprocess.run([*alone, "true"], check=False).returncode:
        pytest.skip("this user may not make namespaces")
    ip, hosts = system_program("ip"), write("hosts", "127.0.0.1 localhost\n")
    alone += ["sh", "-c", f'{ip} link set lo up && mount --bind "$0" /etc/hosts && exec "$@"', hosts]
    files = write("ladder.yaml", LADDER), write("map.yaml", MAP.replace("HOST", host))
    with Running(tmp_path, *files, before=alone, env={"TOKEN": "a-token-that-is-long-enough"}) as running:
        running.wait_for()
        until(lambda: running.active_alarms().keys() == {"SYS.SCADA", "SYS.PANEL"})
        assert all(f"cannot listen at {host}:" in each for each in running.active_alarms().values())
        inside = [system_program("nsenter"), f"--target={running.process.pid}", "--user", "--net"]
        inside.append("--preserve-credentials")
        subprocess.run([*inside, ip, "address", "add", "192.0.2.7/32", "dev", "lo"], check=True)
        with hosts.open("a") as file:
            file.write("192.0.2.7 hut.example\n")
        until(lambda: not running.active_alarms())
        assert subprocess.check_output([*inside, sys.executable, "-c", READ_COIL, "192.0.2.7"]) == b"1\n"


def test_a_silent_name_server_does_not_hold_up_the_start(monkeypatch):
    answered = threading.Event()
    monkeypatch.setattr(socket, "gethostbyname", lambda _: answered.wait() and "127.0.0.1")
    try:
        assert Scada(listen=Endpoint("hut.example", 5502)).cannot_start() == ""
    finally:
        answered.set()


def test_a_port_in_use_is_still_a_refusal_when_the_host_is_a_name():
    with socket.create_server(("127.0.0.1", 0)) as other:
        listen = Endpoint("localhost", other.getsockname()[1])
        assert (
            Scada(listen=listen).cannot_start() == f"SCADA cannot listen on {listen}: Address already in use"
        )


def test_an_address_that_this_machine_does_not_have_is_no_refusal():
    assert Scada(listen=Endpoint("192.0.2.7", 5502)).cannot_start() == ""
