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


def test_the_command_counts_rungs_and_reports_a_bad_file(install, write):
    install("acme", "commands", "count-rungs", example_with("count_rungs"))
    ladder = write("ladder.yaml", "format: 1\nrungs: [{coil: A, when: true}, {coil: B, when: A}]\n")
    assert wayside("count-rungs", ladder, write("map.yaml", "format: 1\n")).stdout == "2\n"
    refused = wayside("count-rungs", ladder, ROOT / "no-such-map.yaml")
    assert refused.returncode == 1 and "cannot read" in refused.stderr
