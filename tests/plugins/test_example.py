"""The manual's example plug-in, installed by pip and used as its user would."""

import asyncio
import json

import jsonschema_rs
import yaml

from tests.bench import until, wayside
from tests.live import Running
from tests.plugins.json_device import JsonDevice
from tests.runtime.scanner import eventually


def files(example):
    return example / "site/ladder.yaml", example / "site/io_map.yaml"


def test_its_site_is_checked_tested_and_proven(example):
    assert "no errors; 3 rungs, 1 invariant, 0 warnings" in wayside("check", *files(example)).stdout
    for words in (("test", example / "site"), ("prove", *files(example))):
        done = wayside(*words)
        assert done.returncode == 0, done.stdout + done.stderr


def test_its_keys_have_checks_and_a_schema_and_enter_the_checksum(example, write, tmp_path):
    ladder, io_map = files(example)

    def check(old, new):
        return wayside("check", ladder, write("m.yaml", io_map.read_text().replace(old, new)))

    assert "m.yaml:10:36: error EX001: FAN already has fan" in check("channel: lamp", "channel: fan").stderr
    assert "unknown key 'coil'" in check("channel: lamp", "coil: 1").stderr
    edits = ("7400", "7401"), ("7400", "7402"), ("temp,", "t2,")
    of_map, of_logic = zip(*(check(*edit).stdout.split("; ")[-2:] for edit in edits), strict=True)
    assert of_logic[0] == of_logic[1] != of_logic[2] and of_map[0] != of_map[1]
    wayside("schemas", tmp_path)
    schema = jsonschema_rs.validator_for(json.loads((tmp_path / "wayside-map.json").read_text()))
    assert schema.is_valid(yaml.safe_load(io_map.read_text()))
    assert not schema.is_valid(yaml.safe_load(io_map.read_text().replace("channel", "chanel")))


def test_a_simulation_never_reaches_its_real_device(example):
    for words in (
        ("run", *files(example), "--simulate"),
        ("test", example / "site", "--live"),
        ("io", files(example)[1], "--simulate"),
    ):
        done = wayside(*words)
        assert done.returncode and "json_lines of the package wayside-example" in done.stdout + done.stderr


async def test_a_controller_runs_on_it_and_its_record_replays(example, write, tmp_path):
    device, (ladder, io_map) = JsonDevice(), files(example)
    io_map = write("m.yaml", io_map.read_text().replace("7400", str(device.port)))
    device.channels = {"temp": 65, "button": False}
    await device.plug()
    listed = await asyncio.to_thread(wayside, "io", io_map, "--once")
    assert "TEMPERATURE,in,cabinet,,channel temp,,,,65,ok" in listed.stdout and not device.writes

    running = Running(tmp_path, ladder, io_map)
    try:
        await eventually(lambda: device.channels.get("fan") and device.channels["lamp"], 60)
        device.channels["temp"] = "warm"
        await asyncio.to_thread(running.wait_for)
        await asyncio.to_thread(until, lambda: "120.0" in running.command("status", "TEMPERATURE").stdout)
    finally:
        await asyncio.to_thread(running.stop)
        device.unplug()
    assert (device.channels["fan"], device.channels["lamp"]) == (False, False)
    assert running.command("replay").returncode == 0
