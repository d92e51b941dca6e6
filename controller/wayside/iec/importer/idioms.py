"""Restores valid(), edges and delays from the rungs that export wrote for them, if those are unchanged."""

from collections import Counter

from wayside.iec.statements import (
    Assignment,
    BlockCall,
    Ref,
    Statement,
    Use,
    Variable,
    reads,
    refs,
    result_of,
)
from wayside.logic.operator_table import BOOL
from wayside.logic.simplify import every, negation

DELAYS = {"TON": "pickup", "TOF": "release"}


def is_validity(variable: Variable) -> bool:
    """It stands in for valid(), and nobody has wired it or driven it since."""
    untouched = variable.initial is True and not (variable.writes or variable.address)
    return untouched and variable.use is Use.LOCAL and variable.original.startswith("valid(")


def validity_name(variable: Variable) -> str:
    return f"valid({variable.original or variable.name})"


def restore_edges(statements: list[Statement]) -> None:
    """rose() and fell() of an input."""
    writes = [each for each in statements if isinstance(each, Assignment)]
    writes = [each for each in writes if each.target.variable.writes == 1]
    lasts = {  # for each variable that is copied, the read of the last scan's copy
        each.value: each.target.variable.at(0)
        for each in writes
        if isinstance(each.value, Ref) and each.target.variable.starts_at_zero
    }
    validities = {ref.variable.original: ref for ref in lasts if is_validity(ref.variable)}
    inputs = {ref for ref in lasts if ref.variable.use is Use.INPUT and not ref.variable.writes}
    for write in writes if validities else ():
        for now in refs(write.value):
            if now not in inputs or (valid := validities.get(validity_name(now.variable))) is None:
                continue
            for word, high, low in (("rose", now, lasts[now]), ("fell", lasts[now], now)):
                if write.value == every(high, negation(low), valid, lasts[valid]):
                    write.value, write.notes = result_of(word, BOOL, now), []
                    _mark_temporary(write.target.variable, lasts[now].variable, lasts[valid].variable)


def _mark_temporary(*variables: Variable) -> None:
    for variable in variables:
        variable.use = Use.TEMPORARY if variable.use is Use.LOCAL else variable.use


def with_slow_coils(statements: list[Statement]) -> list[Statement]:
    """A timer called X_pickup or X_release that only feeds the next coil becomes that coil's delay."""
    readers = Counter(ref.variable for statement in statements for ref in reads(statement))
    kept: list[Statement] = []
    for each in statements:
        call = kept[-1] if kept else None
        if isinstance(each, Assignment) and isinstance(call, BlockCall) and (word := DELAYS.get(call.type)):
            coil, timer = each.target.variable, call.instance
            uses = sum(readers[ref.variable] for ref in call.outputs.values())
            alone = uses == 1 and each.value == call.outputs["Q"]
            plain = coil.writes == 1 and coil.use is not Use.INPUT
            starts_down = coil.starts_at_zero and not timer.retain
            if alone and plain and starts_down and timer.name.endswith(f"_{word}"):
                delayed = result_of(word, BOOL, *call.inputs.values())
                kept[-1] = Assignment(each.target, delayed, call.notes + each.notes)
                continue
        kept.append(each)
    return kept
