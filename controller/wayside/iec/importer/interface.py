"""Which variables become inputs, parameters and outputs, and what each is called in the ladder."""

import re
from dataclasses import dataclass, field

from wayside.iec.importer.idioms import is_validity
from wayside.iec.importer.tidying import is_last
from wayside.iec.names import Names
from wayside.iec.statements import Call, Cell, Ref, Statement, Use, Write, reads
from wayside.logic.operator_table import BOOL
from wayside.logic.status import status_signal
from wayside.logic.syntax import KEYWORDS


@dataclass
class Interface:
    statements: list[Statement]
    inputs: list[Cell] = field(default_factory=list)
    parameters: list[Cell] = field(default_factory=list)
    outputs: list[Cell] = field(default_factory=list)
    spelled: dict[Ref, str] = field(default_factory=dict)
    names: Names = field(default_factory=lambda: Names([*KEYWORDS, "SYS"]))

    def name(self, cell: Cell) -> str:
        return self.spelled[cell.at(0) if cell.use is Use.INPUT else cell.now]


def interface(cells: list[Cell], statements: list[Statement], *, exported: bool) -> Interface:
    """With no outputs declared, all that is written is one, unless it was `exported` that way."""
    found = Interface(_without_copies(statements))
    read = {ref for statement in found.statements for ref in reads(statement)}
    declares_outputs = exported or any(cell.use is Use.OUTPUT for cell in cells)
    for cell in cells:
        if cell.use is Use.OUTPUT and not cell.writes:
            cell.writes = 1
            found.statements.append(Write(cell.now, cell.start, ["Nothing writes it."]))
        if cell.use is Use.INPUT or (not cell.writes and cell.now in read):
            _given(cell, found)
        elif cell.writes and (
            cell.use in (Use.OUTPUT, Use.SHARED) or (cell.use is Use.LOCAL and not declares_outputs)
        ):
            found.outputs.append(cell)
    _name_all(found, read)
    return found


def _given(cell: Cell, found: Interface) -> None:
    untouched = cell.use is Use.INPUT and not (cell.writes or cell.address)
    if untouched and (status := status_signal(cell.original)) and status.type is cell.type:
        found.spelled[cell.now] = status.name
        return
    setting = cell.use is Use.LOCAL and cell.initial is not None and cell.type is not BOOL and not cell.retain
    if cell.use is Use.CONSTANT or setting:
        found.parameters.append(cell)
    else:
        found.inputs.append(cell)


def _without_copies(statements: list[Statement]) -> list[Statement]:
    """Export copies each output of a block to a variable. That variable is the output again."""
    kept: list[Statement] = []
    for statement in statements:
        call = kept[-1] if kept else None
        if isinstance(statement, Write) and isinstance(call, Call):
            cell = statement.target.cell
            owner, _, pin = cell.original.rpartition(".")
            plain = cell.writes == 1 and not cell.initial and cell.retain == call.instance.retain
            if plain and owner and call.outputs.get(pin) == statement.value:
                call.outputs[f"{pin} "], call.instance.original = statement.target, owner
                call.notes += statement.notes
                continue
        kept.append(statement)
    return kept


def _repeats_an_input(write: Write, inputs: dict[str, Cell], read: set[Ref]) -> bool:
    """An input that was also an output needed a second variable. Read too early, it is a scan old."""
    cell = write.target.cell
    source = inputs.get(f"valid({cell.original})")
    if source is None or source.writes or write.target.cell.at(0) in read:
        return False
    return cell.writes == 1 and write.value == source.now


def _wish(cell: Cell) -> str:
    if re.fullmatch(r"\w+", cell.original):
        return cell.original
    return re.sub(r"\W", "_", cell.name) if not cell.name.isdecimal() and cell.name else f"_{cell.name}"


def _name_all(found: Interface, read: set[Ref]) -> None:
    """The user's own variables choose first."""
    validities = [cell for cell in found.inputs if is_validity(cell)]
    owners = {f"valid({cell.original or cell.name})": cell for cell in found.inputs if cell not in validities}
    validities = [cell for cell in validities if cell.original in owners]
    found.inputs = [cell for cell in found.inputs if cell not in validities]
    for cell in found.inputs + found.parameters:
        found.spelled[cell.at(0)] = found.names.take(_wish(cell))
    for cell in validities:
        found.spelled[cell.now] = f"valid({found.name(owners[cell.original])})"
    for each in [
        each for each in found.statements if isinstance(each, Write) and _repeats_an_input(each, owners, read)
    ]:
        found.spelled[each.target] = found.name(owners[f"valid({each.target.cell.original})"])
        found.statements.remove(each)
    writes = [each.target for each in found.statements if isinstance(each, Write)]
    lasts = [ref for ref in writes if is_last(ref) and ref.cell.use is not Use.INPUT]
    for ref in (each for each in lasts if each.cell.use not in (Use.INNER, Use.PASSING)):
        found.spelled[ref] = found.names.take(_wish(ref.cell))
    for call in (each for each in found.statements if isinstance(each, Call)):
        name = found.spelled[call.instance.now] = found.names.take(_wish(call.instance))
        found.spelled |= {ref: f"{name}.{pin.strip()}" for pin, ref in call.outputs.items()}
    for ref in (each for each in lasts if each not in found.spelled):
        found.spelled[ref] = found.names.take(_wish(ref.cell))
    steps: dict[Cell, int] = {}
    for ref in (each for each in writes if each not in found.spelled):
        steps[ref.cell] = steps.get(ref.cell, 0) + 1
        found.spelled[ref] = found.names.take(f"{_wish(ref.cell)}_step{steps[ref.cell]}")
