import os
import re
import select
import signal
import socket
from contextlib import ExitStack
from pathlib import Path

import pytest
from pymodbus.client import ModbusTcpClient

from tests.bench import until, wayside
from tests.live import children_of
from tests.sim.training.running_demo import running_demo
from wayside.files.shipped import shipped_root

pytestmark = pytest.mark.long


def test_no_address_of_the_map_is_touched_and_all_listens_on_loopback(bench, tmp_path):
    story, io_map = bench("set: {A: true}", "until: X"), tmp_path / "map.yaml"
    with socket.create_server(("127.0.0.1", 0)) as module, socket.create_server(("127.0.0.1", 0)) as broker:
        text = io_map.read_text().replace("plant.invalid", f"127.0.0.1, port: {module.getsockname()[1]}")
        text += f"mqtt: {{host: 127.0.0.1, port: {broker.getsockname()[1]}, node: hut}}\n"
        text += "panel: {hosts: hut.example, token: {file: none.txt}}\n"
        io_map.write_text(text)
        with running_demo(tmp_path, story, "--hold") as demo:
            demo.printed("still running")
            status = wayside("status", demo.state).stdout
            assert "panel     127.0.0.1:" in status and "mqtt" not in status
            with ModbusTcpClient(
                "127.0.0.1", port=int(demo.printed(r"near at 127.0.0.1:(\d+)")[1])
            ) as master:
                until(lambda: master.read_coils(0).bits[0])
                assert master.write_coil(0, False).isError()
        assert select.select([module, broker], [], [], 0)[0] == []


def test_a_designed_site_is_played_and_saved(tmp_path):
    layout = tmp_path / "plan.yaml"
    layout.write_text(
        (shipped_root() / "sim_plant/layouts/station.yaml").read_text().replace(", controller: next", "")
    )
    assert wayside("design", layout, tmp_path / "site").returncode == 0
    done = wayside("demo", ".", "--speed", 100, "--save", "../kept", cwd=tmp_path / "site")
    assert done.returncode == 0 and "All went as the scenario expects" in done.stdout, (
        done.stdout + done.stderr
    )
    assert wayside("test", "kept", cwd=tmp_path).returncode == 0


def test_the_commands_work_on_its_state_folder_and_what_they_change_is_saved(tmp_path):
    with running_demo(tmp_path, "pumps", "--no-story", "--speed", 10, "--save", "kept") as demo:
        until(lambda: wayside("set", demo.state, "STOP_LEVEL=0.65m").returncode == 0, 60)
        assert re.search(r"STOP_LEVEL.*0\.65", events := wayside("events", demo.state).stdout), events
        assert "the scenario" not in events
        assert wayside("why", demo.state, "P1_RUN").returncode == 0
    assert "request: {STOP_LEVEL: 0.65}" in (tmp_path / "kept/run.yaml").read_text()
    assert wayside("test", "kept", cwd=tmp_path).returncode == 0


def test_a_story_that_fails_fails_the_demo(bench):
    done = wayside("demo", bench("wait: 100ms", "expect: X"))
    assert done.returncode == 1 and "The scenario FAILED" in done.stdout


def test_quirks_are_played_in_real_processes(bench):
    story = bench("set: {A: true}", "{until: field.X, within: 30s}", top="quirks: {near: {idle: 5s}}")
    done = wayside("demo", story)
    assert done.returncode == 0 and "processes of its own" in done.stdout, done.stdout + done.stderr


def test_closing_the_terminal_saves_the_run_and_leaves_nothing(bench, tmp_path):
    with running_demo(tmp_path, bench("wait: 100ms", "expect: not X"), "--hold", "--save", "kept") as demo:
        demo.printed("still running")
        children = children_of(demo.process.pid)
        demo.process.send_signal(signal.SIGHUP)
        demo.process.wait(60)
    assert children and not any(Path(f"/proc/{each}").exists() for each in children)
    assert not Path(demo.state).exists() and (tmp_path / "kept/run.yaml").is_file()


def test_a_real_sites_ports_keys_and_serial_line_are_left_alone(bench, tmp_path):
    story, io_map = bench("wait: 100ms", "expect: not X"), tmp_path / "map.yaml"
    with ExitStack() as stack:
        real = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(3)]
        scada, panel, opcua = (f"listen: 127.0.0.1:{each.getsockname()[1]}" for each in real)
        line, its_port = (stack.enter_context(os.fdopen(each, "rb", buffering=0)) for each in os.openpty())
        serial = f"serial: {os.ttyname(its_port.fileno())}, unit: 2"
        text = io_map.read_text().replace("host: plant.invalid, unit: 2", serial)
        text = text.replace("scada:\n", f"scada:\n  {scada}\n")
        text += f"panel: {{{panel}, users: true, tls: {{certificate: none.pem, key: none.pem}}}}\n"
        text += f"opcua: {{{opcua}, certificate: none.pem, key: none.pem}}\n"
        io_map.write_text(text)
        with running_demo(tmp_path, story, "--hold") as demo:
            demo.printed("still running")
            status = wayside("status", demo.state).stdout
            assert "alarms    none" in status, status
            told = re.findall(r"(?:connect to|server is at|panel is at) \S*127.0.0.1:(\d+)", demo.text)
            assert len({*map(int, told)} - {each.getsockname()[1] for each in real}) == 3, demo.text
        assert select.select([*real, line], [], [], 0)[0] == []
