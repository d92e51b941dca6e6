"""A driver for devices that answer each line of JSON, over TCP, with a line of JSON.

{"read": ["temp"]}         ->  [21.5]      null for a channel that has no value
{"write": {"fan": true}}   ->  true
"""

import asyncio
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from wayside.plugin import (
    TEXT,
    Code,
    Device,
    InputPoint,
    InputValue,
    NamedPoints,
    OutputPoint,
    PollingDriver,
    Report,
    Value,
    WiredDevice,
    integer,
    key,
)

SHARED_CHANNEL = Code("EX001", "Two outputs have the same channel.", "Give each its own.")


@dataclass(frozen=True, kw_only=True)
class JsonDevice(Device):
    host: str = key(TEXT, "Its name or IP address.")
    port: int = key(integer(1, 65535), "Its TCP port.", default=7400)

    @property
    def link(self) -> str:
        return f"{self.host}:{self.port}"


@dataclass(frozen=True, kw_only=True)
class JsonInput(InputPoint):
    channel: str = key(TEXT, "The name under which the device gives it.")


@dataclass(frozen=True, kw_only=True)
class JsonOutput(OutputPoint):
    channel: str = key(TEXT, "The name under which the device takes it.")


class JsonLinesDriver(PollingDriver):
    DEVICE, INPUT, OUTPUT = JsonDevice, JsonInput, JsonOutput

    def __init__(self) -> None:
        self._streams: dict[str, tuple[asyncio.StreamReader, asyncio.StreamWriter]] = {}

    def check_map(
        self, devices: Sequence[Any], inputs: NamedPoints, outputs: NamedPoints, report: Report
    ) -> None:
        taken: dict[tuple[str, str], str] = {}
        for name, point in outputs:
            if (first := taken.setdefault((point.device, point.channel), name)) != name:
                report.add(SHARED_CHANNEL, point.at("channel"), f"{first} already has {point.channel}")

    async def read(self, wired: WiredDevice) -> Sequence[InputValue]:
        values = await self._ask(wired.device, {"read": [each.point.channel for each in wired.inputs]})
        if not isinstance(values, list) or len(values) != len(wired.inputs):
            raise OSError("the reply is not one value for each channel")
        return values  # wayside checks each one's type and limits

    async def write(self, wired: WiredDevice, values: Sequence[Value]) -> None:
        channels = [each.point.channel for each in wired.outputs]
        if await self._ask(wired.device, {"write": dict(zip(channels, values, strict=True))}) is not True:
            raise OSError("the write was refused")

    def close(self) -> None:
        for _, writer in self._streams.values():
            writer.transport.abort()

    async def _ask(self, device: Any, request: object) -> object:
        kept = self._streams.pop(device.name, None)
        reader, writer = kept or await asyncio.open_connection(device.host, device.port)
        try:
            writer.write(json.dumps(request).encode() + b"\n")
            if not (line := await reader.readline()):
                raise OSError("the device closed the connection")
            reply = json.loads(line)
        except BaseException:  # a timeout too: its late reply must not answer the next request
            writer.transport.abort()
            raise
        self._streams[device.name] = reader, writer
        return reply
