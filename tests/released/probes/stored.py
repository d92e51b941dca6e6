"""Files that a user wrote or that the release wrote, read by the commands that need no controller."""

import csv
import io
import re
from xml.etree import ElementTree

from tests.released.comparison import columns, growing
from tests.released.probes.sites import checksum


def files(wayside, folder):
    def text(words):
        return wayside.ask(folder, *words.split()).text()

    found = {}
    (folder / "exported.xml").write_text(text("export relays.yaml"))
    (folder / "from_now.yaml").write_text(text("import exported.xml"))
    (folder / "from_release.yaml").write_text(text("import stored/exported.xml"))
    for words in (
        "ladder.yaml",
        "ladder.yaml map.yaml",
        "ladder.yaml map_never_run.yaml",
        "ladder.yaml map.yaml --set REACH=1km --set HOLD=90s",
        "timers.yaml",
        "relays_changed.yaml",
        "stored/imported.yaml",
    ):
        found[f"check {words}"] = checksum(wayside.ask(folder, "check", *words.split()))
    for words in (
        "points ladder.yaml map.yaml",
        "telegrams telegrams.yaml",
        "telegrams telegrams_long.yaml",
        "trace timers.yaml stimulus.csv --every 500ms --vcd trace.vcd",
        "trace stored/imported.yaml stimulus.csv --every 500ms",
        "trace from_release.yaml stimulus.csv --every 500ms",
        "trace from_now.yaml stimulus.csv --every 500ms",
    ):
        done = wayside.ask(folder, *words.split())
        found[words] = {"status": done.status, "csv": columns(done.out)}
    found["vcd"] = _vcd_signals(folder / "trace.vcd")
    found["draw"] = ElementTree.fromstring(text("draw ladder.yaml --map map.yaml")).tag
    found["export"] = ElementTree.parse(folder / "exported.xml").getroot().tag
    return found


def _vcd_signals(path):
    declared = re.findall(r"\$var (\w+ \d+) \S+ (\S+)", path.read_text())
    return growing(f"{name} {kind}" for kind, name in declared)


def events(wayside, folder, state, *words):
    """The rows of each signal, so that a later release may tell of more signals."""
    header, *rows = csv.reader(io.StringIO(wayside.ask(folder, "events", state, *words).text()))
    assert header[:3] == ["time", "signal", "value"]
    found = {}
    for time, signal, value, *_ in rows:
        found.setdefault(signal, []).append(f"{time} {value}")
    return found


def record(wayside, folder):
    def ask(command, *words):
        return wayside.ask(folder, command, "stored/state", *words)

    trains = ask("events", "--trains")
    ask("events", "--vcd", "record.vcd").text()
    ask("replay", "--save", "saved.csv").text()
    return {
        "events": events(wayside, folder, "stored/state"),
        "samples": events(wayside, folder, "stored/state/record.sqlite", "--samples", "--signal", "WAV*"),
        "trains": {"status": trains.status, "csv": columns(trains.out)},
        "vcd": _vcd_signals(folder / "record.vcd"),
        "why": {name: ask("why", name).text().splitlines() for name in ("B_LIT", "LATCH.Q", "VOLUME")},
        "why --json": {name: ask("why", name, "--json").json() for name in ("B_LIT", "HORN", "HIGH")},
        "replay": ask("replay").text().splitlines(),
        "replay --set": ask("replay", "--set", "CURVE=other_curve.csv").text(1).splitlines(),
        "replay --save": columns((folder / "saved.csv").read_text()),
    }
