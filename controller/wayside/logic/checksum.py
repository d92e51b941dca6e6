"""The checksum of all that decides what a site does. Comments, layout and letter case do not change it."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import assert_never

from wayside.files.tables import Table
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Read, SinceLastScan
from wayside.logic.program import Program
from wayside.logic.steps import Assign, Flash, PythonCall, Timer
from wayside.logic.syntax import room_to_recurse


def checksum(program: Program, extra: Iterable[str] = ()) -> str:
    """16 hex digits. `extra` is what an I/O map adds, a line for each fact."""
    digest = hashlib.sha256()
    with room_to_recurse():
        for line in (*_lines(program), *extra):
            digest.update(line.encode(errors="backslashreplace") + b"\n")
    return digest.hexdigest()[:16]


def _lines(program: Program) -> Iterator[str]:
    keys = [slot.key.casefold() for slot in program.slots]

    def text(term: Expression | None) -> str:
        # Not a match statement, whose class patterns would slow the checking of a large ladder.
        if isinstance(term, Read):
            return keys[term.slot]
        if isinstance(term, Apply):
            parts = [text(operand) for operand in term.operands]
            return f"{term.op}({','.join(parts)})"
        if term is None:
            return "-"
        if isinstance(term, Constant):
            return f"{term.type}={term.value!r}"
        if isinstance(term, Chain):
            return f"({text(term.first)}{''.join([link.sign + text(link.operand) for link in term.links])})"
        if isinstance(term, Elapsed):
            return f"elapsed({keys[term.clock]})"
        if isinstance(term, SinceLastScan):
            return "dt()"
        assert_never(term)

    yield from sorted(
        f"slot {keys[s.index]} {s.type} {s.role} {s.initial!r} {s.says_retain}" for s in program.slots
    )
    yield from sorted(f"input {keys[each.slot]} {each.default!r}" for each in program.inputs)
    yield from sorted(f"output {keys[slot.index]}" for slot in program.outputs)
    for parameter in sorted(program.parameters, key=lambda each: each.name.casefold()):
        value = parameter.value
        shown = (
            ([name.casefold() for name in value.columns], value.rows) if isinstance(value, Table) else value
        )
        yield f"parameter {parameter.name.casefold()} {shown!r} {parameter.unit and parameter.unit.name}"
    yield from sorted(
        f"setpoint {each.name.casefold()} {each.minimum!r} {each.maximum!r} {each.unit}"
        for each in program.setpoints
        if each.is_declared
    )
    if program.settled:
        yield f"settled {[tuple(loop) for loop in program.loops]}"
    for step in program.steps:
        target = keys[step.target]
        match step:
            case Assign():
                yield f"assign {target} {text(step.value)} {text(step.when)} {text(step.on_error)}"
            case Timer():
                yield f"timer {target} {text(step.when)} {text(step.delay)}"
            case Flash():
                yield f"flash {target} {text(step.when)} {text(step.on)} {text(step.off)}"
            case PythonCall():
                yield f"call {target} {step.block} {step.version}"
            case _:
                assert_never(step)
