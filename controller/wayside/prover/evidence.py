"""A violation as an engineer reads it: as few scans as possible, and only the signals that matter."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from wayside.files.values import Type, format_cell
from wayside.logic.program import Program, Role, Slot
from wayside.prover.inquiry import Inquiry
from wayside.prover.replay import Claim, Rig
from wayside.prover.tidying import Tidier
from wayside.trace.stimulus import stimulus_text

_MAX_RELAYS = 12
_MAX_SEARCHED = 200
_MAX_SCANS = 14
_SHORTEN_S = 1.5


@dataclass(frozen=True)
class Evidence:
    table: list[str]
    stimuli: list[str]  # for each program
    scans: int


def polish(inquiry: Inquiry, claim: Claim, holds: int, deadline: float, *, shortest: bool) -> None:
    """`shortest` says that the solver found the run, so that there is none shorter."""
    tidier = Tidier(inquiry.rig, claim, deadline)
    tidier.drop_scans()
    if not shortest and len(claim.moments) > 1 and time.monotonic() < deadline:
        inquiry.shorten(claim, holds, min(deadline, time.monotonic() + _SHORTEN_S))
    tidier.tidy()


def evidence(rig: Rig, claim: Claim, subjects: Sequence[tuple[int, str]], deadline: float) -> Evidence:
    """`subjects` are the rungs that the claim is about, each with its program's place in the rig."""
    moments = claim.moments
    rows = [["time", *(format_cell(each.now_us, Type.DURATION) for each in moments)]]
    if any(each.restart for each in moments):
        rows.append(["restart", *("yes" if each.restart else "" for each in moments)])
    for column in Tidier(rig, claim, deadline).inputs_that_matter():
        source = rig.sources[column]
        cells = (
            format_cell(each.values[column], source.type) + "?" * (not each.valid[column]) for each in moments
        )
        rows.append([source.name, *cells])
    relays = [row for side, name in subjects for row in _relay_rows(rig, claim, side, name, len(subjects))]
    relays = [row for row in relays if not _echoes(row, rows + relays)]
    stimuli = [
        stimulus_text(program, [rig.moment_for(side, each) for each in moments])
        for side, program in enumerate(rig.programs)
    ]
    return Evidence(_laid_out(rows, relays), stimuli, len(moments))


def _echoes(row: list[str], rows: list[list[str]]) -> bool:
    """Whether it is a block's copy of a signal that is shown under the same name."""
    cells = row[1:]
    return any(
        row[0].endswith(f".{name}") and [each.rstrip("?") for each in others] == cells
        for name, *others in rows
    )


def _relay_rows(rig: Rig, claim: Claim, side: int, name: str, sharing: int) -> list[list[str]]:
    direct, further = _feeding(rig.programs[side], name)
    cells: dict[Slot, list[str]] = {slot: [] for slot in direct + further}
    for _ in rig.play(claim.moments):
        for slot, values in cells.items():
            if fault := rig.faults[side]:  # the scan gave no values
                values.append("fault" if fault.rung.name == slot.key else "-")
            else:
                values.append(format_cell(rig.read(slot.index, side), slot.type))
    stirred = [slot for slot in further if set(cells[slot]) - {format_cell(slot.initial, slot.type), "-"}]
    label = ("old ", "new ")[side] if len(rig.programs) > 1 else ""
    shown = sorted(
        (direct + stirred)[: _MAX_RELAYS // sharing], key=lambda slot: (slot in direct, slot.index)
    )
    return [[label + slot.key, *cells[slot]] for slot in shown]


def _feeding(program: Program, name: str) -> tuple[list[Slot], list[Slot]]:
    """A rung's own signal and those that it reads; and what feeds those, the nearest first."""
    rungs = {rung.name: rung for rung in program.rungs if rung.kind != "invariant" or rung.name == name}

    def read_by(key: str) -> list[Slot]:
        rung = rungs.get(key) or rungs.get(key.rpartition(".")[0])
        return [program.slots[contact.slot] for contact in rung.contacts] if rung else []

    own = program.signal(name)
    found = list(dict.fromkeys([*([own] if own else []), *read_by(name)]))
    direct = len(found)
    for slot in found:
        if len(found) < _MAX_SEARCHED:
            found += [each for each in dict.fromkeys(read_by(slot.key)) if each not in found]
    given = (Role.INPUT, Role.STATUS)
    return (
        [slot for slot in found[:direct] if slot.role not in given and slot.type is not Type.ARRAY],
        [
            slot
            for slot in found[direct:]
            if slot.role not in (*given, Role.PORT) and slot.type is not Type.ARRAY
        ],
    )


def _laid_out(inputs: list[list[str]], relays: list[list[str]]) -> list[str]:
    rows = inputs + relays
    if len(rows[0]) > _MAX_SCANS + 1:
        rows = [[*row[:6], "...", *row[-8:]] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows
    ]
    rule = ["-" * len(lines[0])] if relays else []
    return [*lines[: len(inputs)], *rule, *lines[len(inputs) :]]
