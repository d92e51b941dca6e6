"""A real `wayside run`, as its device, its operator, SCADA, a browser and an MQTT broker see it."""

import json
import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

from tests.released import peers
from tests.released.comparison import columns, masked, shape
from tests.released.installation import ENVIRONMENT
from tests.released.peers import until
from tests.released.probes.stored import events

STORED_STATE = ("retained.json", "record.sqlite")
_VOLATILE = ("scans", "scan_time_us", "worst_scan_time_us", "overruns", "errors", "age_s", "left_s")
_VOLATILE += ("listening", "ladder", "message", "declined", "diagnostics", "time_ms")
_STATUS_SIGNALS = """STATE RUNNING FAULT SCANS SCAN_TIME WORST_SCAN_TIME OVERRUNS HEARTBEAT CHECKSUM
    CHANGED_ONLINE DEVICES_HEALTHY hut.HEALTHY hut.ERRORS ALARMS UNACKNOWLEDGED FORCES ACKNOWLEDGE"""
_SCADA_READS = {
    "coils": "07 01 0000 000b",
    "discrete inputs": "07 02 0000 0004",
    "holding registers": "07 03 0000 000a",
    "input registers": "07 04 0000 0006",
}
_SCADA_REQUESTS = {
    "write a coil": "07 05 0009 ff00",
    "write coils": "07 0f 0008 0002 01 02",
    "write a register": "07 06 0001 fffe",
    "write registers": "07 10 0000 0001 02 007d",
    "unit 0": "00 04 0000 0001",
    "unit 255": "ff 04 0000 0001",
    "another unit": "08 04 0000 0001",
    "another function": "07 07",
    "past the table": "07 03 000a 0001",
    "not writable": "07 05 0000 ff00",
    "a bad quantity": "07 03 0000 0000",
    "over the limit": "07 06 0000 0fff",
}


class _Site:
    """ladder.yaml and map.yaml with their peers, on free ports."""

    def __init__(self, wayside, folder, stack, payload):
        self.wayside, self.folder = wayside, folder
        self.device = stack.enter_context(peers.Device())
        self.device.contacts[:2] = 1, 1
        self.device.measured[:4] = 0, 14, 0, 0x4080  # the door is shut, LEVEL is 2.5 and FLOW is 4
        self.send_burst(100)
        self.scada, self.panel, mqtt = (stack.enter_context(peers.free_port()) for _ in range(3))
        ports = {"50001": self.device.port, "50002": self.scada, "50003": self.panel, "50004": mqtt}
        text = re.sub("|".join(ports), lambda old: str(ports[old[0]]), (folder / "map.yaml").read_text())
        (folder / "map.yaml").write_text(text.replace("payload: json", f"payload: {payload}"))
        stack.enter_context(peers.broker(folder, mqtt))
        self.client, self.messages = stack.enter_context(peers.subscriber(mqtt))

    @contextmanager
    def running(self):
        words = [self.wayside.command, "run", "ladder.yaml", "map.yaml", "--state", "state"]
        log = self.folder / "log"
        with log.open("wb") as errors:
            process = subprocess.Popen(words, cwd=self.folder, env=self.wayside.environment, stderr=errors)

        def ready():
            assert process.poll() is None, log.read_text()
            return self.order("status").get("state") == "running"

        try:
            until(ready)
            until(lambda: self.messages and peers.listens(self.scada) and peers.listens(self.panel))
            until(lambda: self.signal("HUM.AMPLITUDE"))
            # A service that is slow to start leaves an alarm.
            until(lambda: not self.order("acknowledge")["alarms"])
            yield
            process.terminate()
            assert process.wait(60) == 0, log.read_text()
        finally:
            process.kill()
            process.wait()

    def order(self, *words):
        return peers.ask_control(self.folder / "state", *words)

    def command(self, name, *words):
        return self.wayside.ask(self.folder, name, "state", *words)

    def signal(self, name):
        return self.order("status", name)["signals"][name]

    def set_contact(self, zone, value):
        self.device.contacts[zone - 1] = value
        until(lambda: self.signal(f"Z{zone}") == value)

    def send_burst(self, peak):
        self.device.measured[10:27] = self.device.measured[10] + 1, *[peak, 0, 0x10000 - peak, 0] * 4

    def pass_train(self):
        for zone, value in (2, 0), (1, 0), (2, 1), (1, 1):
            self.set_contact(zone, value)

    def outputs(self):
        return {"coils": self.device.coils[:5], "registers": self.device.holding[:62]}

    def wait_for_writes(self):
        """The watchdog is fed after each write of the outputs."""
        for _ in range(2):
            until(lambda fed=self.device.holding[100]: self.device.holding[100] != fed)

    def scada_tables(self):
        return {name: peers.ask_modbus(self.scada, request) for name, request in _SCADA_READS.items()}

    def latest_json(self):
        return {
            each.topic: {"qos": each.qos, "retain": bool(each.retain), "payload": json.loads(each.payload)}
            for each in list(self.messages)
        }

    def wait_for_json(self, topic, key, value):
        until(lambda: self.latest_json().get(topic, {}).get("payload", {}).get(key) == value)

    def sparkplug(self, kind):
        return [each for each in list(self.messages) if each.topic == f"spBv1.0/line/{kind}/hut"]


