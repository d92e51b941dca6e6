"""A fault in one of wayside's own services costs only that service."""

import json
import urllib.error
import urllib.request
from contextlib import suppress

import pytest

from tests.bench import free_port, until
from tests.live import Master, Running
from tests.record.bench import values
from tests.services.test_damaged_record import LADDER, MAP

# The method that fails while a file of its name exists, and the alarm that it raises.
FAULTS = {
    "wayside.record.encoder:RecordEncoder.scan": "SYS.RECORD",
    "wayside.record.encoder:RecordEncoder.take": "SYS.RECORD",
    "wayside.record.store:RecordStore.write": "SYS.RECORD",
    "wayside.services.panel.scans:ScanTimes._follow": "SYS.SERVICES.PANEL",
    "wayside.mqtt.outbox:Outbox._follow": "SYS.SERVICES.MQTT",
    "wayside.services.files_watch:FilesWatch.look": "SYS.SERVICES.FILE_WATCH",
}
IN_A_REQUEST = [
    "wayside.services.panel.views:PanelViews.site",
    "wayside.services.commissioning:Commissioning.retain",
]
PLANT = """
import os, pkgutil, sys

def plant(name):
    owner, _, method = name.rpartition(".")
    sound = getattr(pkgutil.resolve_name(owner), method)

    def faulty(*arguments):
        if os.path.exists(os.path.join(os.path.dirname(__file__), name)):
            raise UnicodeError(f"planted in {name}")
        return sound(*arguments)

    setattr(pkgutil.resolve_name(owner), method, faulty)

if "wayside.services" in sys.orig_argv:
    for name in %r:
        plant(name)
"""


@pytest.fixture
def running(write, tmp_path, monkeypatch):
    faults = write("faults/sitecustomize.py", PLANT % [*FAULTS, *IN_A_REQUEST]).parent
    monkeypatch.setenv("PYTHONPATH", str(faults), prepend=":")
    scada, panel = free_port(), free_port()
    mqtt = f"mqtt: {{host: 127.0.0.1, port: {free_port()}, node: n}}"
    files = write("ladder.yaml", LADDER), write("map.yaml", MAP % (scada, panel) + mqtt)
    with Running(tmp_path, *files, tracebacks="planted in") as running, Master(scada) as running.master:
        running.faults, running.panel = faults, f"http://127.0.0.1:{panel}/api"
        yield running.wait_for()
        assert len(running.logged("services started")) == 1


def ask_panel(running, what):
    with suppress(ConnectionError), urllib.request.urlopen(f"{running.panel}/{what}", timeout=20) as reply:
        return json.load(reply)


def with_scada_answered(running, condition):
    def check():
        assert running.master.registers(0, function=4) == [7]
        return condition()

    return until(check)


@pytest.mark.long
def test_each_alone_stops_with_an_alarm_that_gives_the_cause_and_all_recover(running):
    for name, alarm in FAULTS.items():
        (running.faults / name).touch()
        with_scada_answered(
            running, lambda n=name, a=alarm: f"planted in {n}" in running.active_alarms().get(a, "")
        )
        (running.faults / name).unlink()
    with_scada_answered(running, lambda: set(running.active_alarms()) == {"SYS.MQTT"})  # there is no broker
    assert ask_panel(running, "frame")["live"]
    assert "the recorder failed: UnicodeError: planted in" in values(running.state, "SYS.GAP")[-1]
    ticks = running.status("TICKS")["signals"]["TICKS"]
    until(lambda: int(values(running.state, "TICKS")[-1]) > ticks)


def test_a_request_that_fails_costs_only_itself(running):
    until(lambda: "panel" in running.status()["listening"])
    for name in IN_A_REQUEST:
        (running.faults / name).touch()
    with pytest.raises(urllib.error.HTTPError, match="500") as refused:
        ask_panel(running, "site")
    refused.value.close()
    assert "it failed, and may be half done: UnicodeError" in running.command("retain").stderr
    assert ask_panel(running, "frame")["live"]
    until(
        lambda: (
            {"SYS.SERVICES.PANEL", "SYS.SERVICES.CONTROL_SOCKET"}
            <= {each["alarm"] for each in running.logged("alarm")}
        )
    )
    assert [each["service"] for each in running.logged("listening")].count("panel") == 1
