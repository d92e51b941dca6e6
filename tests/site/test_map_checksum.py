"""Every key of a map, and of its profiles, shows in one of the two checksums."""

import os
import re
import shutil
from dataclasses import dataclass

import pytest
import yaml

from tests.bench import wayside
from wayside.control import change
from wayside.files.diagnostics import Report
from wayside.files.forms import key, keys_of
from wayside.files.kinds import TEXT
from wayside.files.shipped import shipped_root
from wayside.link.devices import LinkDevice, LinkInput, LinkOutput
from wayside.logic.alarm_keys import AlarmKeys
from wayside.modbus import points, profiles
from wayside.modbus.devices import ModbusDevice
from wayside.mqtt.settings import Tls
from wayside.opcua.service import OpcUaService
from wayside.opcua.settings import OpcUaPoint
from wayside.rail.signaller.service import LayoutService
from wayside.site.forcing import ForceSettings
from wayside.site.load import load_site
from wayside.site.map_checksum import map_checksum
from wayside.site.model import IoMap
from wayside.site.panel import PanelSettings, PanelTls
from wayside.site.plugin_keys import schema_keys
from wayside.site.recording import CrossingSettings, RecordSettings
from wayside.site.secrets import Secret
from wayside.site.setpoints import SetpointForm

LADDER = """format: 1
inputs: {A: bool, B: bool, N: real, SET: real, WAVE: array}
outputs: [Q, R, LEVEL, PICK, GO]
parameters: {HOLD: 1s, GAIN: 2}
rungs:
  - {coil: Q, when: A, release: HOLD}
  - {coil: R, when: B}
  - {coil: GO, when: A}
  - {register: LEVEL, value: N + SET * GAIN}
  - {register: PICK, type: int, value: 1}
"""
MAP = """format: 1
parameters: {HOLD: 2s}
setpoints: {GAIN: {min: 1, max: 9}}
devices:
  hut: {host: 192.0.2.1, group: site, profile: profile.yaml}
  line: {serial: /dev/ttyUSB0, group: site, poll: 1s, watchdog: 9s}
inputs:
  A: {device: hut, discrete_input: 0}
  B: {device: line, input_register: 0, bit: 0}
  N: {device: hut, input_register: 0, as: int32, safe: 0}
  WAVE: {device: hut, input_register: 100, burst: 10, counter: 99}
outputs:
  Q: {device: hut, coil: 0}
  GO: {device: hut, coil: 7, dynamic: true}
  R: {device: hut, holding_register: 0, bit: 0}
  LEVEL: {device: hut, holding_register: 10, as: int32}
  PICK: {device: hut, holding_register: 100, telegrams: short.yaml}
scada:
  write_from: [10.0.0.0/8, 192.0.2.0/24]
  points:
    Q: {coil: 0}
    R: {holding_register: 0, bit: 0}
    SET: {holding_register: 10, as: int32, writable: hold, safe: 1}
panel: {hosts: [one.example, two.example], token: {file: secrets/token}}
record: {crossings: {ROAD: {relay: Q, island: A}}}
forces: {longest: 1min, signals: [A, Q]}
mqtt:
  host: 192.0.2.9
  node: hut
  username: me
  password: {env: PASSWORD}
  signals: [Q, R]
  tls: {ca: ca.pem, certificate: own.pem, key: own.key}
"""
PROFILE = """format: 1
outputs: [{coil: 0, count: 8}, {holding_register: 0, count: 200}, {coil: 500, count: 1}]
read_blocks: [{coil: 600, count: 4}]
watchdog:
  default: 1s
  arm: [{holding_register: 4096, write: time}]
  check: [{holding_register: 4096, expect: time}]
"""
AREAS = ("coil", "discrete_input", "input_register", "holding_register")


def moves(to, *areas):
    return {area: f"{to}: {{{area}: 700}}" for area in areas}


