"""Who carries the test shunt for `wayside calibrate`: a person at the terminal, or the simulated plant."""

import asyncio
import os
import signal
import threading
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, suppress
from itertools import repeat
from pathlib import Path
from typing import Any

from wayside.files.diagnostics import InputError, Refused, Report
from wayside.rail.calibration.couplers import CalibrationError
from wayside.runtime.shutdown import run_until_stopped
from wayside.site.load import wire_alone
from wayside.site.loopback import on_loopback
from wayside.site.model import IoMap
from wayside_sim.plant.equipment.coupler import Coupler
from wayside_sim.plant.layout import read_layout
from wayside_sim.plant.rack import Rack, check_wiring
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.serve import PlantServer

PLANT_SPEED = 100.0  # so that the converter settles at once


class Maintainer:
    """A Walker who is prompted at the terminal."""

    async def place(self, coupler: int, distance_m: int | None) -> None:
        shunt = "empty track, with no shunt" if distance_m is None else f"the shunt at {distance_m:+} m"
        print(f"Coupler {coupler}: {shunt}. Press Enter. ", end="", flush=True)
        loop = asyncio.get_running_loop()
        pressed: asyncio.Future[bool] = loop.create_future()

        def wait() -> None:
            answer = _enter_pressed()
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(lambda: None if pressed.done() else pressed.set_result(answer))

        # An executor's thread would keep the program from ending until a key came.
        threading.Thread(target=wait, daemon=True).start()
        if not await pressed:
            raise CalibrationError("the input has ended")

    def tell(self, text: str) -> None:
        print(text, flush=True)


def _enter_pressed() -> bool:
    with suppress(OSError):
        while key := os.read(0, 1):
            if key == b"\n":
                return True
    return False


class SimulatedWalker:
    """A Walker that moves the shunt in the simulated plant."""

    def __init__(self, layout_path: Path, io_map: IoMap) -> None:
        report = Report()
        try:
            layout = read_layout(layout_path, report)
        except Refused:
            raise InputError(report.diagnostics) from None
        check_wiring(layout, io_map, report)
        report.raise_errors()
        self._io_map, self._plant = io_map, Plant(layout)
        self.couplers = {each.plan.number: each for each in self._plant.parts(Coupler)}

    @asynccontextmanager
    async def serving(self) -> AsyncIterator[IoMap]:
        """Gives the map with the plant's own loopback ports in place of every address."""
        server = PlantServer(self._plant, Rack(wire_alone(self._io_map), self._plant), PLANT_SPEED)
        try:
            ports = await server.listen(repeat(0))
            server.start_clock()
            yield on_loopback(self._io_map, [*ports, 0])
        finally:
            server.close()

    async def place(self, coupler: int, distance_m: int | None) -> None:
        for each in self.couplers.values():
            self._plant.repair(each, "shunt")
        if distance_m is not None:
            self._plant.fail(self.couplers[coupler], "shunt", distance_m)

    def tell(self, text: str) -> None:
        pass


def run_to_the_end(work: Callable[[], Coroutine[Any, Any, None]]) -> None:
    """A signal cancels it only once, so its clean-up is never cut short. That raises CalibrationError."""

    async def finish() -> bool:
        await work()
        return True

    if not run_until_stopped(finish(), signal.SIGHUP, signal.SIGQUIT):
        raise CalibrationError("stopped")
