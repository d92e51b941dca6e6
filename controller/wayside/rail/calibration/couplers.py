"""The couplers and their converter, worked through a map's points. Every other output stays safe."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from statistics import fmean

from wayside.files.values import Value
from wayside.modbus.client.wire import Blocks, Field
from wayside.modbus.plan import DevicePlan, plan_alone
from wayside.site.model import IoMap

INPUTS, OUTPUTS = ("SAMPLE", "SELECTION", "COUNT"), ("COUPLER", "READ", "CHECK")
OFF, READ, CHECK = range(3)
READS = 4  # for each reading
LISTEN_S = 1.2  # longer than a running controller leaves the converter idle
PATIENCE_S = 5.0
PAUSE_S = 0.001


class Trouble(Exception):
    """What ends a calibration, in one line."""


class BadReading(Trouble):
    """What may go better at the next try."""


def interface_of(io_map: IoMap) -> DevicePlan:
    """The device that has the converter's points. Raises Trouble."""
    for plan in plan_alone(io_map).values():
        inputs, outputs = ({each.name.upper() for each in side} for side in (plan.inputs, plan.outputs))
        if inputs >= set(INPUTS) and outputs >= set(OUTPUTS):
            return plan
    raise Trouble(
        f"no device of the map has the inputs {', '.join(INPUTS)} and the outputs {', '.join(OUTPUTS)}"
    )


class Couplers:
    def __init__(self, plan: DevicePlan) -> None:
        self._plan, self._name = plan, plan.device.name
        self._field = Field({self._name: plan}, self)
        self._inputs: dict[str, Value] = {}  # the valid ones of the last read
        self._cause = ""

    @classmethod
    @asynccontextmanager
    async def opened(cls, plan: DevicePlan) -> AsyncIterator["Couplers"]:
        """Writes nothing unless the converter is idle, and writes the safe outputs however it ends."""
        listener = cls(DevicePlan(plan.device, plan.inputs, ()))
        try:
            await listener._listen()
        finally:
            listener._field.close()
        couplers = cls(plan)
        try:
            yield couplers
        finally:
            if await couplers._field.stop(PATIENCE_S):
                raise Trouble(
                    f"{plan.device.name} did not take its safe outputs: see that both relays are off"
                )

    async def ohms(self, coupler: int) -> float:
        """The mean of some read samples, proved by a check sample."""
        read = fmean([await self._sample(coupler, READ) for _ in range(READS)])
        check = await self._sample(coupler, CHECK)
        count = next(abs(each.point.scale) for each in self._plan.inputs if each.name.upper() == "SAMPLE")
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
        image = self._plan.encode([wanted.get(each.name.upper(), each.safe) for each in self._plan.outputs])[
            0
        ]
        clock, old_count = asyncio.get_running_loop().time, self._inputs.get("COUNT") if relay else None
        last_s = clock() + PATIENCE_S + self._plan.device.timeout_us / 1e6
        while not (
            self._inputs.get("SELECTION") == 4 * coupler + relay and self._inputs["COUNT"] != old_count
        ):
            if clock() > last_s:
                what = f"coupler {coupler}" if relay else "both relays off"
                raise Trouble(f"{self._name}: {self._cause or f'the converter does not report {what}'}")
            self._field.begin_reads([self._name], round(clock() * 1e6))
            await self._field.reads_done(PATIENCE_S)
            self._field.write(self._name, image)
            await asyncio.sleep(PAUSE_S)

    async def _listen(self) -> None:
        clock = asyncio.get_running_loop().time
        counts: set[tuple[Value, Value]] = set()
        last_s = clock() + LISTEN_S
        while clock() < last_s or not counts:
            self._field.begin_reads([self._name], round(clock() * 1e6))
            await self._field.all_reads_done(None)
            if not self._inputs:
                raise Trouble(f"{self._name}: {self._cause or 'the converter gives no valid reading'}")
            counts.add((self._inputs["COUNT"], self._inputs["SELECTION"]))
            if len(counts) > 1:
                raise Trouble("the converter is in use: stop the controller first. Nothing was written")
            await asyncio.sleep(0.05)

    # What the link reports

    def read(self, name: str, blocks: Blocks) -> None:
        found = zip(self._plan.inputs, *self._plan.decode(blocks), strict=True)
        inputs = {each.name.upper(): value for each, value, valid in found if valid}
        self._inputs, self._cause = inputs if inputs.keys() >= set(INPUTS) else {}, ""

    def round_failed(self, name: str, cause: str) -> None:
        self._inputs, self._cause = {}, cause

    def round_good(self, name: str, began_us: int) -> None:
        pass

    def mismatch(self, name: str, outputs: tuple[str, ...]) -> None:
        pass