def point_edits(bit, word_bit, number):
    edits = moves(bit, "coil") | {"ref": f"{bit}: {{ref: '00050'}}", "invert": f"{bit}: {{invert: true}}"}
    edits |= moves(number, "holding_register") | {"bit": f"{word_bit}: {{bit: 3}}"}
    values = {"as": "uint32", "words": "low-first", "scale": 2, "offset": 1, "safe": 5, "about": "x"}
    values["bytes"] = "low-first"
    return edits | {name: f"{number}: {{{name}: {value}}}" for name, value in values.items()}


def at(where, **values):
    return {name: f"{where}: {{{name}: {value}}}" for name, value in values.items()}


# For each form, an edit of each of its keys, as `where: {new keys}`.
SETTINGS = {
    IoMap: at(
        "map",
        about="x",
        scan="20ms",
        startup="1s",
        watchdog="3s",
        engine="native",
        heartbeat="1s",
        time_zone="UTC",
    )
    | at("map", alarms="{SYS.MQTT: {priority: low}}", panel="{}", record="{}", forces="{longest: 1min}")
    | at("map", mqtt="{host: 192.0.2.9, node: hut}", opcua="{}")
    | {"devices": "map.devices: {spare: {host: 192.0.2.3}}", "scada": "map.scada: {unit: 9}"},
    ModbusDevice: at("map.devices.hut", about="x", timeout="1s", poll="20ms", stale="500ms", group="other")
    | at("map.devices.hut", watchdog="2s", host="192.0.2.2", port=503, framing="rtu", pipeline="false")
    | at("map.devices.hut", unit=2, profile="other_profile.yaml", read_back="true")
    | at("map.devices.hut", max_read=50, max_write=50, connect_delay="1s")
    | at("map.devices.line", serial="/dev/ttyUSB1", baud=19200, parity="even", stop_bits=2)
    | at("map.devices.line", local_echo="true", gap="9ms", guard="100ms"),
    "scada": at("map.scada", listen=5503, unit=2, connections=3, idle="5s", write_from="10.0.0.0/8"),
    "mqtt": at("map.mqtt", host="192.0.2.8", node="Hut", group="g", port=1, payload="sparkplug", tls="true")
    | at("map.mqtt", username="Me", password="{env: OTHER}", signals="Q", every="1s", keepalive="5s"),
    Tls: at("map.mqtt.tls", ca="other.pem", certificate="other.pem", key="other.key"),
    Secret: at("map.panel.token", file="secrets/other") | at("map.mqtt.password", env="password"),
    PanelSettings: at("map.panel", listen=8503, token="{env: TOKEN}", hosts="one.example")
    | at("map.panel", users="true", idle="5min", session="1h", proxy="127.0.0.1")
    | at("map.panel", tls="{certificate: a.pem, key: a.key}"),
    PanelTls: {
        "certificate": "map.panel: {tls: {certificate: b.pem, key: a.key}}",
        "key": "map.panel: {tls: {certificate: a.pem, key: b.key}}",
    },
    RecordSettings: at(
        "map.record", size="1GB", crossings="{LANE: {relay: Q, island: A}}", deadband="{SET: 2}"
    ),
    CrossingSettings: at("map.record.crossings.ROAD", relay="R", island="B", least="25s"),
    AlarmKeys: {
        key: f"map: {{alarms: {{SYS.MQTT: {{{key}: {value}}}}}}}"
        for key, value in {"priority": "high", "help": "x", "shelve_limit": "1h"}.items()
    },
    ForceSettings: at("map.forces", longest="2min", signals="A"),
    profiles.Profile: at("profile", about="x", outputs="[]", read_blocks="[]", single_writes="false")
    | at("profile", max_read=50, max_write=50)
    | at("profile", watchdog="{default: 1s, arm: [{coil: 900, write: 1}]}"),
    profiles.Watchdog: at("profile.watchdog", default="2s", step="10ms", check="[]", tripped=4, arm="[]")
    | at("profile.watchdog", reset="[{coil: 900, write: 1}]", feed="[{coil: 900, write: 1}]"),
    profiles.WatchdogStep: at("profile.watchdog.arm.0", write="count", about="x")
    | moves("profile.watchdog.check.0", "input_register", "holding_register")
    | at("profile.watchdog.check.0", expect=1)
    | {area: f"profile.watchdog.check.0: {{{area}: 700, expect: 1}}" for area in AREAS[:2]},
    profiles.ReadBlock: moves("profile.read_blocks.0", *AREAS) | at("profile.read_blocks.0", count=5),
    profiles.OutputRange: moves("profile.outputs.2", "coil", "holding_register")
    | at("profile.outputs.2", count=2, read_back=900, max_write=1),
}
POINTS = {
    IoMap: at("map", parameters="{HOLD: 3s}", setpoints="{}")
    | {"inputs": "map.inputs.A: {coil: 9}", "outputs": "map.outputs.Q: {coil: 1}"},
    SetpointForm: at("map.setpoints.GAIN", default=3, min=2, max=8, unit="bar", about="x"),
    "scada": {"points": "map.scada.points: {A: {coil: 5}}"},
    points.ModbusInput: point_edits("map.inputs.A", "map.inputs.B", "map.inputs.N")
    | moves("map.inputs.A", "discrete_input")
    | moves("map.inputs.N", "input_register")
    | at("map.inputs.N", min=-1, max=9, poll="1s", optional="true", deadband=2)
    | at("map.inputs.A", device="line")
    | at("map.inputs.WAVE", burst=11, counter=98),
    points.ModbusOutput: point_edits("map.outputs.Q", "map.outputs.R", "map.outputs.LEVEL")
    | at("map.outputs.Q", coil=1, ref="'00003'", device="line")
    | at("map.outputs.LEVEL", holding_register=20, wrap="true", write="on-change")
    | at("map.outputs.R", other_bits="keep")
    | at("map.outputs.GO", dynamic="false", drop_away="1s")
    | at("map.outputs.PICK", telegrams="other_short.yaml", balise="B"),
    points.ModbusScadaPoint: point_edits("map.scada.points.Q", "map.scada.points.R", "map.scada.points.SET")
    | moves("map.scada.points.Q", "discrete_input")
    | moves("map.scada.points.R", "input_register")
    | at("map.scada.points.SET", writable="retain", min=0, max=9, wrap="true", shows="LEVEL"),
}
# No other value is possible: another driver has other keys, and these tables cannot be written.
NO_OTHER_VALUE = {
    ModbusDevice: {"driver"},
    points.ModbusOutput: {"discrete_input", "input_register"},
    profiles.OutputRange: {"discrete_input", "input_register"},
}


