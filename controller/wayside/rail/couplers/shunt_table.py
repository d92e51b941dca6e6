"""A coupler's calibration: what it reads with empty track, and with a test shunt at each mark."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from wayside.blocks.curve import Curve, TableCell, cells
from wayside.plugin import BadRow, Table

FORMAT = 1
COLUMNS = ("coupler", "distance_m", "ohms")
EMPTY = "empty"  # in place of a distance
PITCH_M = 30
_MEASURE_AGAIN = "Correct the row, or measure that coupler again with 'wayside calibrate --update'."


class ShuntMark(NamedTuple):
    """One measurement with a test shunt."""

    distance_m: float  # negative on the side toward which distances fall
    ohms: float
    cell: TableCell


class CouplerCalibration(NamedTuple):
    """One coupler's resistance with empty track, and its distance curves."""

    empty_ohm: float
    low: Curve  # from ohms to metres, on each side
    high: Curve


def check_format(table: Table) -> None:
    """A table typed by hand may leave the column out."""
    if "format" in map(str.casefold, table.columns):
        for (version,) in cells(table, "format"):
            if version.text and version.number() != FORMAT:
                advice = "A later format needs a later release."
                raise BadRow(version.place, f"this release reads format {FORMAT} only", advice)


def coupler_of(cell: TableCell) -> int:
    number = cell.number()
    if number < 1 or number != int(number):
        raise BadRow(cell.place, f"a coupler's number is whole and 1 or more, not {cell.text}")
    return int(number)


@lru_cache(maxsize=256)  # a simulation starts the same controller again and again
def calibration_of(table: Table, coupler: int, reach_m: float) -> CouplerCalibration | None:
    """None if the table has no row for it. The rows may stand in any order. Raises BadRow."""
    if not table.columns:
        return None
    check_format(table)
    marks: dict[float | str, ShuntMark] = {}
    for number, distance, ohms in cells(table, *COLUMNS):
        if coupler_of(number) == coupler:
            at_m = None if distance.text.casefold() == EMPTY else distance.number()
            if earlier := marks.get(EMPTY if at_m is None else at_m):
                message = f"coupler {coupler} already has {distance.text} on row {earlier.cell.place.line}"
                raise BadRow(distance.place, message, "Remove one of the two rows.")
            if at_m is not None and abs(at_m) >= reach_m:
                raise BadRow(distance.place, f"{distance.text} m is not within the reach, {reach_m:g} m")
            marks[EMPTY if at_m is None else at_m] = ShuntMark(at_m or 0.0, ohms.number(), ohms)
    if not marks:
        return None
    for needed in (EMPTY, 0):
        if needed not in marks:
            message = f"coupler {coupler} has no row whose distance_m is {needed}"
            raise BadRow(next(iter(marks.values())).cell.place, message, _MEASURE_AGAIN)
    if marks[0].ohms < 0:
        raise BadRow(marks[0].cell.place, "a resistance cannot be negative")
    empty = marks.pop(EMPTY)
    low, high = (
        _approach(coupler, [*marks.values(), empty._replace(distance_m=side * reach_m)], side)
        for side in (-1, 1)
    )
    return CouplerCalibration(empty.ohms, low, high)


def _approach(coupler: int, marks: list[ShuntMark], side: int) -> Curve:
    """Empty track stands for a shunt at the end of the reach."""
    outward = sorted((each for each in marks if each.distance_m * side >= 0), key=lambda m: abs(m.distance_m))
    for near, far in pairwise(outward):
        if abs(far.distance_m - near.distance_m) > PITCH_M + 0.5:
            message = f"coupler {coupler} has a gap from {near.distance_m:g} m to {far.distance_m:g} m"
            raise BadRow(near.cell.place, f"{message}; marks are {PITCH_M} m apart at most", _MEASURE_AGAIN)
    for index, (near, far) in enumerate(pairwise(outward)):
        if far.ohms <= near.ohms:
            # If the farther one fits with the mark before, it is the nearer that stands out.
            odd, other = (near, far) if index and far.ohms > outward[index - 1].ohms else (far, near)
            message = (
                f"coupler {coupler} is out of order: ohms must rise with distance, "
                f"and {odd.cell.text} does not fit {other.cell.text} on row {other.cell.place.line}"
            )
            raise BadRow(odd.cell.place, message, _MEASURE_AGAIN)
    return Curve(tuple(each.ohms for each in outward), tuple(abs(each.distance_m) for each in outward))
