"""LOOKUP: a table's y for any x, along straight lines between its rows."""

from collections.abc import Callable
from typing import NamedTuple, cast

from wayside.blocks.curve import Curve, cells
from wayside.plugin import TABLE, BadRow, PythonBlock, Settings, Table


class _Inputs(NamedTuple):
    X: float


class _Outputs(NamedTuple):
    Y: float
    WITHIN: bool


class _State(NamedTuple):
    pass


def _curve(table: Table) -> Curve:
    if len(table.rows) < 2:
        raise ValueError("TABLE needs a CSV file with columns x and y, and two rows or more")
    points: dict[float, tuple[float, int]] = {}
    for x, y in cells(table, "x", "y"):
        if earlier := points.get(x.number()):
            raise BadRow(x.place, f"x is already {x.text} on row {earlier[1]}", "Remove one of the two rows.")
        points[x.number()] = y.number(), x.place.line
    xs = tuple(sorted(points))
    return Curve(xs, tuple(points[x][0] for x in xs))


def _build(settings: Settings) -> Callable[[_Inputs, _State, int], tuple[_Outputs, _State]]:
    curve = _curve(cast(Table, settings["TABLE"]))

    def step(inputs: _Inputs, state: _State, now_us: int) -> tuple[_Outputs, _State]:
        return _Outputs(curve.at(inputs.X)[0], curve.xs[0] <= inputs.X <= curve.xs[-1]), state

    return step


BLOCK = PythonBlock(
    version=1, inputs=_Inputs, outputs=_Outputs, state=_State, parameters={"TABLE": TABLE}, build=_build
)
