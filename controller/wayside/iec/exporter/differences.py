"""Warns of each way in which another PLC may run the export otherwise than wayside runs the ladder."""

from collections.abc import Iterator

from wayside.files.diagnostics import Place, Report
from wayside.files.names import name_list
from wayside.iec import codes
from wayside.iec.exporter.literals import known
from wayside.iec.exporter.signals import PlcSignals
from wayside.iec.statements import (
    Assignment,
    BlockCall,
    Statement,
    Variable,
    children,
    expressions,
)
from wayside.logic.expressions import Chain, Expression
from wayside.logic.operator_table import DURATION, INT, REAL

_MAX_NAMED = 8
_TIMES_US = range(0, 2**31 * 1000, 1000)


def warn(
    signals: PlcSignals,
    variables: list[Variable],
    statements: list[Statement],
    period_us: int,
    report: Report,
) -> None:
    program, here = signals.program, Place(signals.program.file)
    validities = set(signals.validities.values())
    if program.inputs:
        asked = ", ".join(variable.original for variable in variables if variable in validities)
        message = "inputs are taken as valid" + f", so these are TRUE: {asked}" * bool(asked)
        advice = "" if asked else "Have the other PLC give each input its safe value when its link is lost."
        report.add(codes.TAKEN_AS_VALID, here, message, advice)
    for kind, claims in (("invariants", program.invariants), ("assumptions", program.assumptions)):
        if claims:
            message = f"the {kind} are left out, and the other PLC does not watch them"
            report.add(codes.LEFT_BEHIND, here, message)
    if setpoints := [each.name for each in program.setpoints if each.is_declared]:
        message = f"these setpoints become plain inputs: {name_list(setpoints, _MAX_NAMED)}"
        report.add(codes.LEFT_BEHIND, here, message, "Retain and limit them in the other PLC.")
    for source in program.status:
        message = f"{source.name} becomes an input"
        report.add(codes.LEFT_BEHIND, source.place, message, "Drive it in the other PLC.")
    for variable in (
        each for each in variables if each.retain and each.iec_type in ("TON", "TOF", "TP", "FLASHER")
    ):
        message = f"{variable.name} times afresh after a restart, where a PLC also retains when it began"
        report.add(codes.LEFT_BEHIND, here, message, "Test a restart in the other PLC.")
    if any(variable.type is INT and not variable.iec_type for variable in variables):
        message = "an int becomes a LINT, which wraps round where wayside would fault"
        report.add(codes.ARITHMETIC, here, message)
    if any(variable.type is REAL for variable in variables):
        message = "a real becomes an LREAL, which goes on as infinity where wayside would fault"
        report.add(
            codes.ARITHMETIC,
            here,
            message,
            "Check that the PLC's LREAL has 64 bits, and keep inputs in range.",
        )
    exported = {variable.original for variable in variables}
    for names, what in (
        (
            signals.may_fault,
            "a division by zero or a function out of its range is no fault, and gives some value",
        ),
        (
            signals.on_error,
            "on_error is used for a division by zero or a function out of its range, but not for an overflow",
        ),
    ):
        if found := sorted(name for name in names if name in exported):
            more = f" and {len(found) - _MAX_NAMED} more" * (len(found) > _MAX_NAMED)
            report.add(codes.ARITHMETIC, here, f"{what}: in {', '.join(found[:_MAX_NAMED])}{more}")
    for each in statements:
        owner = each.target.variable if isinstance(each, Assignment) else each.instance
        for difference in _differences(expressions(each)):
            report.add(codes.ARITHMETIC, here, f"{owner.name}: {difference}")
        if isinstance(each, BlockCall) and each.type == "FLASHER":
            on, off = known(each.inputs["PT"]), known(each.inputs["PT_OFF"])
            if on is None or off is None or on + off < period_us:
                message = (
                    f"{owner.name} falls out of step if its times change, or a scan is longer than its period"
                )
                report.add(codes.LEFT_BEHIND, here, message, "Check the flash rate in the other PLC.")


def _differences(pending: list[Expression]) -> Iterator[str]:
    while pending:
        term = pending.pop()
        pending += children(term)
        if isinstance(term, Chain) and term.type is DURATION and term.links[0].sign == "-":
            yield "a duration may be negative, where a PLC's TIME may wrap round"
        elif isinstance(term, Chain) and term.type is DURATION and term.links[0].sign in "*/":
            yield "a PLC may drop parts of a millisecond, and OpenPLC overflows if fractions come to over 2 s"
        elif term.type is DURATION and not children(term) and int(known(term) or 0) not in _TIMES_US:
            yield "a PLC's TIME may hold only whole milliseconds, from 0 to 24 days"
