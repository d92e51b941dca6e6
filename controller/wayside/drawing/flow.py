"""Power flow through a figure, from what its rung saw in one scan."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from wayside.drawing.figure import Element, Figure, Kind, Reading
from wayside.files.values import Type, Value, outline
from wayside.logic.expressions import Elapsed, Expression, Read
from wayside.logic.operators import evaluate
from wayside.logic.program import SIGNAL_ROLES, Program
from wayside.logic.steps import slots_written
from wayside.logic.syntax import room_to_recurse

Look = Callable[[Expression], Value]


class Scan(NamedTuple):
    """Every slot, as the scan found it and as it left it."""

    before: Sequence[Value]
    after: Sequence[Value]
    now_us: int
    dt_us: int


class Flow(NamedTuple):
    powered: list[bool]  # by element: power leaves it
    made: list[bool | None]  # a contact conducts, or a coil is up. None if it has no state or would fault
    readings: list[str]  # in the order of the figure's labels


class Tracer:
    def __init__(self, program: Program) -> None:
        # By slot, the last rung that still sees its old value.
        self._old_until: dict[int, int] = {program.first_scan: len(program.rungs)}
        for step in program.steps:
            for slot in (program.slots[index] for index in slots_written(step)):
                if slot.role in SIGNAL_ROLES:
                    self._old_until[slot.index] = step.rung
                elif slot.echoes is not None and slot.key.endswith(":last"):
                    self._old_until[slot.index] = len(program.rungs)

    def flow(self, rung: int, figure: Figure, scan: Scan) -> Flow:
        """`rung` is its index in the program."""
        seen, left = self._look(rung, scan), self._look(1 << 62, scan)
        powered: list[bool] = []
        with room_to_recurse():
            made = [_made(element, seen, scan) for element in figure.elements]
            readings = [
                _in_words(label.text, left if label.text.result else seen, scan)
                for label in figure.labels
                if isinstance(label.text, Reading)
            ]
        for element, conducts in zip(figure.elements, made, strict=True):
            fed = element.kind is Kind.RAIL or any(powered[source] for source in element.sources)
            powered.append(fed and (element.term is None or bool(conducts)))
        return Flow(powered, made, readings)

    def _look(self, rung: int, scan: Scan) -> Look:
        def look(term: Expression) -> Value:
            if isinstance(term, Read):
                return (scan.before if rung <= self._old_until.get(term.slot, -1) else scan.after)[term.slot]
            return _elapsed_us(term.clock, scan) or 0 if isinstance(term, Elapsed) else scan.dt_us

        return look


def _made(element: Element, look: Look, scan: Scan) -> bool | None:
    if element.term is None:
        return (
            bool(scan.after[element.slot]) if element.kind is Kind.COIL and element.slot is not None else None
        )
    try:
        return evaluate(element.term.expression, look) != element.term.negated
    except ArithmeticError:  # the scan never came to it
        return None


def _elapsed_us(clock: int, scan: Scan) -> int | None:
    started_us: Value | None = scan.after[clock]
    return None if started_us is None else max(0, scan.now_us - int(started_us))


def _in_words(reading: Reading, look: Look, scan: Scan) -> str:
    try:
        values = [shown(evaluate(term, look), term.type) for term in reading.terms]
    except ArithmeticError:
        return "?"
    if reading.clock is None:
        return f" {reading.sign} ".join(values)
    elapsed_us = _elapsed_us(reading.clock, scan)
    return "" if elapsed_us is None else f"{elapsed_us // 100_000 / 10:.1f} s of {values[0]}"


def shown(value: Value, type: Type) -> str:
    """A value for the eye."""
    if type is Type.BOOL:
        return "up" if value else "down"
    if type is Type.ARRAY:
        return outline(value).partition(" from ")[0]
    if type is Type.DURATION:
        return f"{value / 1e6:.3f}".rstrip("0").rstrip(".") + " s"
    return f"{value:.6g}" if type is Type.REAL else str(value)
