"""A Program's signals and parameters as variables, and the variables that stand for their history."""

from dataclasses import dataclass, field
from pathlib import Path

from wayside.files.diagnostics import Report
from wayside.files.tables import Table
from wayside.files.values import Type
from wayside.iec.terms import (
    BOOL,
    FALSE,
    TRUE,
    Cell,
    Const,
    Ref,
    Statement,
    Term,
    Use,
    Write,
    every,
    negation,
    select,
)
from wayside.language.ladder import BlockForm
from wayside.language.library import LadderFile, Library
from wayside.logic.expressions import slots_read
from wayside.logic.program import Program, Role, Slot
from wayside.logic.steps import Assign


@dataclass
class Signals:
    program: Program
    opening: list[Statement] = field(default_factory=list)  # before the first rung
    statements: list[Statement] = field(default_factory=list)
    closing: list[Statement] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)
    values: dict[int, Term] = field(default_factory=dict)  # by slot
    solved: set[int] = field(default_factory=set)
    parameters: dict[str, Term] = field(default_factory=dict)  # by casefolded name
    validities: dict[int, Cell] = field(default_factory=dict)  # by the slot of an input's validity
    _made: dict[tuple[object, ...], Ref] = field(default_factory=dict)

    def __post_init__(self) -> None:
        program = self.program
        self.first_scan = self.add(
            Cell("FIRST_SCAN", BOOL, Use.LOCAL, True, about="True until the first scan ends.")
        )
        for source in program.sources:
            about = program.slots[source.slot].about
            cell = Cell(
                source.name, source.type, Use.INPUT, source.default, about=about, original=source.name
            )
            self.values[source.slot] = self.add(cell).now
            self.solved.add(source.slot)
        for source in program.inputs:
            about = f"False while {source.name} cannot be trusted. Drive it from its module's health."
            cell = Cell(
                f"{source.name}_valid", BOOL, Use.LOCAL, True, about=about, original=f"valid({source.name})"
            )
            self.validities[source.validity] = self.add(cell)
        self._feeders = {
            program.slots[step.target].key: sorted(slots_read(step.value))
            for step in program.steps
            if isinstance(step, Assign) and program.slots[step.target].role is Role.VALIDITY
        }
        self._feeders |= {f"{source.name}:valid": [source.validity] for source in program.inputs}

    def take_parameters(self, report: Report) -> None:
        """A block's parameter that is bound to one of its ladder's is that one, so it is set in one place."""
        in_force = {each.name.casefold(): each for each in self.program.parameters}

        def take(file: LadderFile, prefix: str, bound: dict[str, Term | None]) -> None:
            for name, form in file.form.parameters.items():
                key, outer = (prefix + name).casefold(), bound.get(name)
                each = in_force[key]
                if each.type and not isinstance(each.value, Table):
                    cell = Cell(
                        each.name, each.type, Use.CONSTANT, each.value, about=form.about, original=each.name
                    )
                    same = isinstance(outer, Ref) and outer.cell.start == cell.start
                    self.parameters[key] = outer if outer and same else self.add(cell).now
            for rung in (each for each in file.form.rungs if isinstance(each, BlockForm)):
                if isinstance(used := file.block_types[rung.type.text], LadderFile):
                    given = {
                        name: self.parameters.get((prefix + source.text.strip()).casefold())
                        for name in used.form.parameters
                        if (source := rung.bindings.find(name))
                    }
                    take(used, f"{prefix}{rung.name.text}.", given)

        take(Library(Report(report.texts, report.leads)).read(Path(self.program.file)), "", {})

    def add(self, cell: Cell) -> Cell:
        self.cells.append(cell)
        return cell

    def value(self, slot: Slot) -> Term:
        if slot.index not in self.values:
            use = Use.INNER if "." in slot.key else Use.LOCAL
            cell = Cell(slot.key, slot.type, use, slot.initial or None, slot.retain, original=slot.key)
            cell.iec_type = "INT" if slot.key.endswith(".CV") and self._is_counter(slot) else ""
            self.values[slot.index] = self.add(cell).now
        return self.values[slot.index]

    def _is_counter(self, slot: Slot) -> bool:
        owner = slot.key.removesuffix(".CV")
        return any(
            rung.name == owner and rung.block_type.upper() in ("CTU", "CTD") for rung in self.program.rungs
        )

    def cell(self, slot: Slot) -> Cell:
        value = self.value(slot)
        assert isinstance(value, Ref)
        return value.cell

    def coil(self, name: str, value: Term, use: Use = Use.INNER, about: str = "") -> Ref:
        """A rung of its own, here."""
        cell = self.add(Cell(name, value.type, use))
        self.statements.append(Write(cell.now, value, [about]))
        return cell.now

    def validity(self, slot: Slot) -> Term:
        feeders = [self.validities[each].now for each in self._feeders.get(f"{slot.key}:valid", ())]
        if len(feeders) < 2:
            return every(*feeders)
        if (key := ("valid", *feeders)) not in self._made:
            about = f"Every input that feeds {slot.key} is valid."
            self._made[key] = self.coil(f"{slot.key}_valid", every(*feeders), about=about)
        return self._made[key]

    def _before(self, now: Term, source: Term) -> Term:
        """What `source` was in the last scan. In the first it is `now`."""
        if not isinstance(now, Ref):
            return now
        if (key := ("before", now, source)) not in self._made:
            value = select(self.first_scan.now, now, self._echo(source, "last"))
            self._made[key] = self.coil(f"{now.cell.name}_before", value, Use.PASSING)
        return self._made[key]

    def _echo(self, source: Term, word: str) -> Term:
        """`previous` is copied as the scan begins, and `last` as it ends."""
        assert isinstance(source, Ref)
        if (source, word) not in self._made:
            cell = self.add(Cell(f"{source.cell.name}_{word}", source.type, Use.INNER))
            self._made[source, word] = cell.now
            (self.opening if word == "previous" else self.closing).append(Write(cell.now, source))
        return self._made[source, word]

    def previous(self, slot: Slot) -> Term:
        now = self.value(slot)
        if slot.role in (Role.INPUT, Role.STATUS, Role.PORT):
            return self._before(now, now)
        return self._echo(now, "previous") if slot.index in self.solved else now

    def edge(self, slot: Slot, word: str) -> Term:
        """`rose` or `fell`, spelled out: PLCs disagree on what an edge contact does in the first scan."""
        now, given = self.value(slot), slot.role in (Role.INPUT, Role.STATUS, Role.PORT)
        if isinstance(now, Const):
            return FALSE
        valid = self.validity(slot) if given else TRUE
        if (key := (word, now, valid, given, slot.index in self.solved)) not in self._made:
            guard: Term = TRUE
            if (
                isinstance(valid, Ref)
                and isinstance(now, Ref)
                and valid.cell.original == f"valid({now.cell.original})"
            ):
                # Nothing was valid before the first scan, so that scan needs no contact of its own.
                before, guard = self._echo(now, "last"), every(valid, self._echo(valid, "last"))
            elif given:
                before, guard = self._before(now, now), every(valid, self._before(valid, valid))
            elif slot.index in self.solved:
                before = self._echo(now, "previous")
            else:
                before = self._before(now, self._echo(now, "previous"))
            high, low = (now, before) if word == "rose" else (before, now)
            name = now.cell.name if isinstance(now, Ref) else slot.key
            about = f"{name} has just {'picked up' if word == 'rose' else 'dropped'}."
            self._made[key] = self.coil(f"{name}_{word}", every(high, negation(low), guard), about=about)
        return self._made[key]


def is_exported(type: Type) -> bool:
    return type not in (Type.REAL, Type.ARRAY)
