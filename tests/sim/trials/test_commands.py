import json
import re
import signal
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pymodbus.client import ModbusTcpClient

from tests.bench import WAYSIDE, system_program, until, wayside
from tests.sim.ground import CROSSING, ON_CROSSING, ROOT, SCENARIOS, load

MAP = ROOT / "io_maps" / "motion_crossing.yaml"


@contextmanager
def started(tmp_path, *words):
    """The running command, and a function that waits for a pattern in what it prints."""
    log = tmp_path / "printed"
    with log.open("w") as file:
        process = subprocess.Popen([*WAYSIDE, *map(str, words)], stdout=file, stderr=file)
    try:
        yield process, lambda pattern: until(lambda: re.search(pattern, log.read_text()), 90)
    finally:
        process.terminate()
        process.wait(30)
    assert "Traceback" not in log.read_text()


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(port))) == 0


def test_results_come_as_json_and_junit_and_a_broken_file_stops_no_other(bench, write, tmp_path):
    bench("expect: not X", name="good")
    bench("expect: X", name="bad <&>")
    write("broken.yaml", "format: 1\nsteps: [")
    done = wayside("test", tmp_path, "--json", "--junit", tmp_path / "out" / "junit.xml")
    results = {each["name"]: each for each in json.loads(done.stdout)["scenarios"]}
    assert done.returncode == 1
    assert {name: each["passed"] for name, each in results.items()} == {
        "good": True,
        "bad <&>": False,
        "broken": False,
    }
    assert "F004" in results["broken"]["failures"][0] and "F004" in done.stderr
    cases = ElementTree.parse(tmp_path / "out" / "junit.xml").iter("testcase")
    assert [case.get("name") for case in cases if case.find("failure") is not None] == ["bad <&>", "broken"]


def test_a_setting_reaches_the_ladder_and_the_judges_see_its_effect():
    done = wayside(
        "test", SCENARIOS / "motion_crossing" / "worst-case-train.yaml", "--set", "RING_SUSTAIN=5s"
    )
    assert done.returncode == 1
    assert "T1 reached road after 18.9" in done.stdout


