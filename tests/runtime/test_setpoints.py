"""Setpoints of a real controller, from the command line and from SCADA."""

import json
import os
import time

import pytest

from tests.bench import until
from tests.live import is_running, wayside
from wayside.runtime import retained_file

SETTABLE = "parameters: {WAIT: {value: 1h, min: 0s, max: 2h, settable: true}}"


def start(small):
    small.edit("parameters: {WAIT: 1h}", SETTABLE)
    small.edit("    COUNT: {holding", "    SYS.RESET: {coil: 3, writable: pulse}\n    COUNT: {holding")
    small.edit(
        "    TICKS: {holding", "    WAIT: {holding_register: 3, writable: retain}\n    TICKS: {holding"
    )
    return small.start()


def stored(small, name):
    return retained_file.read(small.retained)[name][1]


def test_a_change_is_on_the_disk_when_it_is_answered_and_is_in_the_record(small):
    running = start(small)
    master = small.master()
    for value in (60, 61, 62):
        assert master.ask(6, 3, value)[0] == 6 and stored(small, "WAIT") == value * 10**6
    assert master.ask(6, 1, 62)[0] == 6
    refused = running.command("set", "SETPOINT=70", "WAIT=3h")
    assert refused.returncode == 1 and "WAIT is at most 2h, not 3h" in refused.stderr
    (entry,) = json.loads(running.command("set", "wait = 0s", "--json").stdout)["setpoints"]
    assert (entry["value"], entry["max"], stored(small, "WAIT"), stored(small, "SETPOINT")) == (
        "0s",
        "2h",
        0,
        62,
    )
    until(lambda: small.device.coil[3])
    events = wayside("events", running.state, "--signal", "SYS.SETPOINT").stdout
    assert "SETPOINT changed from 50 to 62 by scada from 127.0.0.1" in events
    assert f"WAIT changed from 62s to 0s by {entry['changed_by']}" in events


@pytest.mark.long
def test_it_outlasts_a_kill_and_gives_way_to_narrower_limits(small):
    running = start(small)
    running.command("set", "WAIT=90min", "SETPOINT=70")
    running.process.kill()
    running.process.wait()
    until(lambda: not is_running(running.services_pid))
    running = small.start()
    assert "90min" in running.command("set", "WAIT").stdout
    small.edit("max: 2h", "max: 1h")
    assert running.command("reload").returncode == 0
    assert running.status("WAIT", "SETPOINT")["signals"] == {"WAIT": "60min", "SETPOINT": 70}
    assert "could not stay 90min" in running.active_alarms()["SYS.SETPOINT.WAIT"]
    running.stop()
    assert wayside("replay", running.state).returncode == 0
    assert "LATE: recorded 0, replayed 1" in wayside("replay", running.state, "--set", "WAIT=0s").stdout
    small.edit("max: 90", "max: 60")
    started_s = time.monotonic()
    running = small.start()
    (alarm,) = (each for each in running.status()["alarms"] if each["name"] == "SYS.SETPOINT.SETPOINT")
    assert "could not stay 70" in alarm["message"] and alarm["age_s"] <= time.monotonic() - started_s


@pytest.mark.long
@pytest.mark.parametrize("trouble", ["No space left on device", "too slow"])
def test_a_person_is_told_when_the_disk_does_not_take_it_and_a_master_is_not_refused(small, trouble):
    small.retained.parent.mkdir()
    draft = small.retained.with_suffix(".new")
    os.mkfifo(draft) if trouble == "too slow" else draft.symlink_to("/dev/full")
    running = start(small)
    done = running.command("set", "SETPOINT=70")
    assert (
        done.returncode == 1 and "in use, but a restart may lose it" in done.stderr and trouble in done.stderr
    )
    assert small.master().ask(6, 1, 71)[0] == small.master().ask(6, 3, 72)[0] == 6
    assert running.status("SETPOINT", "WAIT")["signals"] == {"SETPOINT": 71, "WAIT": "72s"}
    assert "SYS.RETAINED" in running.active_alarms()


@pytest.mark.long
def test_a_master_resets_a_fault_once_for_each_edge(small):
    running, master = start(small), small.master()

    def fault():
        small.press(1)
        running.wait_for("fault")

    fault()
    assert "not running" in running.command("set", "WAIT=1s").stderr
    assert master.ask(5, 2, 0xFF00)[0] == 5 and running.status()["state"] == "fault"
    assert master.ask(5, 3, 0xFF00)[0] == 5
    running.wait_for()
    fault()
    assert master.ask(5, 3, 0xFF00) == bytes([0x85, 4]) and running.status()["state"] == "fault"
    assert master.ask(5, 3, 0)[0] == master.ask(5, 3, 0xFF00)[0] == 5
    running.wait_for()