def first_run(wayside, folder):
    """A train, an alarm, SCADA's writes, an online change and forces. It leaves the state that is stored."""
    with ExitStack() as stack:
        site, found = _Site(wayside, folder, stack, "json"), {}
        with site.running():
            site.pass_train()
            for peak in (10, 100):  # the record keeps the bursts that change an output
                site.send_burst(peak)
                until(lambda quiet=peak < 50: site.signal("QUIET") == quiet)
            site.device.measured[1] = 20  # LEVEL is 4
            until(lambda: site.signal("HIGH"))
            found["scada requests"] = {k: peers.ask_modbus(site.scada, v) for k, v in _SCADA_REQUESTS.items()}
            found["control socket"] = _control_socket(site)
            found["commands"] = _commands(site)
            found["scada tables"] = site.scada_tables()
            site.wait_for_writes()
            found["device"] = site.outputs()
            site.wait_for_json("line/hut/signals/HORN", "quality", "forced")
            site.wait_for_json("line/hut/signals/TRAINS", "value", 100)
            for name, count in ("FORCES", 1), ("ALARMS", 2), ("UNACKNOWLEDGED", 1):
                site.wait_for_json(f"line/hut/signals/SYS.{name}", "value", count)
            found["mqtt"] = site.latest_json()
            found["mqtt"]["line/hut/signals/SYS.ALARM_LIST"] = shape(
                found["mqtt"]["line/hut/signals/SYS.ALARM_LIST"]
            )
            found["panel"] = _panel(site)
        site.wait_for_json("line/hut/status", "online", False)
        found["stopped"] = {"mqtt": site.latest_json()["line/hut/status"], "device": site.outputs()}
    logged = next(line for line in (folder / "log").read_text().splitlines() if line.startswith("{"))
    found["log"] = shape({key: json.loads(logged)[key] for key in ("event", "level", "timestamp")})
    found["state folder"] = {name: (folder / "state" / name).exists() for name in STORED_STATE}
    return masked(found, *_VOLATILE)


def _control_socket(site):
    ladder = site.folder / "ladder.yaml"
    ladder.write_text(ladder.read_text().replace("LEVEL > 3", "LEVEL > 3.5"))
    orders = ("status TRAINS DWELL PEAK HIGH WAVE", "reload", "force 10min Z2=true", "unforce Z2")
    orders += ("acknowledge", "retain TRAINS=99", "reset", "status NOTHING", "nothing")
    found = {words: site.order(*words.split()) for words in orders}
    names = [f"SYS.{name}" for name in _STATUS_SIGNALS.split()]
    return found | {"status signals": shape(site.order("status", *names)["signals"])}


def _commands(site):
    found = {
        words: site.command(*words.split()).status
        for words in ("force Z2=true --for 1min", "force --lift", "acknowledge", "reset", "status")
    }
    for words in ("retain TRAINS=100", "retain", "force HORN=true --for 10min", "status TRAINS DWELL"):
        found[f"{words} --json"] = site.command(*words.split(), "--json").json()
    found["io"] = columns(
        site.wayside.run(site.folder, "io", "map.yaml", "--once", "--show", "Z*,LEVEL").text()
    )
    return found