@pytest.fixture
def load(write, tmp_path):
    telegrams = """format: 1
header: {M_VERSION: 32, NID_C: 1, NID_BG: 1}
group: {A: {default: []}, B: {default: []}}
telegrams: {T: {number: 1, balises: {A: [], B: []}}}"""
    write("site/ladder.yaml", LADDER)
    write("site/short.yaml", telegrams)
    write("site/other_short.yaml", telegrams.replace("number: 1", "number: 2"))
    write("site/other_profile.yaml", PROFILE + "single_writes: false")

    def load(io_map=MAP, profile=PROFILE):
        write("site/profile.yaml", profile)
        return load_site(tmp_path / "site/ladder.yaml", write("site/map.yaml", io_map), {}, Report())

    return load


def edited(edit):
    files = {"map": yaml.safe_load(MAP), "profile": yaml.safe_load(PROFILE)}
    ((where, new),) = yaml.safe_load(edit).items()
    form = files
    for step in where.split("."):
        form = form[int(step) if step.isdigit() else step]
    if new.keys() & {*AREAS, "ref"}:
        for area in AREAS:
            form.pop(area, None)
    form.update(new)
    return [yaml.safe_dump(each) for each in files.values()]


def forms_under(kind, found):
    """The forms that the schema reaches from a kind, with the keys of each."""
    if isinstance(form := getattr(kind, "__self__", None), type) and form not in found:
        found[form] = keys_of(form)
        for each in found[form].values():
            forms_under(each.kind, found)
    for inner in (*getattr(kind, "accepts", ()), *(getattr(kind, name, None) for name in ("item", "value"))):
        if inner:
            forms_under(inner, found)
    return found


