"""Equipment comes in through entry points: wayside's own, and that of real packages made for each test."""

import json
import re
import subprocess
import sys
from contextlib import suppress
from itertools import permutations
from pathlib import Path

import jsonschema_rs
import pytest
import yaml

from tests.sim.ground import CROSSING, ROOT
from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.tree import Mapping, Scalar
from wayside_sim.plant.catalogue import AnyEquipment

RELEASED_ORDER = """road track_circuit motion_detector track_bed feed second_receiver pso centre_fed_switch
line_wire traffic_signal coupler converter decoder decoder_relay safety_relay alarm_line identity_reader
lights bell gates contact_loop meter balise zone switch signal"""
KINDS = [*RELEASED_ORDER.split(), "power_supply", "test_switch", "exit_gates", "vehicle_loop"]
KINDS += ["motion_transceiver", "contact_cable", "pso_transmitter", "pso_receiver"]
KINDS += ["balise_group", "fixed_balise", "switched_balise", "module_output", "relay_driver"]
KINDS += ["axle_counter", "treadle", "single_line", "distant", "ground_frame", "trap", "buffer", "diamond"]
KINDS += ["tank", "lag"]
TREADLE = Path(__file__).with_name("treadle.py").read_text()
WAYSIDE = Path(sys.executable).with_name("wayside")
HEAD = "format: 1\nladder: ladder.yaml\nmap: map.yaml\n"
TRACK = "format: 1\ntracks: {main: {from: w, to: e, length: 1km}}\nequipment:\n"
FILES = {
    "ladder.yaml": """format: 1
inputs: {HIT: , OK: }
outputs: [FEED, BOTH]
rungs: [{coil: FEED, when: true}, {coil: BOTH, when: HIT and OK}]
""",
    "map.yaml": """format: 1
devices: {hut: {host: plant.invalid, watchdog: 2s}}
inputs: {HIT: {device: hut, discrete_input: 0}, OK: {device: hut, discrete_input: 1}}
outputs: {FEED: {device: hut, coil: 0}, BOTH: {device: hut, coil: 1}}
""",
    "layout.yaml": TRACK + "  - {zone: Z, treadle: TR, at: main 100m, contact: HIT, supply: FEED}\n",
    "plain_layout.yaml": TRACK
    + "  - {track_circuit: OK, covers: main 0m to 9m}\n"
    + "  - {motion_detector: HIT, at: main 5m, island: OK, threshold: 0.02/s}\n",
    "a_uses.yaml": f"""{HEAD}layout: layout.yaml
steps:
  - {{expect: not HIT and not TR.pressed}}
  - {{train: T1, at: main 80m, toward: e, speed: 10m/s, length: 10m}}
  - {{expect: HIT and TR.pressed, within: 4s}}
  - {{expect: not HIT and TR.passes == 1, within: 3s}}
  - {{fault: stuck, on: TR, value: 1}}
  - {{expect: HIT, within: 2s}}
  - {{repair: TR}}
  - {{expect: not HIT, within: 2s}}
""",
    "b_plain.yaml": f"{HEAD}layout: plain_layout.yaml\nsteps: [{{expect: OK, within: 2s}}]\n",
}


class SiteFolder:
    """A folder with a site, in which commands are run as subprocesses."""

    def __init__(self, folder, install):
        self.folder, self._install = folder, install
        for name, text in FILES.items():
            (folder / name).write_text(text)

    def install(self, source=TREADLE, package="acme", name="treadle"):
        self._install(package, "equipment", name, f"{source}\nPLUGIN = TreadlePlan\n")

    def start(self, *command):
        return subprocess.Popen(
            command,
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *command):
        with self.start(*command) as process:
            try:
                out, err = process.communicate(timeout=120)
            finally:
                process.kill()
        assert "Traceback" not in out + err
        return out, err

    def python(self, code):
        return json.loads(self.run(sys.executable, "-c", code)[0])

    def failures(self, *options):
        """Those of the scenario that uses the treadle. The other must pass, whatever is installed."""
        out, self.err = self.run(WAYSIDE, "test", "--json", "a_uses.yaml", "b_plain.yaml", *options)
        uses, plain = json.loads(out)["scenarios"]
        assert plain["failures"] == []
        return "\n".join(uses["failures"])


