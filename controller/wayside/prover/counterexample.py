"""Presents a counterexample: as a table of the signals that matter, and as a stimulus file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from wayside.files.names import block_of
from wayside.files.values import (
    CELL,
    Type,
    format_value,
)
from wayside.logic.program import CLAIM_KINDS, Program, Role, Rung, Slot
from wayside.prover.deadline import Deadline
from wayside.prover.replay import Claim, Harness
from wayside.prover.shrink import Shrinker
from wayside.trace.stimulus import Moment, input_cell, stimulus_text

_MAX_RELAYS = 12
_MAX_SEARCHED = 200
_MAX_SCANS = 14


@dataclass(frozen=True)
class Counterexample:
    """A run that breaks a claim, ready to print or save."""

    table: list[str]
    stimuli: list[str]  # for each program
    scans: int
    losses: list[str]  # a sentence for each restart that sets numbers back


def describe(
    harness: Harness, claim: Claim, subjects: Sequence[tuple[int, str | Rung]], deadline: Deadline
) -> Counterexample:
    """`subjects` are the signals or rungs that the claim is about, each with its program's index."""
    run = list(map(harness.possible, claim.run))
    rows = [["time", *(format_value(each.now_us, Type.DURATION, CELL) for each in run)]]
    if any(each.restart for each in run):
        rows.append(["restart", *("yes" if each.restart else "" for each in run)])
    if any(each.numbers_lost for each in run):
        rows.append(["numbers lost", *("yes" if each.numbers_lost else "" for each in run)])
    for column in Shrinker(harness, claim, deadline).inputs_that_matter():
        source = harness.sources[column]
        cells = (input_cell(each.values[column], source.type, each.valid[column]) for each in run)
        rows.append([source.name, *cells])
    relays = [
        row for side, name in subjects for row in _relay_rows(harness, claim, side, name, len(subjects))
    ]
    relays = list({row[0]: row for row in relays}.values())
    relays = [row for row in relays if not _is_copy(row, rows + relays)]
    stimuli = [
        stimulus_text(program, [harness.moment_for(side, each) for each in run])
        for side, program in enumerate(harness.programs)
    ]
    return Counterexample(_table_lines(rows, relays), stimuli, len(run), list(_losses(run)))


def _losses(run: Sequence[Moment]) -> Iterator[str]:
    """A long table leaves out its middle, so this is said in words too."""
    stored = "of the first start"
    for scan, (moment, following) in enumerate(pairwise(run), 1):
        if not moment.numbers_lost:
            stored = f"that scan {scan} left"
        elif following.restart:
            yield f"the restart before scan {scan + 1} goes back to the retained numbers {stored}"


def _is_copy(row: list[str], rows: list[list[str]]) -> bool:
    """Whether it is a block's copy of a signal that is shown under the same name."""
    cells = row[1:]
    return any(
        row[0].endswith(f".{name}") and [each.rstrip("?") for each in others] == cells
        for name, *others in rows
    )


def _relay_rows(
    harness: Harness, claim: Claim, side: int, name: str | Rung, subject_count: int
) -> list[list[str]]:
    """A row for the named rung, and for the relays behind it that ever leave their initial values."""
    direct, indirect = _feeding(harness.programs[side], name)
    cells: dict[Slot, list[str]] = {slot: [] for slot in direct + indirect}
    for _ in harness.play(claim.run):
        for slot, values in cells.items():
            if fault := harness.faults[side]:  # the scan gave no values
                values.append("fault" if fault.rung.name == slot.key else "-")
            else:
                values.append(format_value(harness.read(slot.index, side), slot.type, CELL))
    changing = [
        slot for slot in indirect if set(cells[slot]) - {format_value(slot.initial, slot.type, CELL), "-"}
    ]
    label = ("old ", "new ")[side] if len(harness.programs) > 1 else ""
    shown = (direct + changing)[: _MAX_RELAYS // subject_count]
    shown.sort(key=lambda slot: (slot in direct, slot.index))
    return [[label + slot.key, *cells[slot]] for slot in shown]


def _feeding(program: Program, subject: str | Rung) -> tuple[list[Slot], list[Slot]]:
    """A rung's own signal and those that it reads; and what feeds those, the nearest first."""
    rungs = {rung.name: rung for rung in program.rungs if rung.kind not in CLAIM_KINDS}

    def read_by(key: str) -> list[Slot]:
        rung = rungs.get(key) or rungs.get(block_of(key))
        return [program.slots[contact.slot] for contact in rung.contacts] if rung else []

    if isinstance(subject, Rung) and subject.kind in CLAIM_KINDS:
        found = [program.slots[contact.slot] for contact in subject.contacts]
    else:
        own = program.signal(name := subject.name if isinstance(subject, Rung) else subject)
        found = [*([own] if own else []), *read_by(name)]
    found = list(dict.fromkeys(found))
    direct = set(found)
    for slot in found:
        if len(found) < _MAX_SEARCHED:
            found += [each for each in dict.fromkeys(read_by(slot.key)) if each not in found]
    shown = [
        slot for slot in found if slot.role not in (Role.INPUT, Role.STATUS) and slot.type is not Type.ARRAY
    ]
    indirect = [slot for slot in shown if slot not in direct and slot.role is not Role.PORT]
    return [slot for slot in shown if slot in direct], indirect


def _table_lines(inputs: list[list[str]], relays: list[list[str]]) -> list[str]:
    rows = inputs + relays
    if len(rows[0]) > _MAX_SCANS + 1:
        rows = [[*row[:6], "...", *row[-8:]] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows
    ]
    rule = ["-" * len(lines[0])] if relays else []
    return [*lines[: len(inputs)], *rule, *lines[len(inputs) :]]
