"""The couplers and their converter, worked through a map's points. Every other output stays safe."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from statistics import fmean

from wayside.files.values import Value
from wayside.runtime.field import Field
from wayside.site.bindings import WiredDevice
from wayside.site.driver import InputValue
from wayside.site.load import wire_alone
from wayside.site.model import IoMap

INPUTS, OUTPUTS = ("SAMPLE", "SELECTION", "COUNT"), ("COUPLER", "READ", "CHECK")
OFF, READ, CHECK = range(3)
READS = 4  # for each reading
LISTEN_S = 1.2  # longer than a running controller leaves the converter idle
TIMEOUT_S = 5.0
PAUSE_S = 0.001


class CalibrationError(Exception):
    """An error that ends a calibration. Its text is one line."""


class BadReading(CalibrationError):
    """A reading that may be better at the next try."""


def interface_of(io_map: IoMap) -> WiredDevice:
    """The device that has the converter's points. Raises CalibrationError."""
    for wired in wire_alone(io_map).values():
        inputs, outputs = ({each.name.upper() for each in side} for side in (wired.inputs, wired.outputs))
        if inputs >= set(INPUTS) and outputs >= set(OUTPUTS):
            return wired
    raise CalibrationError(
        f"no device of the map has the inputs {', '.join(INPUTS)} and the outputs {', '.join(OUTPUTS)}"
    )


class Couplers:
    """Selects each coupler in turn and reads its resistance through the converter."""

    def __init__(self, wired: WiredDevice) -> None:
        self._wired, self._name = wired, wired.device.name
        self._field = Field({self._name: wired}, self)
        self._inputs: dict[str, Value] = {}  # the valid ones of the last read
        self._cause = ""

    @classmethod
    @asynccontextmanager
    async def opened(cls, wired: WiredDevice) -> AsyncIterator["Couplers"]:
        """Writes nothing unless the converter is idle, and writes the safe outputs however it ends."""
        listener = cls(WiredDevice(wired.device, wired.inputs, ()))
        try:
            await listener._listen()
        finally:
            listener._field.close()
        couplers = cls(wired)
        try:
            yield couplers
        finally:
            if await couplers._field.stop(TIMEOUT_S):
                raise CalibrationError(
                    f"{wired.device.name} did not take its safe outputs: see that both relays are off"
                )

    async def ohms(self, coupler: int) -> float:
        """The mean of some read samples, proved by a check sample."""
        read = fmean([await self._sample(coupler, READ) for _ in range(READS)])
        check = await self._sample(coupler, CHECK)
        count = next(each.point.resolution for each in self._wired.inputs if each.name.upper() == "SAMPLE")
        if read <= 0 or abs(read - 4 * check) > 0.05 * read + 8 * count:
            raise BadReading(
                f"coupler {coupler} gives read {read:.5f} and check {check:.5f}, which is not 4 to 1"
            )
        return read

    async def _sample(self, coupler: int, relay: int) -> float:
        await self._select(0, OFF)
        await self._select(coupler, relay)
        sample = float(self._inputs["SAMPLE"])
        await self._select(0, OFF)
        return sample

    async def _select(self, coupler: int, relay: int) -> None:
        """Until the converter has sampled it."""
        wanted = dict(zip(OUTPUTS, (coupler, relay == READ, relay == CHECK), strict=True))
        outputs = tuple(wanted.get(each.name.upper(), each.safe) for each in self._wired.outputs)
        clock, old_count = asyncio.get_running_loop().time, self._inputs.get("COUNT") if relay else None
        last_s = clock() + TIMEOUT_S + self._wired.device.timeout_us / 1e6
        while not (
            self._inputs.get("SELECTION") == 4 * coupler + relay and self._inputs["COUNT"] != old_count
        ):
            if clock() > last_s:
                what = f"coupler {coupler}" if relay else "both relays off"
                raise CalibrationError(
                    f"{self._name}: {self._cause or f'the converter does not report {what}'}"
                )
            self._field.begin_reads([self._name], round(clock() * 1e6))
            await self._field.reads_done(TIMEOUT_S)
            self._field.write(self._name, outputs)
            await asyncio.sleep(PAUSE_S)

    async def _listen(self) -> None:
        clock = asyncio.get_running_loop().time
        counts: set[tuple[Value, Value]] = set()
        last_s = clock() + LISTEN_S
        while clock() < last_s or not counts:
            self._field.begin_reads([self._name], round(clock() * 1e6), await_all=True)
            await self._field.reads_done(TIMEOUT_S + self._wired.device.timeout_us / 1e6)
            if not self._inputs:
                raise CalibrationError(
                    f"{self._name}: {self._cause or 'the converter gives no valid reading'}"
                )
            counts.add((self._inputs["COUNT"], self._inputs["SELECTION"]))
            if len(counts) > 1:
                raise CalibrationError(
                    "the converter is in use: stop the controller first. Nothing was written"
                )
            await asyncio.sleep(0.05)

    # What the link reports

    def read(self, name: str, values: Sequence[InputValue]) -> None:
        found = {
            each.name.upper(): each.accepted(value)
            for each, value in zip(self._wired.inputs, values, strict=True)
        }
        inputs = {name: value for name, value in found.items() if value is not None}
        self._inputs, self._cause = inputs if inputs.keys() >= set(INPUTS) else {}, ""

    def failed(self, name: str, cause: str) -> None:
        self._inputs, self._cause = {}, cause

    def succeeded(self, name: str, began_us: int) -> None:
        pass

    def mismatch(self, name: str, outputs: Sequence[str]) -> None:
        pass
