"""A program as text for review: its settings, its rungs in order, and who reads each signal."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from wayside.files.diagnostics import Place, printable
from wayside.logic.program import Program, Slot
from wayside.logic.syntax import room_to_recurse, spell


def listing(program: Program) -> Iterator[str]:
    if program.parameters:
        yield "Parameters"
        yield from (f"  {parameter}" for parameter in program.parameters)
        yield ""
    if program.setpoints:
        yield "Setpoints"
        yield from (f"  {each}, by default {each.text(each.default)}" for each in program.setpoints)
        yield ""
    yield "Rungs, repeated until they settle" if program.settled else "Rungs, in the order of the scan"
    with room_to_recurse():
        for rung in program.rungs:
            block_type = f" ({printable(rung.block_type)})" if rung.block_type else ""
            yield f"  {rung.kind} {rung.name}{block_type}  [{_short(rung.place)}]"
            yield from (f"      {each.key}: {spell(each.syntax)}" for each in rung.written)
    yield ""
    yield "Cross-reference (* marks a contact that reads the last scan's value)"
    yield from _cross_reference(program)


def _cross_reference(program: Program) -> Iterator[str]:
    readers: dict[int, dict[str, None]] = defaultdict(dict)
    for rung in program.rungs:
        for contact in rung.contacts:
            readers[contact.slot][rung.name + "*" * contact.late] = None
    outputs = {slot.index for slot in program.outputs}

    def kind(slot: Slot) -> str:
        return ", ".join(
            [
                f"{slot.type} {slot.role}",
                *["output"] * (slot.index in outputs),
                *["retained"] * slot.says_retain,
            ]
        )

    rows = [
        (slot.key, kind(slot), _short(slot.place), ", ".join(readers[slot.index]) or "-")
        for slot in sorted(program.signals, key=lambda slot: slot.key.casefold())
    ]
    rows.insert(0, ("signal", "is", "declared", "read by"))
    widths = [max(len(row[column]) for row in rows) for column in range(3)]
    for *cells, read_by in rows:
        yield "  " + "  ".join(
            [*(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)), read_by]
        )


def _short(place: Place) -> str:
    return f"{printable(Path(place.file).name)}:{place.line}"
