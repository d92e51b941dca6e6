"""Columns of numbers from a user's table, and straight lines between their points."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from wayside.plugin import BadRow, Place, Table, real

_REAL = real()


class TableCell(NamedTuple):
    """One cell of a user's table, with its place for an error."""

    text: str
    column: str
    place: Place

    def number(self) -> float:
        try:
            return _REAL.parse(self.text)
        except ValueError as error:
            cause = str(error) if self.text else "the cell is empty"
            raise BadRow(self.place, f"{self.column}: {cause}") from None


def cells(table: Table, *names: str) -> Iterator[tuple[TableCell, ...]]:
    """Those columns of each row. Any others are the user's own."""
    columns = [each.casefold() for each in table.columns]
    for name in names:
        if name not in columns:
            advice = f"Name these columns in its first row: {', '.join(names)}."
            raise BadRow(Place(table.file), f"the table has no column {name}", advice)
    indexes = [columns.index(name) for name in names]
    for line, row in zip(table.lines, table.rows, strict=True):
        yield tuple(TableCell(row[at], columns[at], Place(table.file, line, at + 1)) for at in indexes)


class Curve(NamedTuple):
    """A piecewise linear function."""

    xs: tuple[float, ...]  # rising; two at least
    ys: tuple[float, ...]

    def at(self, x: float) -> tuple[float, float]:
        """The value, which stays level past either end, and the slope of the nearest piece."""
        xs, ys = self
        high = min(max(bisect_right(xs, x), 1), len(xs) - 1)
        slope = (ys[high] - ys[high - 1]) / (xs[high] - xs[high - 1])
        if x >= xs[-1]:
            return ys[-1], slope
        return ys[high - 1] + slope * max(x - xs[high - 1], 0.0), slope
