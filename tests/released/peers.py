"""What a running controller talks to, on loopback. None of it shares code with wayside or its other tests."""

import getpass
import http.client
import io
import json
import os
import shutil
import socket
import socketserver
import struct
import subprocess
import threading
import time
from contextlib import closing, contextmanager, suppress

import paho.mqtt.client as paho

MOSQUITTO = shutil.which("mosquitto") or shutil.which("mosquitto", path="/usr/sbin")


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not true after {seconds} s"
        time.sleep(0.02)
    return result


@contextmanager
def free_port():
    """It stays bound, so the kernel gives it to nobody else. A server that names it can still listen."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        yield holder.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class _DeviceConnection(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(ConnectionError):
            while head := self.rfile.read(7):
                reply = self.server.answer(self.rfile.read(int.from_bytes(head[4:6]) - 1))
                self.wfile.write(head[:4] + struct.pack(">HB", len(reply) + 1, head[6]) + reply)


class Device(socketserver.ThreadingTCPServer):
    """A Modbus TCP module without functions 5 and 6, as profile.yaml says."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _DeviceConnection)
        self.port = self.server_address[1]
        self.coils, self.contacts, self.holding, self.measured = ([0] * 128 for _ in range(4))
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def answer(self, request):
        function, address, count = struct.unpack_from(">BHH", request)
        cells = slice(address, address + count)
        if function in (1, 2):
            bits = (self.coils if function == 1 else self.contacts)[cells]
            data = sum(bit << n for n, bit in enumerate(bits)).to_bytes((count + 7) // 8, "little")
        elif function in (3, 4):
            data = struct.pack(f">{count}H", *(self.holding if function == 3 else self.measured)[cells])
        elif function == 15:
            self.coils[cells] = [int.from_bytes(request[6:], "little") >> n & 1 for n in range(count)]
            return request[:5]
        elif function == 16:
            self.holding[cells] = struct.unpack(f">{count}H", request[6:])
            return request[:5]
        else:
            return bytes([function | 0x80, 1])
        return bytes([function, len(data)]) + data

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


def ask_modbus(port, request):
    """Request and reply are the unit and the PDU, in hex."""
    data = bytes.fromhex(request)
    with socket.create_connection(("127.0.0.1", port), 60) as link, link.makefile("rb") as replies:
        link.sendall(struct.pack(">HHH", 9, 0, len(data)) + data)
        return replies.read(int.from_bytes(replies.read(6)[4:])).hex(" ")


def ask_control(state, order, *words):
    """Empty while nothing answers. It goes through /proc, since a socket's path must be short."""
    with suppress(FileNotFoundError, ConnectionRefusedError), socket.socket(socket.AF_UNIX) as line:
        folder = os.open(state, os.O_PATH)
        try:
            line.settimeout(120)
            line.connect(f"/proc/self/fd/{folder}/control.sock")
        finally:
            os.close(folder)
        line.sendall(json.dumps({"format": 1, "order": order, "words": words}).encode() + b"\n")
        with line.makefile() as replies:
            return json.loads(replies.readline())
    return {}


def ask_http(port, path, body=None, headers=None):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as link:
        link.request("POST" if body else "GET", path, body and json.dumps(body), headers or {})
        reply = link.getresponse()
        kind, data = reply.headers.get_content_type(), reply.read()
    return {"status": reply.status, "type": kind} | ({"body": json.loads(data)} if "json" in kind else {})


@contextmanager
def broker(folder, port):
    """A real mosquitto."""
    settings = folder / "mosquitto.conf"
    settings.write_text(f"user {getpass.getuser()}\nlistener {port} 127.0.0.1\nallow_anonymous true\n")
    with subprocess.Popen([MOSQUITTO, "-c", settings], stderr=subprocess.DEVNULL) as process:
        try:
            until(lambda: listens(port))
            yield
        finally:
            process.kill()


@contextmanager
def subscriber(port):
    """Gives the client and the list that it fills. MQTT 5 shows it the retain flag as that was sent."""
    messages, subscribed = [], []
    client = paho.Client(paho.CallbackAPIVersion.VERSION2, protocol=paho.MQTTv5)
    client.on_message = lambda _, __, message: messages.append(message)
    client.on_subscribe = lambda *_: subscribed.append(True)
    client.connect("127.0.0.1", port)
    client.subscribe("#", options=paho.SubscribeOptions(qos=2, noLocal=True, retainAsPublished=True))
    client.loop_start()
    try:
        until(lambda: subscribed)
        yield client, messages
    finally:
        client.disconnect()
        client.loop_stop()


def protobuf_fields(data):
    """Each field's values by its number: an int for a varint, and otherwise bytes."""
    stream, fields = io.BytesIO(data), {}

    def varint():
        byte = stream.read(1)[0]
        return byte if byte < 128 else byte - 128 + (varint() << 7)

    while stream.tell() < len(data):
        number, wire_type = divmod(varint(), 8)
        value = varint() if wire_type == 0 else stream.read({1: 8, 5: 4}.get(wire_type) or varint())
        fields.setdefault(number, []).append(value)
    return fields
