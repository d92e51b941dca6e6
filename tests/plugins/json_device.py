"""A device that speaks the example driver's protocol, on a real socket."""

import asyncio
import json

from tests.bench import free_port


class JsonDevice:
    def __init__(self):
        self.port, self.channels, self.writes, self.silent = free_port(), {}, 0, False
        self._writers = []

    async def plug(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", self.port)

    def unplug(self):
        self._server.close()
        for writer in self._writers:
            writer.transport.abort()

    async def _serve(self, reader, writer):
        self._writers.append(writer)
        try:
            while line := await reader.readline():
                request = json.loads(line)
                self.channels |= request.get("write", {})
                self.writes += "write" in request
                reply = [self.channels.get(name) for name in request["read"]] if "read" in request else True
                if not self.silent:
                    writer.write(json.dumps(reply).encode() + b"\n")
        except ConnectionError:
            pass
