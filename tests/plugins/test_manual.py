"""The examples in docs/plugins.md, installed and used."""

from tests.bench import until, wayside
from tests.live import Running
from tests.manual import ROOT, blocks


def example_with(name):
    (text,) = (each for each in blocks("plugins.md", "python") if name in each)
    return f"{text}\nPLUGIN = {name}\n"


def test_the_service_writes_its_signal_and_a_wrong_name_is_reported(install, write, tmp_path):
    install("acme", "services", "text_file", example_with("TextFile"))
    ladder = write("ladder.yaml", "format: 1\nrungs: [{coil: XR, when: true}]\n")
    shown = tmp_path / "relay.txt"
    io_map = f"format: 1\nwatchdog: 1min\ntext_file: {{path: {shown}, signal: %s}}\n"
    assert "map.yaml:3:" in wayside("check", ladder, write("map.yaml", io_map % "XRR")).stderr
    with Running(tmp_path, ladder, write("map.yaml", io_map % "XR")):
        until(lambda: shown.exists() and shown.read_text() == "True")
    assert shown.read_text() == "unknown"


def test_the_command_counts_rungs_and_reports_a_bad_file(install, write):
    install("acme", "commands", "count-rungs", example_with("count_rungs"))
    ladder = write("ladder.yaml", "format: 1\nrungs: [{coil: A, when: true}, {coil: B, when: A}]\n")
    assert wayside("count-rungs", ladder, write("map.yaml", "format: 1\n")).stdout == "2\n"
    refused = wayside("count-rungs", ladder, ROOT / "no-such-map.yaml")
    assert refused.returncode == 1 and "cannot read" in refused.stderr


TREADLE_SITE = {
    "ladder.yaml": "inputs: [HIT]\nrungs: [{coil: LAMP, when: HIT}]",
    "map.yaml": "devices: {hut: {host: 127.0.0.1}}\ninputs: {HIT: {device: hut, discrete_input: 0}}",
    "layout.yaml": """tracks: {main: {from: west, to: east, length: 1km}}
equipment: [{treadle: TR, at: main 100m, contact: HIT}]""",
    "scenario.yaml": """ladder: ladder.yaml
map: map.yaml
layout: layout.yaml
steps:
  - {train: T1, at: main 80m, toward: east, speed: 10m/s}
  - {expect: TR.pressed and LAMP, within: 3s}
  - {fault: broken, on: TR}
  - {expect: TR.pressed and not LAMP, within: 1s}""",
}


def test_the_treadle_works_and_breaks_in_a_scenario(install, write):
    install("acme", "equipment", "treadle", example_with("TreadlePlan"))
    *_, scenario = (write(name, f"format: 1\n{text}\n") for name, text in TREADLE_SITE.items())
    done = wayside("test", scenario)
    assert done.returncode == 0 and "1 passed" in done.stdout, done
