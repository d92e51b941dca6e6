"""The walk along each approach with a test shunt."""

from math import ceil
from typing import Protocol

from wayside.rail.calibration.couplers import BadReading, Couplers
from wayside.rail.calibration.table import Readings
from wayside.rail.couplers.shunt_table import PITCH_M

TRIES = 5


class Walker(Protocol):
    """Whoever carries the shunt."""

    async def place(self, coupler: int, distance_m: int | None) -> None:
        """Returns once the only shunt is there. None is empty track."""

    def tell(self, text: str) -> None: ...


def marks_m(reach_m: float) -> list[int | None]:
    outward = range(PITCH_M, ceil(reach_m), PITCH_M)
    return [None, 0, *outward, *(-each for each in outward)]


async def walk(couplers: Couplers, walker: Walker, coupler: int, reach_m: float, readings: Readings) -> None:
    """Takes the marks that `readings` lacks. One that does not fit is asked for again at once."""
    for mark_m in marks_m(reach_m):
        for tries_left in reversed(range(TRIES)):
            if (coupler, mark_m) in readings.ohms:
                break
            await walker.place(coupler, mark_m)
            try:
                ohms = round(await couplers.ohms(coupler), 6)
                _check_order(coupler, mark_m, ohms, readings)
            except BadReading as error:
                if not tries_left:
                    raise
                walker.tell(f"{error}. Once more:")
            else:
                readings.add(coupler, mark_m, ohms)
                walker.tell(f"{ohms:.5f} ohm")


def _check_order(coupler: int, mark_m: int | None, ohms: float, readings: Readings) -> None:
    if mark_m is not None:
        nearer_m = mark_m - PITCH_M if mark_m > 0 else mark_m + PITCH_M
        minimum, maximum = readings.ohms[coupler, nearer_m] if mark_m else 0.0, readings.ohms[coupler, None]
        if not minimum < ohms < maximum:
            raise BadReading(
                f"coupler {coupler} reads {ohms:.5f} ohm at {mark_m} m, which is not between "
                f"the mark before, {minimum:.5f}, and empty track, {maximum:.5f}"
            )
