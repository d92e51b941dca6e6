"""Fewer rungs with the same meaning: a set and its reset become one stick, and values passed on get none."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from wayside.iec.importer.recording import MAX_DEPTH, MAX_SIZE
from wayside.iec.statements import (
    Call,
    Ref,
    Statement,
    Use,
    Write,
    children,
    depth,
    reads,
    rebuilt,
    refs,
    size,
    targets,
)
from wayside.logic.expressions import Expression

_READABLE_SIZE = 24
_Reads = Callable[[Statement], tuple[Ref, ...]]


def tidied(statements: list[Statement]) -> list[Statement]:
    known = cache(lambda statement: tuple(reads(statement)))  # most statements last through every round
    for _ in range(2):  # what the first round folds away may free more
        statements = _joined(_needed(statements, known), known)
    return _needed(statements, known)


def is_last(ref: Ref) -> bool:
    return ref.writes == ref.cell.writes


def origin(ref: Ref) -> Ref:
    """The write that a read sees: before the first, it is the last one of the scan before."""
    return ref.cell.now if ref.writes == 0 and ref.cell.use is not Use.INPUT else ref


def _needed(statements: list[Statement], reads: _Reads) -> list[Statement]:
    writers = {target: at for at, statement in enumerate(statements) for target in targets(statement)}
    pending = [
        at
        for at, each in enumerate(statements)
        if isinstance(each, Call) or (is_last(each.target) and each.target.cell.use is not Use.PASSING)
    ]
    needed = set(pending)
    while pending:
        read = {ref for at in pending for ref in reads(statements[at])}
        pending = list({writers.get(origin(ref), -1) for ref in read} - needed - {-1})
        needed.update(pending)
    for statement in (each for at, each in enumerate(statements) if at not in needed and each.notes):
        if (heir := writers.get(targets(statement)[0].cell.now)) in needed:
            statements[heir].notes[:0] = statement.notes
    return [statement for at, statement in enumerate(statements) if at in needed]


def _joined(statements: list[Statement], reads: _Reads) -> list[Statement]:
    writers = {target: at for at, statement in enumerate(statements) for target in targets(statement)}
    read = [(ref, at) for at, statement in enumerate(statements) for ref in reads(statement)]
    counts, last_reader = Counter(ref for ref, _ in read), dict(read)
    standing: dict[Ref, Expression] = {
        ref: ref.cell.start
        for ref in counts
        if not ref.cell.writes and ref.cell.use in (Use.PASSING, Use.INNER)
    }

    def filled(term: Expression) -> Expression:
        if isinstance(term, Ref):
            return standing.get(term, term)
        operands = tuple([filled(operand) for operand in children(term)])
        return term if operands == children(term) else rebuilt(term, operands)

    def can_stand_in(target: Ref, value: Expression) -> bool:
        cell, reader = target.cell, last_reader.get(target)
        if reader is None or (is_last(target) and (cell.use is not Use.PASSING or counts[target.cell.at(0)])):
            return False
        if any(not ref.writes and writers.get(ref.cell.now, reader) < reader for ref in refs(value)):
            return False  # it would need previous()
        if size(value) == 1:
            return True
        if counts[target] > 1 or depth(value) > MAX_DEPTH:
            return False
        if cell.use is Use.PASSING:
            return size(value) <= MAX_SIZE
        return targets(statements[reader])[0].cell is cell and size(value) <= _READABLE_SIZE

    kept: list[Statement] = []
    for statement in statements:
        same = standing.keys().isdisjoint(reads(statement))
        if isinstance(statement, Call):
            kept.append(
                replace(statement, inputs={pin: filled(term) for pin, term in statement.inputs.items()})
            )
        elif can_stand_in(statement.target, value := statement.value if same else filled(statement.value)):
            standing[statement.target] = value
            statements[last_reader[statement.target]].notes[:0] = statement.notes
        else:
            kept.append(statement if same else Write(statement.target, value, statement.notes))
    return kept