def test_a_folder_with_no_scenario_does_not_pass(tmp_path):
    done = wayside("test", tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert "holds no scenario" in done.stderr


def test_a_new_site_works_where_it_is_and_is_never_overwritten(tmp_path):
    folder = tmp_path / "my site"
    assert wayside("new", folder, "--site", "stick_crossing").returncode == 0
    assert wayside("test", ".", cwd=folder).returncode == 0
    story = Path("stick_crossing", "demo.yaml")
    own = load(folder / "sim_plant" / "scenarios" / story).site
    assert own.checksum == load(SCENARIOS / story).site.checksum
    assert all(Path(file).resolve().is_relative_to(folder) for file in own.program.files)

    (folder / "ladder" / "stick_crossing.yaml").write_text("mine")
    (folder / "io_maps" / "stick_crossing.yaml").unlink()
    again = wayside("new", folder, "--site", "stick_crossing")
    assert again.returncode == 1 and "already there" in again.stderr
    assert (folder / "ladder" / "stick_crossing.yaml").read_text() == "mine"
    assert not (folder / "io_maps" / "stick_crossing.yaml").exists()


@pytest.mark.long
def test_a_story_passes_live_as_it_does_on_virtual_time(bench):
    path = bench(
        "set: {A: true, N: 2.5}",
        "until: field.X and field.TWICE == 5",
        "request: {LIMIT: 3}",
        "until: LIMIT == 3",
        "lose_link: near",
        "until: not field.X and not A",
        "restore_link: near",
        "until: field.X",
        "controller: kill",
        "until: not field.X",
        "controller: start",
        "until: field.X and LIMIT == 3",
    )
    path.write_text(re.sub(r"until: (.*)", r"{until: \1, within: 30s}", path.read_text()))
    for how in ((), ("--live",)):
        done = wayside("test", path, *how)
        assert done.returncode == 0, done.stdout


def test_a_broken_invariant_fails_a_live_scenario(bench):
    done = wayside("test", bench("set: {N: 60}", "{until: X, within: 1min}"), "--live")
    assert done.returncode == 1
    assert "the controller faulted" in done.stdout and "small" in done.stdout


@pytest.mark.long
def test_a_scada_master_reads_the_running_demo_and_ctrl_c_ends_it_all(tmp_path):
    mbpoll = system_program("mbpoll")

    def poll(port, table, first, count):
        words = [
            "-m",
            "tcp",
            "-p",
            port,
            "-t",
            table,
            "-0",
            "-r",
            first,
            "-c",
            count,
            "-B",
            "-1",
            "127.0.0.1",
        ]
        done = subprocess.run([mbpoll, *map(str, words)], capture_output=True, text=True, timeout=30)
        return [int(value) for value in re.findall(r"^\[\d+\]:\s+(-?\d+)", done.stdout, re.MULTILINE)]

    # A long gate delay leaves room for a loaded machine's stalls, which the faster clock magnifies.
    with started(tmp_path, "demo", "--hold", "--speed", 10, "--set", "GATE_DELAY=9s") as (demo, printed):
        device_port = printed(r"hut at 127.0.0.1:(\d+)")[1]
        port = printed(r"SCADA master can connect to 127.0.0.1:(\d+)")[1]
        until(lambda: poll(port, 0, 0, 4) == [0, 0, 1, 1], 60)  # XR and ET are down
        assert poll(port, 4, 0, 1) == [1]
        (scans,) = poll(port, "4:int", 2, 1)
        until(lambda: poll(port, "4:int", 2, 1)[0] > scans)
        assert 25 < float(printed(r"warning before the train +([\d.]+) s")[1]) < 30
        printed("still running")
        until(lambda: poll(port, 0, 0, 4) == [1, 1, 1, 1], 60)
        demo.send_signal(signal.SIGINT)
        assert demo.wait(30) == 0, printed("(?s).*")[0]
        printed("Stopped")
    assert not listening(device_port)


@pytest.mark.long
def test_the_plant_serves_any_controller_and_judges_it(tmp_path):
    with started(tmp_path, "plant", CROSSING, MAP, "--port", 0, "--trains", "200m/s", "--gap", "1s") as run:
        plant, printed = run
        port = int(printed(r"hut is at 127.0.0.1:(\d+)")[1])
        with ModbusTcpClient("127.0.0.1", port=port) as client:

            def gates_down_with_all_picked_up():
                client.write_coils(0, [True] * 6)
                return client.read_discrete_inputs(4).bits[0]

            until(lambda: not gates_down_with_all_picked_up())
            until(lambda: client.read_discrete_inputs(4).bits[0])  # unfed, the watchdog lets them fall
        printed(r"VIOLATION: T1 reached road after")
        taken = wayside("plant", CROSSING, MAP, "--port", port)
        assert taken.returncode == 1 and "in use" in taken.stderr and taken.stderr.count("\n") == 1
        plant.terminate()
        assert plant.wait(30) == 0


@pytest.mark.parametrize(
    "words",
    [("demo", "nowhere"), ("new", "x", "--site", "nowhere"), ("test", "--speed", 2), ("test", "nowhere")],
)
def test_a_wrong_call_exits_2(words, tmp_path):
    assert wayside(*words, cwd=tmp_path).returncode == 2


def test_a_layout_must_fit_its_map(write):
    layout = write("layout.yaml", CROSSING.read_text().replace("BELL_OFF", "BELL_OF"))
    scenario = write("trial.yaml", ON_CROSSING.replace(str(CROSSING), "layout.yaml") + "steps: [wait: 1s]")
    for words in (("plant", layout, MAP, "--port", 0), ("test", scenario)):
        done = wayside(*words)
        assert done.returncode == 1
        assert "P006: BELL_OF is not an output" in done.stderr
