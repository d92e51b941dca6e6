"""Reads each client's messages, one at a time, and closes what is idle, too large or malformed."""

import asyncio
import socket
import time

from asyncua import ua
from asyncua.common.utils import Buffer
from asyncua.server.internal_server import InternalServer
from asyncua.ua.ua_binary import header_from_binary

from wayside.opcua.server import limits
from wayside.opcua.server.arrival import Ticks, TimedReader
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.requests import Refused, Requests
from wayside.opcua.server.security import Security

_HEADER_BYTES = 8


class Connections:
    """The open connections. A session ends with its connection, so none can be taken over from another."""

    def __init__(self, server: InternalServer, security: Security, controller: Controller) -> None:
        self._server, self._security, self._controller = server, security, controller
        self._open: dict[Requests, None] = {}  # the oldest first

    async def keep_serving(self, port: socket.socket) -> None:
        ticks = Ticks()

        def accept() -> asyncio.Protocol:
            reader = TimedReader(ticks)
            return asyncio.StreamReaderProtocol(reader, lambda _, writer: self._serve(reader, writer))

        async with await asyncio.get_running_loop().create_server(accept, sock=port):
            await ticks.keep_ticking()

    async def _serve(self, reader: TimedReader, writer: asyncio.StreamWriter) -> None:
        if writer.get_extra_info("peername") is None:  # it has hung up already
            return writer.transport.abort()
        requests = Requests(self._server, writer.transport, self._security, self._controller)
        try:
            self._admit(requests)
            await _keep_reading(requests, reader, writer)
        except Refused as why:
            requests.refuse(why)
        except (OSError, asyncio.IncompleteReadError):  # a timeout too
            pass
        except Exception as error:  # asyncua raises all kinds. Their text may quote a password
            why_not = f"a message that is malformed or badly secured ({type(error).__name__})"
            requests.refuse(Refused(ua.StatusCodes.BadSecurityChecksFailed, why_not))
        finally:
            self._open.pop(requests, None)
            writer.transport.abort()  # `close` would wait for ever for one that does not read
            await requests.close()

    def _admit(self, new: Requests) -> None:
        """Connections that never sign in must not keep out one that would."""
        if len(self._open) >= self._controller.setup.connections:
            full = Refused(ua.StatusCodes.BadTcpServerTooBusy, "the limit of 'connections' is reached")
            if (stranger := next((each for each in self._open if not each.is_activated), None)) is None:
                raise full
            del self._open[stranger]
            stranger.refuse(full)
        self._open[new] = None


async def _keep_reading(requests: Requests, reader: TimedReader, writer: asyncio.StreamWriter) -> None:
    ends_s = time.monotonic() + limits.MAX_STRANGERS_S
    while not writer.is_closing():
        async with asyncio.timeout_at(ends_s):
            await writer.drain()  # one that takes no answers gets no more
            head = await reader.readexactly(_HEADER_BYTES)
            size = int.from_bytes(head[4:], "little")
            if not _HEADER_BYTES < size <= limits.MAX_CHUNK_BYTES:
                raise Refused(ua.StatusCodes.BadTcpMessageTooLarge, f"a chunk of {size} bytes")
            # asyncua would take the client's certificate from one chunk, and show us that of another.
            if head.startswith(b"OPN") and not head.startswith(b"OPNF"):
                raise Refused(ua.StatusCodes.BadSecurityChecksFailed, "a channel must be opened in one chunk")
            chunk = Buffer(head + await reader.readexactly(size - _HEADER_BYTES))
        if requests.session:
            requests.session.arrived_s = reader.arrived_s
        if not await requests.process(header_from_binary(chunk), chunk):
            return
        if requests.is_activated:
            ends_s = time.monotonic() + requests.timeout_s
        await asyncio.sleep(0)  # clients take turns
