"""A Program to the text of a PLCopen project, or to every reason why not."""

from collections import defaultdict

from wayside.files.diagnostics import Report
from wayside.files.nodes import no_collection
from wayside.iec.exporter.cautions import warn
from wayside.iec.exporter.flasher import flasher
from wayside.iec.exporter.layout import CONTACT_OPS
from wayside.iec.exporter.project_text import project_text
from wayside.iec.exporter.signals import Signals
from wayside.iec.exporter.translation import Translation
from wayside.iec.exporter.unit import Unit, allowed
from wayside.iec.statements import (
    Call,
    Cell,
    Ref,
    Statement,
    Use,
    Write,
    children,
    reads,
    rebuilt,
    result_of,
    targets,
)
from wayside.logic.expressions import Apply, Expression
from wayside.logic.operator_table import BOOL, INT, Op
from wayside.logic.program import Program
from wayside.logic.simplify import either, every, negation
from wayside.logic.syntax import room_to_recurse


def export_program(program: Program, name: str, period_us: int, report: Report) -> str:
    """Raises InputError. `report` is the one with which the program was read."""
    with no_collection(), room_to_recurse():
        signals = Translation(program, report).run()
        report.raise_errors()
        outputs = [_output(signals, signals.value(slot), slot.key) for slot in program.outputs]
        alarms = [signals.cell(program.slots[alarm.slot]) for alarm in program.alarms]
        statements = _drawable(_needed(signals, [*outputs, *alarms]), signals)
        used = {ref.cell for each in statements for ref in (*reads(each), *targets(each))}
        used |= {each.instance for each in statements if isinstance(each, Call)}
        others = [cell for cell in signals.cells if cell.use is not Use.OUTPUT]
        cells = [cell for cell in others if cell.use is Use.INPUT] + outputs
        cells += [cell for cell in others if cell in used and cell.use is not Use.INPUT]
        warn(signals, cells, statements, report)
        units = [flasher()] * any(cell.iec_type == "FLASHER" for cell in cells)
        units.append(Unit(allowed(name), "program", program.about, cells, statements, allowed(name)))
        return project_text(units, period_us)


def _output(signals: Signals, value: Expression, name: str) -> Cell:
    assert isinstance(value, Ref)
    cell = value.cell
    if cell.use not in (Use.LOCAL, Use.INNER) or cell.original != name:  # an input, or a port that repeats
        cell = signals.coil(f"{name}_out", value).cell
    cell.use, cell.original = Use.OUTPUT, name
    return cell


def _needed(signals: Signals, roots: list[Cell]) -> list[Statement]:
    """The ladder's own rungs, and of its blocks what they and the alarms need. So observers stay behind."""
    statements = [*signals.opening, *signals.statements, *signals.closing]
    writers: dict[Cell, list[Statement]] = defaultdict(list)
    for statement in statements:
        for target in targets(statement):
            writers[target.cell].append(statement)
    pending = roots + [cell for cell in writers if cell.use is Use.LOCAL and cell is not signals.first_scan]
    pending += [targets(each)[0].cell for each in statements if isinstance(each, Call) and _is_own(each)]
    needed = set(pending)
    while pending:
        found = {ref.cell for statement in writers[pending.pop()] for ref in reads(statement)} - needed
        needed |= found
        pending += found
    for call in (each for each in statements if isinstance(each, Call)):
        call.outputs = {pin: ref for pin, ref in call.outputs.items() if ref.cell in needed}
    return [each for each in statements if any(target.cell in needed for target in targets(each))]


def _is_own(call: Call) -> bool:
    return bool(call.instance.original) and "." not in call.instance.original


def _drawable(statements: list[Statement], signals: Signals) -> list[Statement]:
    """A function cannot stand among contacts, so there it gets a rung of its own ahead of them."""
    done: list[Statement] = []

    def prepared(term: Expression, owner: str, among_contacts: bool = False) -> Expression:
        if isinstance(term, Ref) and term.cell.iec_type == "INT":
            return result_of("INT_TO_LINT", INT, term)
        if not (operands := children(term)):
            return term
        op = term.op if isinstance(term, Apply) else None
        if op is Op.SELECT and term.type is BOOL and isinstance(switch := operands[0], Ref):
            ways = every(switch, operands[1]), every(negation(switch), operands[2])
            return prepared(either(*ways), owner, among_contacts)
        contacts = op in CONTACT_OPS
        term = rebuilt(term, [prepared(operand, owner, contacts) for operand in operands])
        if contacts or not among_contacts:
            return term
        done.append(Write(signals.add(Cell(f"{owner}_test", BOOL, Use.PASSING)).now, term))
        return targets(done[-1])[0]

    for each in statements:
        if isinstance(each, Write):
            each.value = prepared(each.value, each.target.cell.name)
        else:
            each.inputs = {pin: prepared(term, each.instance.name) for pin, term in each.inputs.items()}
        done.append(each)
    return done
