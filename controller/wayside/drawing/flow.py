"""Power flow through a figure, from what its rung saw in one scan."""

from collections.abc import Mapping
from typing import NamedTuple, assert_never

from wayside.drawing.figure import Figure, LiveText, Symbol, SymbolKind
from wayside.engine.state import Scan
from wayside.files.quantities import SECOND_US, readable_duration
from wayside.files.values import (
    LABEL,
    Value,
    format_value,
)
from wayside.logic.evaluation import Look, evaluate
from wayside.logic.expressions import Elapsed, Expression, Read, SinceLastScan
from wayside.logic.program import SIGNAL_ROLES, Program
from wayside.logic.sight import late_reads
from wayside.logic.steps import slots_written
from wayside.logic.syntax import room_to_recurse


class Flow(NamedTuple):
    """The state of a figure's elements and live texts in one scan."""

    powered: list[bool]  # by element: power leaves it
    made: list[bool | None]  # a contact conducts, or a coil is up. None if it has no state or would fault
    readings: list[str]  # in the order of the figure's labels


class FlowTracer:
    """Works out where power flows in a program's figures."""

    def __init__(self, program: Program, units: Mapping[str, str] | None = None) -> None:
        """`units` is by signal."""
        self._units = {
            slot.index: unit for name, unit in (units or {}).items() if (slot := program.signal(name))
        }
        self._late = late_reads(program) if program.settled else None  # by rung
        # In a single pass: by slot, the last rung that still sees its old value.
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
                _in_words(label.text, left if label.text.result else seen, scan, self._units)
                for label in figure.labels
                if isinstance(label.text, LiveText)
            ]
        for element, conducts in zip(figure.elements, made, strict=True):
            fed = element.kind is SymbolKind.RAIL or any(powered[source] for source in element.sources)
            powered.append(fed and (element.term is None or bool(conducts)))
        return Flow(powered, made, readings)

    def _is_old(self, rung: int, slot: int) -> bool:
        return (
            rung <= self._old_until.get(slot, -1) if self._late is None else slot in self._late.get(rung, ())
        )

    def _look(self, rung: int, scan: Scan) -> Look:
        def look(term: Read | Elapsed | SinceLastScan) -> Value:
            match term:
                case Read():
                    return (scan.before if self._is_old(rung, term.slot) else scan.after)[term.slot]
                case Elapsed():
                    return _elapsed_us(term.clock, scan) or 0
                case SinceLastScan():
                    return scan.dt_us
                case _:
                    assert_never(term)

        return look


def _made(element: Symbol, look: Look, scan: Scan) -> bool | None:
    if element.term is None:
        slot = element.slot if element.kind is SymbolKind.COIL else None
        return None if slot is None else bool(scan.after[slot])
    try:
        return evaluate(element.term.expression, look) != element.term.negated
    except ArithmeticError:  # the scan never came to it
        return None


def _elapsed_us(clock: int, scan: Scan) -> int | None:
    started_us: Value | None = scan.after[clock]
    return None if started_us is None else max(0, scan.now_us - int(started_us))


def _in_words(reading: LiveText, look: Look, scan: Scan, units: Mapping[int, str]) -> str:
    def written(term: Expression) -> str:
        unit = units.get(term.slot, "") if isinstance(term, Read) else ""
        return format_value(evaluate(term, look), term.type, LABEL, unit)

    try:
        values = list(map(written, reading.terms))
    except ArithmeticError:
        return "?"
    if reading.clock is None:
        return f" {reading.sign} ".join(values)
    elapsed_us = _elapsed_us(reading.clock, scan)
    return "" if elapsed_us is None else f"{_counting(elapsed_us)} of {values[0]}"


def _counting(elapsed_us: int) -> str:
    """The tenths are always there, so that the text stands still."""
    return (
        f"{elapsed_us // 100_000 / 10:.1f}s" if elapsed_us < 60 * SECOND_US else readable_duration(elapsed_us)
    )
