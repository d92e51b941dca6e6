"""A relay to mosquitto, which notes the MQTT 3.1.1 packets that a controller sends."""

import io
import socket
import socketserver
import threading
import time
from contextlib import suppress
from functools import cached_property

from tests.mqtt.broker import decode_raw

_KINDS = {1: "CONNECT", 3: "PUBLISH", 8: "SUBSCRIBE", 14: "DISCONNECT"}
_CLEAN_SESSION, _HAS_WILL, _RETAINED_WILL = 0x02, 0x04, 0x20


def _field(stream):
    return stream.read(int.from_bytes(stream.read(2)))


class Packet:
    """A CONNECT's topic, QoS, retain flag and payload are its will's. A PUBLISH's kind is Sparkplug's."""

    def __init__(self, first_byte, body):
        self.kind, self.seen_ms, stream = _KINDS[first_byte >> 4], time.time() * 1000, io.BytesIO(body)
        if self.kind == "CONNECT":
            _field(stream)
            self.level, flags, _, _ = stream.read(4)
            self.is_clean, self.has_will = bool(flags & _CLEAN_SESSION), bool(flags & _HAS_WILL)
            self.qos, self.retain = flags >> 3 & 3, bool(flags & _RETAINED_WILL)
            _field(stream)
            self.topic, self.payload = _field(stream).decode(), _field(stream)
        elif self.kind == "SUBSCRIBE":
            stream.read(2)
            self.topic, (self.qos,) = _field(stream).decode(), stream.read()
        elif self.kind == "PUBLISH":
            self.qos, self.retain = first_byte >> 1 & 3, bool(first_byte & 1)
            self.topic = _field(stream).decode()
            stream.read(2 if self.qos else 0)
            self.kind, self.payload = self.topic.split("/")[2], stream.read()

    @cached_property
    def fields(self):
        return decode_raw(self.payload)


class _Relay(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.connections.append(packets := [])
        self.server.callers.append(self.request)
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.server.broker_port)) as broker:
            threading.Thread(target=self._answer, args=[broker, self.server.answers], daemon=True).start()
            while head := self._head():
                length = sum((byte & 0x7F) << 7 * at for at, byte in enumerate(head[1:]))
                body = self.rfile.read(length)
                if head[0] >> 4 in _KINDS and len(body) == length:
                    packets.append(Packet(head[0], body))
                broker.sendall(head + body)
            broker.shutdown(socket.SHUT_RDWR)

    def _head(self):
        head = self.rfile.read(2)
        while len(head) > 1 and head[-1] & 0x80 and (more := self.rfile.read(1)):
            head += more
        return head

    def _answer(self, broker, answers):
        with suppress(OSError):
            while data := broker.recv(4096):
                if answers:
                    self.request.sendall(data)
            self.request.shutdown(socket.SHUT_RDWR)


class Tap(socketserver.ThreadingTCPServer):
    """`connections` has the packets of each. A change to `broker_port` or `answers` holds from the next."""

    allow_reuse_address = daemon_threads = True

    def __init__(self, port, broker_port, answers=True):
        super().__init__(("127.0.0.1", port), _Relay)
        self.broker_port, self.answers, self.connections, self.callers = broker_port, answers, [], []
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def sent(self, *kinds):
        return [each for packets in self.connections for each in packets if each.kind in kinds]

    def cut(self):
        self.callers[-1].shutdown(socket.SHUT_RDWR)

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
