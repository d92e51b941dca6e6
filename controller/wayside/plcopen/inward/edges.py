"""Finds rose() and fell() of an input where export has spelled them out, if they still mean just that."""

from wayside.plcopen.terms import BOOL, Cell, Ref, Statement, Term, Use, Write, applied, every, negation, refs


def restore_edges(statements: list[Statement]) -> None:
    writes = [each for each in statements if isinstance(each, Write) and each.target.cell.writes == 1]
    lasts: dict[Term, Ref] = {
        each.value: each.target._replace(writes=0)
        for each in writes
        if isinstance(each.value, Ref) and not (each.target.cell.initial or each.target.cell.retain)
    }
    validities = {
        ref.cell.original: ref
        for ref in lasts
        if isinstance(ref, Ref) and ref.cell.initial is True and not ref.cell.writes
    }
    for write in writes if validities else ():
        for now in (ref for ref in refs(write.value) if ref.cell.use is Use.INPUT and not ref.cell.writes):
            valid = validities.get(f"valid({now.cell.original or now.cell.name})")
            if valid is None or now not in lasts:
                continue
            for word, high, low in (("rose", now, lasts[now]), ("fell", lasts[now], now)):
                if write.value == every(high, negation(low), valid, lasts[valid]):
                    write.value, write.notes = applied(BOOL, word, now), []
                    _let_go(write.target.cell, lasts[now].cell, lasts[valid].cell)


def _let_go(*cells: Cell) -> None:
    for cell in cells:
        cell.use = Use.PASSING if cell.use is Use.LOCAL else cell.use
