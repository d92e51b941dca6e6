"""Finds what export had to spell out, and says it in a word again if it still means just that."""

from collections import Counter

from wayside.iec.statements import Call, Cell, Ref, Statement, Use, Write, reads, refs, result_of
from wayside.logic.expressions import Expression
from wayside.logic.operator_table import BOOL
from wayside.logic.simplify import every, negation

DELAYS = {"TON": "pickup", "TOF": "release"}


def is_validity(cell: Cell) -> bool:
    """It stands in for valid(), and nobody has wired it or driven it since."""
    untouched = cell.use is Use.LOCAL and cell.initial is True and not (cell.writes or cell.address)
    return untouched and cell.original.startswith("valid(")


def restore_edges(statements: list[Statement]) -> None:
    """rose() and fell() of an input."""
    writes = [each for each in statements if isinstance(each, Write) and each.target.cell.writes == 1]
    lasts: dict[Expression, Ref] = {
        each.value: each.target.cell.at(0)
        for each in writes
        if isinstance(each.value, Ref) and not (each.target.cell.initial or each.target.cell.retain)
    }
    validities = {ref.cell.original: ref for ref in lasts if isinstance(ref, Ref) and is_validity(ref.cell)}
    for write in writes if validities else ():
        for now in (ref for ref in refs(write.value) if ref.cell.use is Use.INPUT and not ref.cell.writes):
            valid = validities.get(f"valid({now.cell.original or now.cell.name})")
            if valid is None or now not in lasts:
                continue
            for word, high, low in (("rose", now, lasts[now]), ("fell", lasts[now], now)):
                if write.value == every(high, negation(low), valid, lasts[valid]):
                    write.value, write.notes = result_of(word, BOOL, now), []
                    _mark_temporary(write.target.cell, lasts[now].cell, lasts[valid].cell)


def _mark_temporary(*cells: Cell) -> None:
    for cell in cells:
        cell.use = Use.PASSING if cell.use is Use.LOCAL else cell.use


def with_slow_coils(statements: list[Statement]) -> list[Statement]:
    """A timer called X_pickup or X_release that only feeds the next coil becomes that coil's delay."""
    readers = Counter(ref.cell for statement in statements for ref in reads(statement))
    kept: list[Statement] = []
    for each in statements:
        call = kept[-1] if kept else None
        if isinstance(each, Write) and isinstance(call, Call) and (word := DELAYS.get(call.type)):
            coil, timer = each.target.cell, call.instance
            uses = sum(readers[ref.cell] for ref in call.outputs.values())
            alone = uses == 1 and each.value == call.outputs["Q"]
            plain = coil.writes == 1 and coil.use is not Use.INPUT
            starts_down = not (coil.initial or coil.retain or timer.retain)
            if alone and plain and starts_down and timer.name.endswith(f"_{word}"):
                delayed = result_of(word, BOOL, *call.inputs.values())
                kept[-1] = Write(each.target, delayed, call.notes + each.notes)
                continue
        kept.append(each)
    return kept