def test_the_edits_leave_out_no_key_of_the_schema():
    top = schema_keys()
    forms = forms_under(profiles.Profile.read, {IoMap: top})
    for each in top.values():
        forms_under(each.kind, forms)
    for name in ("scada", "mqtt"):
        forms[name] = forms.pop(top[name].kind.__self__)
    for form in (LinkDevice, LinkInput, LinkOutput):  # tests/link/test_maps.py edits these
        del forms[form]
    del forms[OpcUaService], forms[OpcUaPoint]  # and tests/opcua/test_settings.py these
    del forms[LayoutService], forms[IoMap]["layout"]  # and tests/rail/signaller/test_fit.py these
    assert forms.keys() == SETTINGS.keys() | POINTS.keys()
    for form, keys in forms.items():
        tried = {*SETTINGS.get(form, ()), *POINTS.get(form, ()), *NO_OTHER_VALUE.get(form, ())}
        assert tried == keys.keys(), form


@pytest.mark.parametrize(("edits", "shows"), [(SETTINGS, (False, True)), (POINTS, (True, False))])
def test_each_key_but_about_changes_exactly_one_checksum(load, edits, shows):
    was = load()
    for name, edit in (pair for of_form in edits.values() for pair in of_form.items()):
        now = load(*edited(edit))
        changed = now.checksum != was.checksum, now.map_checksum != was.map_checksum
        assert changed == ((False, False) if name == "about" else shows), edit
        online = (
            name in ("about", "parameters", "record", "crossings")
            or ("map.record" in edit and name == "deadband")
            or "crossings" in edit
            or "setpoints" in edit
            or "alarms" in edit
        )
        assert (change.fixed(now) == change.fixed(was)) == online, edit


def test_comments_order_letter_case_defaults_and_a_profiles_path_change_nothing(load, write):
    write("site/copy.yaml", PROFILE + "# the same\n")
    text = yaml.safe_dump(yaml.safe_load(MAP), sort_keys=True, default_flow_style=None)
    for old, new in [
        ("format: 1", "format: 1  # a comment\nscan: 0.01s"),
        ("  hut:", "  HUT:"),
        ("group: site", "GROUP: Site"),
        ("ROAD", "Road"),
        ("relay: Q", "relay: q"),
        ("[A, Q]", "[q, a]"),
        ("[Q, R]", "[R, Q]"),
        ("10.0.0.0/8, 192.0.2.0/24", "192.0.2.0/24, 10.0.0.0/8"),
        ("one.example, two.example", "TWO.example, one.example"),
        ("secrets/token", "./secrets/token"),
        ("profile.yaml", "copy.yaml"),
    ]:
        assert old in text
        text = text.replace(old, new)
    assert load(text).map_checksum == load().map_checksum


def test_it_is_the_same_in_another_folder_and_process_whatever_the_secret(load, write, tmp_path):
    site = load(MAP.replace("ca.pem", str(tmp_path / "site/ca.pem")))
    shutil.copytree(tmp_path / "site", tmp_path / "elsewhere")
    write("elsewhere/secrets/token", "a secret")
    for seed in "12":
        env = os.environ | {"PYTHONHASHSEED": seed}
        done = wayside("check", "ladder.yaml", "map.yaml", cwd=tmp_path / "elsewhere", env=env)
        assert done.stdout.endswith(f"; map {site.map_checksum}; checksum {site.checksum}\n")


def test_it_is_pinned_and_a_key_that_a_later_release_adds_does_not_change_it(load):
    @dataclass(frozen=True, kw_only=True)
    class Later(ModbusDevice):
        added: str = key(TEXT, "", default="as before")

    io_map = load().io_map
    io_map.devices["hut"] = Later(**vars(io_map.devices["hut"]))
    assert map_checksum(io_map) == map_checksum(load().io_map) == "fa99fe92d5597011"


def test_a_simulation_or_another_engine_keeps_it():
    root = shipped_root()
    site = load_site(root / "ladder/pumps.yaml", root / "io_maps/pumps.yaml", {}, Report())
    assert re.fullmatch("[0-9a-f]{16}", site.map_checksum)
    assert site.on_loopback().with_engine("native").map_checksum == site.map_checksum
