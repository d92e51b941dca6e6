"""One scan as statements, in which each read says how many of its variable's writes came before it."""

from dataclasses import dataclass, field

from wayside.iec.importer.literals import converted
from wayside.iec.statements import Cell, Statement, Use, Write, depth, size
from wayside.logic.build import TRUE
from wayside.logic.expressions import Expression
from wayside.logic.operator_table import Op
from wayside.logic.simplify import either, every, parts, select

# A term past these gets a rung of its own, so that shared wires cannot multiply without end.
MAX_SIZE, MAX_DEPTH = 200, 24


@dataclass
class Recording:
    statements: list[Statement] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # they wait for the next statement that stays a rung

    def taken_notes(self) -> list[str]:
        notes, self.notes = self.notes, []
        return notes

    def write(self, cell: Cell, value: Expression, when: Expression = TRUE) -> None:
        value = select(when, converted(value, cell.type), cell.now)
        cell.writes += 1
        self.statements.append(Write(cell.now, value, [] if cell.use is Use.PASSING else self.taken_notes()))

    def named(self, name: str, term: Expression) -> Expression:
        cell = Cell(name, term.type, Use.PASSING)
        self.write(cell, term)
        return cell.now


def is_too_large(term: Expression) -> bool:
    return size(term) > MAX_SIZE or depth(term) > MAX_DEPTH


def joined(flows: list[Expression]) -> Expression:
    """Branches that meet. The contacts before they part are written once, as they are drawn."""
    return _joined([parts(flow, Op.AND) for flow in flows], MAX_DEPTH)


def _joined(paths: list[tuple[Expression, ...]], levels: int) -> Expression:
    if not levels or len(paths) == 1:
        return either(*(every(*path) for path in paths))
    if not all(paths):
        return TRUE
    by_first: dict[Expression, list[tuple[Expression, ...]]] = {}
    for path in paths:
        by_first.setdefault(path[0], []).append(path)
    branches = []
    for group in by_first.values():
        if len(group) == 1:
            branches.append(every(*group[0]))
            continue
        columns = zip(*group, strict=False)
        parted = (at for at, column in enumerate(columns) if column.count(column[0]) < len(column))
        shared = next(parted, min(map(len, group)))
        branches.append(every(*group[0][:shared], _joined([path[shared:] for path in group], levels - 1)))
    return either(*branches)