@pytest.fixture
def site(tmp_path, install, put_on_path):
    put_on_path(ROOT)  # a subprocess imports the tests' own modules
    return SiteFolder(tmp_path, install)


def changed(old, new):
    assert old in TREADLE
    return TREADLE.replace(old, new, 1)


def diagnostics_of(*words):
    place, report = Place("l.yaml"), Report()
    entry = Mapping(place, tuple((Scalar(place, word), Scalar(place, "x")) for word in words))
    with suppress(Refused):
        AnyEquipment()(entry, report)
    return "\n".join(map(str, report.diagnostics))


def test_of_two_kinds_in_one_entry_the_same_decides_as_in_the_first_release():
    for pair in permutations(KINDS, 2):
        decides = min(pair, key=KINDS.index)
        assert re.search(rf"The keys here are: (guards, )?{decides}\b", diagnostics_of(*pair, "odd")), pair


def test_an_entry_of_no_kind_is_told_them_all():
    told = diagnostics_of("gate")
    assert f"expected one of the keys {', '.join(KINDS)}" in told
    assert "Did you mean gates?" in told


def test_a_layout_loads_only_the_kinds_that_it_uses(site):
    site.install()
    loaded = site.python(f"""
import json, sys
from pathlib import Path
from wayside.files.diagnostics import Report
from wayside_sim.plant.layout import read_layout
read_layout(Path({str(CROSSING)!r}), Report())
print(json.dumps([name.rpartition(".")[2] for name in sys.modules]))""")
    assert {"gates", "motion_detector"} <= set(loaded)
    assert not {"acme", "contact_loop", "switch", "coupler"} & set(loaded)


def test_a_scenario_drives_and_faults_outside_equipment(site):
    site.install()
    assert site.failures() == ""
    assert site.err == ""


def test_the_track_diagram_shows_outside_equipment(site):
    site.install()
    (placed,), (state,), (thing,) = site.python("""
import json
from pathlib import Path
from tests.sim.ground import add_train
from wayside.files.diagnostics import Report
from wayside_sim.diagram.plant_view import PlantView
from wayside_sim.plant.layout import read_layout
from wayside_sim.plant.railway import Plant
layout = read_layout(Path("layout.yaml"), Report())
diagram, plant = PlantView(layout), Plant(layout)
plant.command({"feed": True})
add_train(plant, 90, 0)
print(json.dumps([diagram.plan()["equipment"], diagram.view(plant)["equipment"],
    diagram.plan()["picture"]["things"][:1]]))""")
    assert (placed["name"], placed["kind"], thing["shape"]) == ("TR", "treadle", "spot")
    assert [fault["name"] for fault in placed["faults"]] == ["stuck"]
    assert (state["facts"], state["figures"], state["relay"]) == (["pressed"], {"passes": "1"}, True)


def added_to_plan(method):
    return f"{TREADLE}\n    def {method}:\n        1 / 0\n"


