"""FLASHER as a function block of two timers, since IEC 61131-3 has none."""

from wayside.iec.exporter.pou import ExportedPou
from wayside.iec.statements import Assignment, BlockCall, Statement, Use, Variable
from wayside.logic.operator_table import BOOL, DURATION
from wayside.logic.simplify import every, negation


def flasher() -> ExportedPou:
    feed, lit = Variable("IN", BOOL, Use.INPUT), Variable("Q", BOOL, Use.OUTPUT)
    on, off = Variable("PT", DURATION, Use.INPUT), Variable("PT_OFF", DURATION, Use.INPUT)
    dark, again = Variable("DARK", BOOL, Use.LOCAL), Variable("AGAIN", BOOL, Use.LOCAL)
    first, second = (Variable(name, BOOL, Use.LOCAL, iec_type="TON") for name in ("ON_TIME", "OFF_TIME"))
    statements: list[Statement] = [
        BlockCall(first, "TON", {"IN": every(feed.now, negation(again.now)), "PT": on.now}, {"Q": dark.now}),
        BlockCall(second, "TON", {"IN": dark.now, "PT": off.now}, {"Q": again.now}),
        Assignment(lit.now, every(feed.now, negation(dark.now))),
    ]
    about = "While IN, Q is up for PT and down for PT_OFF."
    variables = [feed, on, off, lit, dark, again, first, second]
    return ExportedPou("FLASHER", "functionBlock", about, variables, statements, original="FLASHER")
