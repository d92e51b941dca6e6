"""A real mosquitto on loopback, a subscriber, and protoc as a decoder that shares nothing with ours."""

import getpass
import json
import re
import shutil
import socket
import subprocess
from pathlib import Path

import paho.mqtt.client as paho
import pytest
from paho.mqtt import publish

from tests.bench import free_port, system_program, until

_ADMIN = {"username": "admin", "password": "admin"}


class Broker:
    """`port` lets anyone in. With `secure`, `secure_port` wants TLS, a certificate and a password.

    With `guarded`, `closed_port` refuses every login, and `deaf_port` refuses every subscription.
    """

    def __init__(self, folder, secure=False, guarded=False):
        self.port, self.secure_port, self._settings = free_port(), free_port(), folder / "mosquitto.conf"
        lines = [f"user {getpass.getuser()}", "per_listener_settings true"]
        lines += [f"listener {self.port} 127.0.0.1", "allow_anonymous true"]
        if secure:
            for name in ("broker", "hut", "stranger"):
                certify(folder, name)
            add_user = [system_program("mosquitto_passwd"), "-b", "-c", folder / "users", "hut", "sésame 7"]
            subprocess.run(add_user, check=True, capture_output=True)
            lines += [f"listener {self.secure_port} 127.0.0.1", f"password_file {folder}/users"]
            lines += [f"certfile {folder}/broker.pem", f"keyfile {folder}/broker.key"]
            lines += [f"cafile {folder}/hut.pem", "require_certificate true"]
        if guarded:
            self.closed_port, self.deaf_port = free_port(), free_port()
            lines += [f"listener {self.closed_port} 127.0.0.1", "allow_anonymous false"]
            lines += [
                f"listener {self.deaf_port} 127.0.0.1",
                "allow_anonymous true",
                *_deny_subscribing(folder),
            ]
        self._settings.write_text("\n".join(lines) + "\n")
        self.start()

    def start(self):
        program = shutil.which("mosquitto", path="/usr/sbin") or system_program("mosquitto")
        self.process = subprocess.Popen([program, "-c", self._settings], stderr=subprocess.DEVNULL)
        until(self._answers)

    def _answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def allow_subscribing(self):
        command = {"command": "setDefaultACLAccess", "acls": [{"acltype": "subscribe", "allow": True}]}
        text = json.dumps({"commands": [command]})
        publish.single(
            "$CONTROL/dynamic-security/v1", text, 1, hostname="127.0.0.1", port=self.deaf_port, auth=_ADMIN
        )

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()


def _deny_subscribing(folder):
    """Only this plug-in refuses one. Under an acl_file, mosquitto accepts it and then delivers nothing."""
    rules, name = folder / "rules.json", "mosquitto_dynamic_security.so"
    plugins = [*Path("/usr/lib").glob(f"*/{name}"), *Path("/usr").glob(f"lib*/{name}")]
    if not plugins:
        pytest.skip(f"{name} is not installed")
    words = [system_program("mosquitto_ctrl"), "dynsec", "init", rules, *_ADMIN.values()]
    subprocess.run(words, check=True, capture_output=True)
    access = {"publishClientSend": True, "publishClientReceive": True, "subscribe": False}
    rules.write_text(json.dumps(json.loads(rules.read_text()) | {"defaultACLAccess": access}))
    return [f"plugin {plugins[0]}", f"plugin_opt_config_file {rules}"]


def certify(folder, name):
    words = ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"]
    words += ["-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1"]
    words += ["-keyout", folder / f"{name}.key", "-out", folder / f"{name}.pem"]
    subprocess.run([system_program("openssl"), *words], check=True, capture_output=True)


class Subscriber:
    def __init__(self, broker):
        self.messages, subscribed = [], []
        self.client = paho.Client(paho.CallbackAPIVersion.VERSION2)
        self.client.on_message = lambda _, __, message: self.messages.append(message)
        self.client.on_subscribe = lambda *_: subscribed.append(True)
        self.client.connect("127.0.0.1", broker.port)
        self.client.subscribe("#", qos=1)
        self.client.loop_start()
        until(lambda: subscribed)

    def on(self, topic):
        return [each for each in list(self.messages) if re.fullmatch(topic, each.topic)]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.disconnect()
        self.client.loop_stop()


def decode_raw(payload):
    """Each field's values, by its number."""
    words = [system_program("protoc"), "--decode=Payload", "-I", Path(__file__).parent, "names.proto"]
    done = subprocess.run(words, input=payload, capture_output=True, check=True)
    open_messages = [{}]
    for line in map(str.strip, done.stdout.decode().splitlines()):
        if line == "}":
            open_messages.pop()
            continue
        number, value = re.fullmatch(r"f?(\d+):? (.*)", line).groups()
        value = {} if value == "{" else value.strip('"') if value[0] == '"' else int(value, 0)
        open_messages[-1].setdefault(int(number), []).append(value)
        if isinstance(value, dict):
            open_messages.append(value)
    return open_messages[0]
