import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.bench import WAYSIDE, free_port, system_program, until, wayside
from tests.live import Running, frame, is_running, pdu
from wayside.files.network import Endpoint
from wayside.modbus.scada.settings import Scada

SAFE = (0, 0, 0, 0, 0)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_stop_signal_leaves_outputs_safe_and_nothing_behind(small, number):
    running = small.start()
    running.signal(signal.SIGHUP)
    small.press(0)
    assert small.device.coil[:2] == [1, 1]
    running.signal(number)
    assert running.process.wait(30) == 0
    assert small.device.written[-1] == SAFE
    assert not is_running(running.services_pid)
    left = sorted(path.name for path in running.state.iterdir())
    assert left == ["lock", "logic", "record.sqlite", "retained.json"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_stop_signal_during_the_start_is_a_clean_stop_too(small, number):
    with Running(small.folder, small.ladder, small.io_map) as running:
        until(lambda: b"wayside.runtime" in Path(f"/proc/{running.process.pid}/cmdline").read_bytes(), 60)
        running.signal(number)
        assert running.process.wait(30) == 0


def test_after_kill_9_nothing_feeds_the_device_or_answers_scada(small):
    running, master = small.start(), small.master()
    running.process.kill()
    assert master.reply() is None
    until(lambda: not is_running(running.services_pid) and not small.device.server.connections)


def test_a_stopped_scan_process_feeds_nothing_shows_nothing_as_live_and_wakes_in_the_fault_state(small):
    small.write_map(watchdog="2s")
    running, master = small.start(), small.master()
    running.signal(signal.SIGSTOP)
    master.link.sendall(frame(pdu(6, 1, 77)))
    assert master.reply()[1] == b"\x86\x04"
    fed = len(small.device.written)
    assert master.registers(0) == 4
    assert master.registers(0, 2, function=4) == [4, 0], "stalled, and no device healthy"
    assert running.status("ALIVE")["signals"] == {"ALIVE": None}
    time.sleep(1)
    assert len(small.device.written) == fed
    running.signal(signal.SIGCONT)
    assert "the scan watchdog is 2s" in running.wait_for("fault").status()["fault"]
    small.device.wait_for_rounds(5)
    assert set(small.device.written[fed + 1 :]) == {SAFE}
    assert running.command("retain", "SETPOINT").stdout == "SETPOINT=50\n"


@pytest.mark.parametrize("stalled", ["scan", "services"])
def test_a_write_held_up_by_a_stall_is_never_applied_late(small, stalled):
    running, master = small.start(), small.master()
    pid = running.process.pid if stalled == "scan" else running.services_pid
    os.kill(pid, signal.SIGSTOP)
    master.link.sendall(frame(pdu(5, 1, 0xFF00)))
    time.sleep(1.2)
    os.kill(pid, signal.SIGCONT)
    assert master.reply()[1] == b"\x85\x04"
    small.device.wait_for_rounds(10)
    assert small.device.coil[:3] == [1, 0, 0]
    until(lambda: master.ask(5, 1, 0xFF00)[0] == 5)
    until(lambda: small.device.coil[2])
    assert (running.status()["overruns"] >= 100) or stalled == "services"


def test_the_services_are_restarted_with_the_whole_image_and_the_scan_goes_on(small):
    running = small.start()
    small.press(0)
    first, written = running.services_pid, len(small.device.written)
    os.kill(first, signal.SIGKILL)
    until(lambda: running.services_pid != first)
    assert (
        running.wait_for().status()["alarms"][0]["message"] == "the services process was killed by signal 9"
    )
    assert small.master().registers(0, 2) == [1, 50]
    until(lambda: not running.active_alarms())
    assert {coils[:2] for coils in small.device.written[written:]} == {(1, 1)}


def test_a_fault_is_logged_with_its_line_and_lasts_until_a_reset(small):
    running, master = small.start(), small.master()
    assert running.command("reset").stderr.endswith("the controller is running, with no fault to reset\n")
    small.press(0)
    small.device.discrete_input[1] = 1
    running.wait_for("fault")
    small.device.wait_for_rounds(3)
    assert small.device.written[-1] == SAFE
    (entry,) = until(lambda: running.logged("fault: outputs are safe until a reset"))
    assert entry["cause"].startswith(f"{small.ladder}:13:") and "division by zero" in entry["cause"]
    assert (master.registers(0, 3, function=4), master.registers(0)) == ([2, 1, 1], 4)
    assert (master.ask(5, 1, 0xFF00), master.ask(5, 2, 0xFF00)[0]) == (b"\x85\x04", 5)
    assert master.registers(2, function=4) == [0], "acknowledged"
    status = running.command("status")
    assert status.returncode == 1 and f"state     fault: {entry['cause']}" in status.stdout
    assert "in the fault state again" in running.command("reset").stderr
    small.press(1)
    assert running.command("reset").stdout == "reset; the controller is running\n"
    until(lambda: small.device.coil[:2] == [1, 0])
    assert master.registers(0) == [1]
    assert running.command("acknowledge").stdout == "acknowledged; still active: none\n"
    status = running.command("status", "count", "sys.D.healthy")
    assert status.returncode == 0
    assert status.stdout.endswith("alarms    none\nCOUNT = 1\nSYS.D.HEALTHY = true\n")
    assert "no signal is named 'CONT'. Did you mean COUNT?" in running.command("status", "CONT").stderr


def test_a_lost_device_is_an_alarm_and_heals_and_the_log_is_quiet_otherwise(small):
    small.write_map(timeout="1s")
    running = small.start()
    small.device.silent = True
    until(lambda: "SYS.d.LOST" in running.active_alarms())
    assert running.status()["devices"]["d"]["healthy"] is False
    small.device.silent = False
    until(lambda: running.logged("alarm cleared"))
    lines = len(running.logged("*"))
    small.device.wait_for_rounds(30)
    assert (len(running.logged("*")), small.device.coil[0]) == (lines, 1)
    assert {coils[4] for coils in small.device.written[-30:]} == {0, 1}, "the heartbeat"


def test_a_step_of_the_wall_clock_changes_no_timer(small, write):
    show = [system_program("faketime"), "-f", "+0", "printenv", "LD_PRELOAD"]
    offset = write("offset", "+0")
    env = {"FAKETIME_TIMESTAMP_FILE": str(offset), "FAKETIME_NO_CACHE": "1", "DONT_FAKE_MONOTONIC": "1"}
    running = small.start(env=env | {"LD_PRELOAD": subprocess.check_output(show, text=True).strip()})
    for step in ("-400d", "+400d"):
        write("next", step).replace(offset)
        small.device.wait_for_rounds(10)
        assert small.device.coil[:4] == [1, 0, 0, 0]
    assert running.status()["state"] == "running"
    running.stop()
    assert running.logged("stopped")[0]["timestamp"][:4] > running.logged("starting")[0]["timestamp"][:4]


def test_a_log_that_nobody_reads_holds_up_no_scan(small):
    small.edit(
        "rungs:", "alarms: [{name: FLAPS, when: 'mod(TICKS, 2) == 0', about: " + "x" * 9000 + "}]\nrungs:"
    )
    words = [*WAYSIDE, "run", small.ladder, small.io_map, "--state", small.folder / "state"]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        try:
            until(lambda: small.device.coil[0], 60)
            small.device.wait_for_rounds(60)
        finally:
            process.terminate()
        assert process.wait(30) == 0


def test_systemd_hears_ready_watchdog_and_stopping(small):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        name = f"wayside-test-{os.getpid()}-{small.port}"
        systemd.bind(f"\0{name}")
        systemd.settimeout(20)
        running = small.start(env={"NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "4000000"})
        received = []
        while b"READY=1" not in received or received.count(b"WATCHDOG=1") < 2:
            received.append(systemd.recv(100))
        assert b"STATUS=running" in received
        running.stop()
        until(lambda: systemd.recv(100) == b"STOPPING=1")


def test_scada_the_panel_the_record_and_the_commands_are_there_when_systemd_hears_ready(small):
    small.edit("scada:", f"panel: {{listen: {free_port()}}}\nscada:")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        name = f"wayside-test-{os.getpid()}-{small.port}"
        systemd.bind(f"\0{name}")
        systemd.settimeout(60)
        with Running(small.folder, small.ladder, small.io_map, env={"NOTIFY_SOCKET": f"@{name}"}) as running:
            until(lambda: systemd.recv(100) == b"READY=1", 60)
            assert (running.state / "record.sqlite").exists()
            assert set(running.status()["listening"]) == {"scada", "panel", "control_socket"}


def test_scada_and_the_panel_listen_by_the_time_that_status_answers(small):
    small.edit("scada:", f"panel: {{listen: {free_port()}}}\nscada:")
    with Running(small.folder, small.ladder, small.io_map) as running:
        assert {"scada", "panel"} <= set(until(running.status, 60)["listening"])


def test_the_services_give_way_as_asked(small):
    """It does not wait for them to serve, which on a busy machine they may never do."""
    with Running(small.folder, small.ladder, small.io_map, "--services-priority", "idle") as running:
        assert os.sched_getscheduler(running.services_pid) == os.SCHED_IDLE
        assert os.sched_getscheduler(running.process.pid) == os.sched_getscheduler(0)
        os.kill(running.services_pid, signal.SIGKILL)


def test_the_services_keep_a_fair_share_of_a_busy_machine_until_they_are_flooded(small):
    pid, master, ours = small.start().services_pid, small.master(), os.getpriority(os.PRIO_PROCESS, 0)
    assert master.registers(0) == [0]
    assert (os.sched_getscheduler(pid), os.getpriority(os.PRIO_PROCESS, pid)) == (os.SCHED_BATCH, ours)

    def gives_way_to_a_flood():
        master.link.sendall(frame(pdu(3, 0, 1)) * 1000)
        assert all(master.reply() for _ in range(1000))
        return os.getpriority(os.PRIO_PROCESS, pid) == min(19, ours + 10)

    until(gives_way_to_a_flood)


def test_trying_the_port_lets_no_waiting_master_in(monkeypatch):
    port, close, reached = free_port(), socket.socket.close, []

    def close_after_a_master_has_tried(probe):
        monkeypatch.undo()
        with socket.socket() as master:
            reached.append(master.connect_ex(("127.0.0.1", port)) == 0)
        close(probe)

    monkeypatch.setattr(socket.socket, "close", close_after_a_master_has_tried)
    assert Scada(listen=Endpoint("127.0.0.1", port)).cannot_start() == ""
    assert reached == [False]


def test_neither_process_carries_the_command_lines_libraries():
    for package in ("runtime", "services"):
        words = [sys.executable, "-X", "importtime", "-m", f"wayside.{package}"]
        lines = subprocess.run(words, capture_output=True, text=True, check=False).stderr.splitlines()
        loaded = {line.rpartition("|")[2].strip() for line in lines}
        assert "asyncio" in loaded and not loaded & {"rich.console", "pygments", "typer", "numpy", "aiohttp"}


def refusal(small, *options):
    done = wayside("run", small.ladder, small.io_map, *options)
    assert done.returncode == 1
    return done.stderr.splitlines()[-1]


def test_it_refuses_to_start_in_one_line_before_it_touches_a_device(small):
    state = ("--state", small.folder / "state")
    assert refusal(small).endswith("is retained, which needs a state folder: add --state DIR")
    assert refusal(small, "--state", small.ladder) == f"wayside: the state folder {small.ladder} is a file"
    with socket.create_server(("127.0.0.1", small.port)):
        line = f"wayside: SCADA cannot listen on 127.0.0.1:{small.port}: Address already in use"
        assert refusal(small, *state) == line
    small.edit("when: A or", "when: AA or")
    assert refusal(small, *state)
    assert small.device.polled == small.device.written == []


@pytest.mark.parametrize(
    ("option", "limit"), [("--priority=10", "LimitRTPRIO=10"), ("--lock-memory", "LimitMEMLOCK=infinity")]
)
def test_a_privilege_that_is_not_granted_is_a_refusal_that_says_how_to_grant_it(small, option, limit):
    without = [system_program("prlimit"), "--rtprio=0", "--memlock=0"]
    if os.geteuid() == 0:
        without += [system_program("setpriv"), "--bounding-set=-sys_nice,-ipc_lock"]
    words = [*without, *WAYSIDE, "run", small.ladder, small.io_map, "--state", small.folder / "state", option]
    done = subprocess.run(words, capture_output=True, text=True, timeout=60)
    assert (done.returncode, small.device.polled) == (1, [])
    assert limit in done.stderr.splitlines()[-1]


def test_two_controllers_cannot_share_a_state_folder(small):
    running = small.start()
    line = f"wayside: another controller is using the state folder {running.state}"
    assert refusal(small, "--state", running.state) == line
    assert running.status()["state"] == "running"


def test_a_command_says_so_when_no_controller_is_there(tmp_path):
    done = wayside("status", tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith(f"wayside: no controller answers in {tmp_path}")
