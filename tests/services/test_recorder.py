"""The record and forces of a real `wayside run`."""

import asyncio
import json
import os
import signal
import subprocess
import threading
import time
from types import SimpleNamespace

import pytest

from tests.bench import WAYSIDE, free_port, until
from tests.control.rig import site_of
from tests.live import Device, Master, Running, is_running
from tests.record.bench import Recorded, assert_replays, command, values
from tests.runtime.scanner import eventually
from wayside.services import recorder

LADDER = """format: 1
inputs: [A, GO]
outputs: [Q]
rungs:
  - {coil: BLIP, when: rose(A)}
  - {coil: Q, when: A or (GO and BLIP)}
"""
MAP = """format: 1
watchdog: 20s
devices: {{d: {{host: 127.0.0.1, port: {port}, timeout: 5s, watchdog: 30s}}}}
inputs: {{A: {{device: d, discrete_input: 0}}}}
outputs: {{Q: {{device: d, coil: 0}}}}
scada: {{listen: {scada}, points: {{GO: {{coil: 0, writable: pulse}}}}}}
forces: {{longest: 1h}}
"""


@pytest.fixture
def site(write):
    device, scada = Device(), free_port()
    yield (
        device,
        scada,
        write("ladder.yaml", LADDER),
        write("map.yaml", MAP.format(port=device.port, scada=scada)),
    )
    device.close()


def toggle(device, times):
    for level in (1, 0) * times:
        device.discrete_input[0] = level
        until(lambda level=level: device.coil[0] == level)


def test_a_short_run_a_request_a_reload_and_a_kill_are_all_recorded_and_replay(tmp_path, site, write):
    device, scada, *files = site
    with Running(tmp_path, *files) as running:
        device.wait_for_rounds(3)
        toggle(device, 3)  # the services have hardly started
    assert values(running.state, "BLIP").count("1") == 3
    with Running(tmp_path, *files) as running, Master(scada) as master:
        master.ask(5, 0, 0xFF00)
        write("ladder.yaml", LADDER + "  - {coil: NEW, when: not Q}\n")
        assert running.wait_for().command("reload").returncode == 0
        toggle(device, 2)
        until(lambda: values(running.state, "BLIP").count("1") == 5)
        services = running.services_pid
        os.kill(services, signal.SIGKILL)
        running.signal(signal.SIGKILL)
        until(lambda: not is_running(services))
    assert values(running.state, "SYS.REQUEST") == ["GO=true from 127.0.0.1"]
    assert values(running.state, "NEW")[:4] == ["1", "0", "1", "0"]
    assert len(set(values(running.state, "SYS.LOGIC"))) == 2
    assert_replays(running.state)


def test_the_record_begins_with_the_first_scan_and_no_gap(tmp_path, write):
    ladder = write("ladder.yaml", "format: 1\noutputs: [FIRST]\nrungs: [{coil: FIRST, when: first_scan()}]")
    with Running(tmp_path, ladder, write("map.yaml", "format: 1\nwatchdog: 20s")) as running:
        running.wait_for()
    assert (values(running.state, "FIRST"), values(running.state, "SYS.GAP")) == (["1", "0"], [])


def test_a_force_is_shown_lifted_and_ended_by_the_death_of_the_services(tmp_path, site):
    device, _, *files = site
    with Running(tmp_path, *files) as running:
        state = running.wait_for().state
        assert command("force", state, "Q=true").exit_code == 2
        assert "at most" in command("force", state, "Q=true", "--for", "2h").output
        forced = command("force", state, "q=1", "--for", "10min")
        assert forced.stdout.startswith("Q=true is forced for ")
        until(lambda: device.coil[0] == 1)
        assert "force     Q=true" in command("status", state).stdout
        assert command("force", state, "--lift").stdout == "nothing is forced\n"
        until(lambda: device.coil[0] == 0)
        command("force", state, "A=true", "--for", "10min")
        until(lambda: device.coil[0] == 1 and "SYS.FORCED.A" in running.active_alarms())
        os.kill(running.services_pid, signal.SIGKILL)
        until(lambda: device.coil[0] == 0)
        running.wait_for()
    assert values(state, "SYS.FORCE")[-1] == "A no longer forced: the services process ended"


def test_the_record_has_begun_by_the_time_that_status_answers(tmp_path, write):
    ladder = write("ladder.yaml", "format: 1\noutputs: [Q]\nrungs: [{coil: Q, when: true}]")
    with Running(tmp_path, ladder, write("map.yaml", "format: 1\nwatchdog: 20s")) as running:
        assert (running.wait_for().state / "record.sqlite").exists()
        assert values(running.state, "Q") == ["1"]


