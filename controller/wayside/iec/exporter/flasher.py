"""FLASHER as a function block of two timers, since IEC 61131-3 has none."""

from wayside.iec.exporter.unit import Unit
from wayside.iec.statements import Call, Cell, Statement, Use, Write
from wayside.logic.operator_table import BOOL, DURATION
from wayside.logic.simplify import every, negation


def flasher() -> Unit:
    feed, lit = Cell("IN", BOOL, Use.INPUT), Cell("Q", BOOL, Use.OUTPUT)
    on, off = Cell("PT", DURATION, Use.INPUT), Cell("PT_OFF", DURATION, Use.INPUT)
    dark, again = Cell("DARK", BOOL, Use.LOCAL), Cell("AGAIN", BOOL, Use.LOCAL)
    first, second = (Cell(name, BOOL, Use.LOCAL, iec_type="TON") for name in ("ON_TIME", "OFF_TIME"))
    statements: list[Statement] = [
        Call(first, "TON", {"IN": every(feed.now, negation(again.now)), "PT": on.now}, {"Q": dark.now}),
        Call(second, "TON", {"IN": dark.now, "PT": off.now}, {"Q": again.now}),
        Write(lit.now, every(feed.now, negation(dark.now))),
    ]
    about = "While IN, Q is up for PT and down for PT_OFF."
    cells = [feed, on, off, lit, dark, again, first, second]
    return Unit("FLASHER", "functionBlock", about, cells, statements, original="FLASHER")
