"""A Modbus server on TCP, which hands each request to a backend.

pymodbus's server (3.16.3) cannot take its place. It lets a read overtake an earlier write of the same
connection, serves a request with surplus bytes, answers a truncated one with exception 01 instead of 03,
loses the request after a frame of another protocol, stays connected after an impossible length, and has
no limit on connections or idle time.
"""

import asyncio
import socket
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from inspect import isawaitable
from typing import cast

from wayside.modbus import framing
from wayside.modbus.framing import GarbledStream, ModbusFrame
from wayside.modbus.functions import Refusal
from wayside.modbus.server.frames import ReceivedRequest, decode_request, encode_reply

__all__ = ["WRITTEN", "Answer", "Backend", "ModbusServer", "ReceivedRequest", "Refusal"]

# The values read, or WRITTEN, or an exception code, or None for silence.
Answer = Sequence[int] | Refusal | None
# While an answer is awaited, the later requests of that connection wait, so they keep their order.
Backend = Callable[[ReceivedRequest], Answer | Awaitable[Answer]]
WRITTEN: Sequence[int] = ()

# One master's turn is at most this much, however much it has sent.
_INBOX_BYTES = 1024
_OUTBOX_BYTES = 16 * 1024


class ModbusServer:
    """Listens for masters, and limits how many stay connected."""

    def __init__(
        self, backend: Backend, *, rtu: bool = False, max_connections: int = 64, idle_s: float = 60.0
    ) -> None:
        self.backend = backend
        self.rtu = rtu
        self.first_frame = (
            partial(framing.first_rtu_frame, is_request=True) if rtu else framing.first_tcp_frame
        )
        self.max_connections = max_connections
        self.idle_s = idle_s
        self.connections: set[_Connection] = set()
        self.port = 0
        self._listener: asyncio.Server | None = None

    async def listen(self, host: str, port: int) -> None:
        """Port 0 takes a free one, which `port` then gives. Raises OSError."""
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        await self.listen_on(socket.create_server((host, port), family=family))

    async def listen_on(self, bound: socket.socket) -> None:
        loop = asyncio.get_running_loop()
        self._listener = await loop.create_server(lambda: _Connection(self), sock=bound)
        self.port = bound.getsockname()[1]

    def hang_up(self) -> None:
        """Closes every connection, and goes on listening."""
        for connection in list(self.connections):
            connection.close()

    def close(self) -> None:
        """It may listen again afterwards."""
        if self._listener:
            self._listener.close()
            self._listener = None
        self.hang_up()

    def admit(self, connection: "_Connection") -> None:
        """At the limit the connection idle longest is closed, as its master may have rebooted long ago.

        Those that never made a request go first, so a flood of them cannot push working masters out.
        """
        if len(self.connections) >= self.max_connections:
            min(self.connections, key=lambda other: (other.has_asked, other.active_at)).close()
        self.connections.add(connection)


class _Connection(asyncio.BufferedProtocol):
    """One master's requests, answered in order."""

    _transport: asyncio.Transport
    _idle_timer: asyncio.TimerHandle

    def __init__(self, server: ModbusServer) -> None:
        self._server = server
        self._loop = asyncio.get_running_loop()
        self._inbox = memoryview(bytearray(_INBOX_BYTES))
        self._filled = 0
        self._received = 0
        self._arrivals: deque[tuple[int, float]] = deque()  # bytes received in all, and when
        self._overflowed_at: float | None = None
        self._ended = False
        self._peer = ""
        self._awaited: asyncio.Future[Answer] | None = None
        self._outbox_full = False
        self.has_asked = False
        self.active_at = self._loop.time()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._transport.set_write_buffer_limits(_OUTBOX_BYTES)
        # asyncio sets this only on sockets whose protocol number it can see.
        transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._peer = (transport.get_extra_info("peername") or ("",))[0]
        self._idle_timer = self._loop.call_later(self._server.idle_s, self._close_if_idle)
        self._server.admit(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self._server.connections.discard(self)
        self._idle_timer.cancel()
        if self._awaited:
            self._awaited.cancel()

    def close(self) -> None:
        self._server.connections.discard(self)
        self._transport.abort()

    def _close_if_idle(self) -> None:
        due = self.active_at + self._server.idle_s
        if due <= self._loop.time():
            self.close()
        else:
            self._idle_timer = self._loop.call_at(due, self._close_if_idle)

    def get_buffer(self, sizehint: int) -> memoryview:
        return self._inbox[self._filled :]

    def buffer_updated(self, nbytes: int) -> None:
        self._filled += nbytes
        self._received += nbytes
        # What did not fit the inbox has been waiting in the kernel, for all we know since it first filled.
        arrived_s = self._overflowed_at or self._loop.time()
        self._overflowed_at = arrived_s if self._filled == _INBOX_BYTES else None
        self._arrivals.append((self._received, arrived_s))
        self._serve()

    def eof_received(self) -> bool:
        """A master that has finished sending still gets its answers."""
        self._ended = True
        return bool(self._awaited or self._outbox_full)

    def pause_writing(self) -> None:
        self._outbox_full = True

    def resume_writing(self) -> None:
        self._outbox_full = False
        self._serve()

    def _serve(self) -> None:
        """Answers the whole frames in the inbox, until one must wait."""
        start = 0
        while not (self._awaited or self._outbox_full or self._transport.is_closing()):
            data = self._inbox[start : self._filled].tobytes()
            try:
                frame = self._server.first_frame(data)
            except GarbledStream:
                self.close()
                return
            if frame is None:
                if self._ended:
                    self._transport.close()
                break
            start += frame.size
            while self._arrivals[0][0] < self._received - self._filled + start:
                self._arrivals.popleft()
            if frame.pdu:
                self._ask(frame, self._arrivals[0][1])
        self._inbox[: self._filled - start] = self._inbox[start : self._filled]
        self._filled -= start
        if self._filled == _INBOX_BYTES or self._ended:
            self._transport.pause_reading()
        else:
            self._transport.resume_reading()

    def _ask(self, frame: ModbusFrame, arrived_s: float) -> None:
        self.active_at = self._loop.time()
        decoded = decode_request(frame.pdu)
        if isinstance(decoded, Refusal):
            self._answer(frame, decoded)
            return
        self.has_asked = True
        answer = self._server.backend(ReceivedRequest(frame.unit, *decoded, self._peer, arrived_s))
        if isinstance(answer, list | tuple) or not isawaitable(answer):
            self._answer(frame, answer)
        else:
            self._awaited = asyncio.ensure_future(answer)
            self._awaited.add_done_callback(lambda done: self._answer_late(frame, done))

    def _answer_late(self, frame: ModbusFrame, done: "asyncio.Future[Answer]") -> None:
        self._awaited = None
        if done.cancelled() or done.exception():
            self.close()
        if not done.cancelled():
            self._answer(frame, done.result())  # a backend's error goes to the loop's handler
            self._serve()

    def _answer(self, frame: ModbusFrame, answer: Answer) -> None:
        if answer is None or self._transport.is_closing():
            return
        pdu = encode_reply(frame.pdu, answer)
        if not self._server.rtu:
            self._transport.write(framing.tcp_frame(pdu, frame.unit, frame.transaction))
        elif frame.unit:  # unit 0 is a broadcast, which nobody answers
            self._transport.write(framing.rtu_frame(pdu, frame.unit))