UPDATE_ENDS = "return due_us"
BROKEN = {
    "import": ("import missing_module", "cannot be loaded: ModuleNotFoundError"),
    "exit": ("raise SystemExit(3)", "cannot be loaded: SystemExit"),
    "no plan": ("TreadlePlan = 7", "is not a subclass of"),
    "other key": (changed('name="treadle"', 'name="pedal"'), "is read from the key treadle"),
    "no part": (changed("PART = Treadle", "PART = int"), "PART must be a subclass"),
    "facts": (changed('("pressed",)', '"pressed"'), "must be tuples"),
    "faults": (changed('{"stuck":', '{"odd": "Text.", "stuck":'), "must give a FaultMode"),
    "attribute": (changed("zone: str", "obeys: str"), "the attribute obeys is taken"),
    "read": (added_to_plan("__post_init__(self)"), "ZeroDivisionError"),
    "check": (added_to_plan("check(self, layout, report)"), "ZeroDivisionError"),
    "fault value": (changed("integer(0, 1)", "lambda node, report: 1 / 0"), "ZeroDivisionError"),
    "build": (changed("= False, 0", "= False, 1 / 0"), "failed in TR: ZeroDivisionError"),
    "update": (changed(UPDATE_ENDS, "return due_us // (not pressed)"), "failed in TR: ZeroDivisionError"),
    "no time": (changed(UPDATE_ENDS, "return None"), "returned None"),
    "no progress": (changed(UPDATE_ENDS, "return now_us"), "not a later time"),
    "missing fact": (changed('("passes",)', '("passes", "wear")'), "AttributeError"),
    "drives an output": (changed("drive(self.plan.contact", "drive(self.plan.supply"), "cannot be driven"),
    "drives text": (changed('self.faults.get("stuck", ', 'self.faults.get("stuck", "on" or '), "TypeError"),
}


@pytest.mark.parametrize("bug", BROKEN)
def test_a_broken_plugin_fails_only_the_scenarios_that_use_it(site, bug):
    source, told = BROKEN[bug]
    site.install(source)
    failures = site.failures()
    assert "the equipment treadle of the package acme" in failures
    assert told in failures


@pytest.mark.long
def test_a_plugin_that_raises_fails_a_live_scenario_too(site):
    site.install(BROKEN["update"][0])
    assert "of the package acme failed in TR: ZeroDivisionError" in site.failures("--live")


def test_a_served_plant_tells_of_a_plugin_that_raises(site):
    site.install(BROKEN["build"][0])
    with site.start(WAYSIDE, "plant", "layout.yaml", "map.yaml", "--port", "0") as served:
        try:
            assert "of the package acme failed in TR" in served.stdout.readline()
            assert "hut is at" in served.stdout.readline()
        finally:
            served.kill()


def test_two_packages_with_one_name_are_both_named(site):
    site.install()
    site.install(package="rival")
    assert "package acme has the same name as the equipment treadle of the package rival" in site.failures()


def test_a_package_cannot_take_the_name_of_one_of_our_kinds(site):
    site.install()
    site.install("import missing_module", "rival", "track_circuit")
    assert site.failures() == ""
    assert "warning F120: the equipment track_circuit of the package rival is not used" in site.err


def test_a_format_2_layout_has_our_treadle_though_a_package_has_one(site):
    site.install()
    (site.folder / "layout.yaml").write_text(FILES["layout.yaml"].replace("format: 1", "format: 2"))
    assert "treadle of the package acme is not used" in site.failures() + site.err


def test_a_kind_named_as_one_of_our_keys_changes_no_layout(site):
    site.install()
    site.install("import missing_module", "rival", "island")
    assert site.failures() == ""
    assert site.err == ""


def test_the_schema_offers_every_kind_that_loads(site):
    undescribed = changed("key(spot,", "key(lambda node, report: spot(node, report),")
    site.install()
    site.install(changed('name="treadle"', 'name="island"'), "rival", "island")
    site.install("import missing_module", "broken", "pedal")
    site.install(undescribed.replace('"treadle"', '"lever"'), "vague", "lever")
    site.run(WAYSIDE, "schemas", "schemas")
    text = (site.folder / "schemas/wayside-layout.json").read_text()
    assert set(re.findall(r'"required":\["(\w+)"\]},"then"', text)) == {*KINDS, "treadle", "island"}
    for name in ("layout.yaml", "plain_layout.yaml"):
        jsonschema_rs.validate(json.loads(text), yaml.safe_load(FILES[name]))
