"""Keeps claims files from a false proof about a latched alarm that can be acknowledged alone."""

from wayside.files.diagnostics import Report
from wayside.language import codes
from wayside.logic.dependencies import cone, feeds
from wayside.logic.program import Program
from wayside.logic.status import ACKNOWLEDGE


def check_claims(program: Program, report: Report) -> None:
    """A proof knows only SYS.ACKNOWLEDGE. That is as good if the claim sees it through that alarm alone."""
    lone = {each.slot: each.name for each in program.alarms if each.drops_alone}
    if not lone:
        return
    line = next(each.slot for each in program.status if each.name == ACKNOWLEDGE.name)
    fed_by = feeds(program.steps)
    assumed = [each.slot for each in program.assumptions]
    for claim in (*program.invariants, *program.assumptions):
        seen = cone(fed_by, [claim.slot, *assumed])
        if (alarms := sorted(seen & lone.keys())) and any(
            line in fed_by.get(slot, ()) for slot in seen - {alarms[0]}
        ):
            message = f"{claim.name} cannot be proven here: {lone[alarms[0]]} can be acknowledged alone"
            report.add(codes.LONE_LATCH, claim.place, message)
