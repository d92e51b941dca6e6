"""One figure for all that decides what a site does. Comments, layout and letter case leave it alone."""

import hashlib
from collections.abc import Iterable, Iterator

from wayside.files.tables import Table
from wayside.logic.expressions import Apply, Chain, Constant, Elapsed, Expression, Read
from wayside.logic.program import Program
from wayside.logic.steps import Assign, Call, Timer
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
        if isinstance(term, Read):
            return keys[term.slot]
        if isinstance(term, Apply):
            parts = [text(operand) for operand in term.operands]
            return f"{term.op}({','.join(parts)})"
        if isinstance(term, Constant):
            return f"{term.type}={term.value!r}"
        if isinstance(term, Chain):
            return f"({text(term.first)}{''.join([link.sign + text(link.operand) for link in term.links])})"
        return f"elapsed({keys[term.clock]})" if isinstance(term, Elapsed) else "dt()" if term else "-"

    yield from sorted(
        f"slot {keys[s.index]} {s.type} {s.role} {s.initial!r} {s.retain}" for s in program.slots
    )
    yield from sorted(f"input {keys[each.slot]} {each.default!r}" for each in program.inputs)
    yield from sorted(f"output {keys[slot.index]}" for slot in program.outputs)
    for parameter in sorted(program.parameters, key=lambda each: each.name.casefold()):
        value = parameter.value
        shown = (
            ([name.casefold() for name in value.columns], value.rows) if isinstance(value, Table) else value
        )
        yield f"parameter {parameter.name.casefold()} {shown!r} {parameter.unit and parameter.unit.name}"
    for step in program.steps:
        if isinstance(step, Assign):
            yield f"assign {keys[step.target]} {text(step.value)} {text(step.when)} {text(step.on_error)}"
        elif isinstance(step, Timer):
            yield f"timer {keys[step.target]} {text(step.when)} {text(step.delay)}"
        elif isinstance(step, Call):
            yield f"call {keys[step.target]} {step.block} {step.version}"
        else:
            yield f"flash {keys[step.target]} {text(step.when)} {text(step.on)} {text(step.off)}"