def _panel(site):
    """Shapes only: the page and its questions come from one release, so values are the page's own affair."""
    token = {"Authorization": f"Bearer {ENVIRONMENT['PANEL_TOKEN']}"}
    order = {"order": "acknowledge", "words": []}
    paths = """/ /api/site /api/rungs /api/signals /api/frame?rungs=0&slots=0&lists=alarms,forces,devices
        /api/scans /api/why?signal=B_LIT /api/chart?signals=Z1 /api/why?signal=NOTHING /api/plant /nothing"""
    until(lambda: peers.ask_http(site.panel, "/api/chart?signals=Z1")["status"] == 200)
    until(lambda: peers.ask_http(site.panel, "/api/scans")["body"]["seconds"])
    found = {path: peers.ask_http(site.panel, path) for path in paths.split()}
    found["order"] = peers.ask_http(site.panel, "/api/order", order, token)
    found["order without the token"] = peers.ask_http(site.panel, "/api/order", order)
    found["another host"] = peers.ask_http(site.panel, "/", headers={"Host": "elsewhere.example"})
    return masked(found, "body")


def run_on_stored_state(wayside, folder):
    """The retained values come back, and the record goes on after what it held. It reports as Sparkplug B."""
    shutil.copytree(folder / "stored/state", folder / "state")
    with ExitStack() as stack:
        site, found = _Site(wayside, folder, stack, "sparkplug"), {}
        with site.running():
            found["restored"] = site.command("retain", "--json").json()
            found["scada tables"] = site.scada_tables()
            site.pass_train()
            found["after a train"] = site.command("retain", "--json").json()
            found["sparkplug"] = _sparkplug(site)
        found["sparkplug"]["NDEATH"] = _sparkplug_message(until(lambda: site.sparkplug("NDEATH"))[0])
    before, after = events(wayside, folder, "stored/state"), events(wayside, folder, "state")
    found["old rows kept"] = all(after[name][: len(rows)] == rows for name, rows in before.items())
    found["new rows"] = {
        name: [row.split()[1] for row in after[name][len(before[name]) :]] for name in ("TRAINS", "DWELL")
    }
    found["replay"] = wayside.ask(folder, "replay", "state").status
    return found


def _sparkplug(site):
    def changes():
        messages = map(_sparkplug_message, site.sparkplug("NDATA"))
        return {name: each for message in messages for name, each in message["metrics"].items()}

    site.order("force", "10min", "HORN=true")
    until(lambda: {"HORN", "TRAINS", "DWELL"} <= changes().keys())
    data = {name: changes()[name] for name in ("HORN", "TRAINS", "DWELL")}
    births = len(site.sparkplug("NBIRTH"))
    rebirth = b"\x0a\x14Node Control/Rebirth\x20\x0b\x70\x01"
    site.client.publish("spBv1.0/line/NCMD/hut", b"\x12" + bytes([len(rebirth)]) + rebirth)
    birth = _sparkplug_message(until(lambda: site.sparkplug("NBIRTH")[births:])[0])
    birth["metrics"]["SYS.ALARM_LIST"] = shape(birth["metrics"]["SYS.ALARM_LIST"])
    return {"NBIRTH": birth, "NDATA": data}


def _sparkplug_message(message):
    """By the field numbers of Sparkplug's schema: a metric's name is 1, its time 3, its properties 9."""
    payload, metrics = peers.protobuf_fields(message.payload), {}
    for metric in map(peers.protobuf_fields, payload.pop(2)):
        name = metric.pop(1)[0].decode()
        fields = {str(n): each.hex() if isinstance(each, bytes) else each for n, (each,) in metric.items()}
        if 9 in metric:
            properties = peers.protobuf_fields(metric[9][0])
            fields["9"] = {k.decode(): v.hex() for k, v in zip(properties[1], properties[2], strict=True)}
        metrics[name] = masked(fields, "3")
    rest = masked({str(number): values[0] for number, values in payload.items()}, "1", "3")
    return {"qos": message.qos, "retain": bool(message.retain), "metrics": metrics, **rest}
