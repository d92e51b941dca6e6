"""One scan as statements, in which each read says how many of its variable's writes came before it."""

from dataclasses import dataclass, field

from wayside.iec.importer.literals import converted
from wayside.iec.statements import Assignment, Statement, Use, Variable
from wayside.logic.build import TRUE
from wayside.logic.expressions import Expression
from wayside.logic.simplify import select

# A term past these gets a rung of its own, so that shared wires cannot multiply without end.
MAX_SIZE, MAX_DEPTH = 200, 24


@dataclass
class StatementLog:
    """Collects the statements of one scan."""

    statements: list[Statement] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # they wait for the next statement that stays a rung

    def taken_notes(self) -> list[str]:
        notes, self.notes = self.notes, []
        return notes

    def write(self, variable: Variable, value: Expression, when: Expression = TRUE) -> None:
        value = converted(value, variable.type)
        if when is not TRUE:
            value = select(when, value, variable.now)
        variable.writes += 1
        self.statements.append(
            Assignment(variable.now, value, [] if variable.use is Use.TEMPORARY else self.taken_notes())
        )

    def named(self, name: str, term: Expression) -> Expression:
        variable = Variable(name, term.type, Use.TEMPORARY)
        self.write(variable, term)
        return variable.now