def test_what_a_command_has_told_of_is_already_in_the_record(tmp_path, site, write):
    device, _, ladder, io_map = site
    with Running(tmp_path, ladder, io_map) as running:
        state = running.wait_for().state
        assert "not running" not in command("why", state, "Q").stdout
        for _ in range(3):
            command("force", state, "A=true", "--for", "10min")
            assert "A is up" in command("why", state, "A").stdout
            command("force", state, "--lift")
            assert "A is down" in command("why", state, "A").stdout
        write("ladder.yaml", LADDER + "  - {coil: NEW, when: not Q}\n")
        command("reload", state)
        assert "NEW is up" in command("why", state, "NEW").stdout
        write("ladder.yaml", LADDER + "invariants: [{name: clear, holds: not A}]\n")
        command("reload", state)
        device.discrete_input[0] = 1
        running.wait_for("fault")
        assert "not running" in command("why", state, "Q").stdout


@pytest.fixture
def recorded(write, tmp_path, monkeypatch):
    """It writes only when it is asked to."""
    monkeypatch.setattr(recorder, "WRITE_EVERY_S", 3600)
    rig = Recorded(site_of(write, "outputs: [Q]\nrungs: [{coil: Q, when: true}]", ""), tmp_path).started()
    yield rig
    rig.stop()


def while_writing(rig, steps):
    async def run():
        async with asyncio.timeout(60), asyncio.TaskGroup() as tasks:
            writing = tasks.create_task(rig.recorder.keep_writing())
            await steps()
            writing.cancel()

    asyncio.run(run())


def test_polling_the_status_costs_the_disk_a_write_only_after_an_event(recorded, monkeypatch):
    store, batches = recorded.recorder._store, []
    write = store.write
    monkeypatch.setattr(store, "write", lambda batch: batches.append(write(batch)))
    monkeypatch.setattr(recorder, "SLOW_S", 3600)

    async def steps():
        for message, writes in [("", 1), ("", 1), ("too warm", 2), ("too warm", 2)]:
            recorded.controller.alarms.set("SYS.HEAT", message)
            await recorded.cycle().recorder.flush_events()
            assert len(batches) == writes

    while_writing(recorded, steps)


def test_a_quiet_site_writes_once_a_minute_and_at_once_when_something_happens(recorded, monkeypatch):
    now_s = [1000.0]
    monkeypatch.setattr(recorder, "time", SimpleNamespace(monotonic=lambda: now_s[0]))

    def seconds_with_a_write(seconds):
        written = []
        for second in range(seconds):
            now_s[0] += 1
            if recorded.cycle().recorder._is_due():
                recorded.write()
                written.append(second)
        return written

    assert seconds_with_a_write(130) == [0, 1, 61, 121]
    recorded.controller.alarms.set("SYS.HEAT", "too warm")
    assert seconds_with_a_write(30) == [0, 1]


def test_a_reader_finds_the_record_of_a_quiet_site_up_to_date(tmp_path, site):
    device, _, *files = site
    with Running(tmp_path, *files).wait_for() as running:
        device.wait_for_rounds(500)
        asked_us = time.time_ns() // 1000
        assert json.loads(running.command("why", "Q", "--json").stdout)["time_us"] > asked_us - 1_000_000


def test_a_stuck_disk_holds_up_a_reply_only_until_it_is_an_alarm(recorded, monkeypatch):
    store, freed = recorded.recorder._store, threading.Event()
    write = store.write
    monkeypatch.setattr(store, "write", lambda batch: freed.wait() and write(batch))
    monkeypatch.setattr(recorder, "SLOW_S", 0.05)

    async def steps():
        await recorded.recorder.flush_events()
        await eventually(lambda: "SYS.RECORD" in recorded.cycle().alarms())
        monkeypatch.setattr(recorder, "SLOW_S", 3600)
        await recorded.recorder.flush_events()

    try:
        while_writing(recorded, steps)
    finally:
        freed.set()


def test_with_no_state_folder_the_log_says_once_that_no_record_is_kept(tmp_path, site):
    device, _, *files = site
    with subprocess.Popen([*WAYSIDE, "run", *files], stderr=subprocess.PIPE, text=True) as process:
        try:
            device.wait_for_rounds(3)
        finally:
            process.terminate()
        assert process.stderr.read().count("no record is kept") == 1
