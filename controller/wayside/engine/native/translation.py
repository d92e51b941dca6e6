"""A Program's steps as LLVM modules, and the few that stay Python.

Only offsets, numbers and instructions from these files reach the text; nothing that a user typed does.
"""

from collections.abc import Sequence
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple, assert_never

from wayside.engine.native.expressions import ExpressionWriter
from wayside.engine.native.function import ALWAYS, PARAMETERS, LlvmFunction
from wayside.engine.native.layout import LLVM_TYPES, STOPPED, MemoryLayout
from wayside.files.values import Type
from wayside.logic.expressions import can_fault
from wayside.logic.program import Program
from wayside.logic.steps import Assign, Flash, PythonCall, Step, Timer
from wayside.logic.syntax import room_to_recurse

# LLVM's time grows faster than a function's length, and its memory with a module's.
_STEPS_PER_FUNCTION = 50
_FUNCTIONS_PER_MODULE = 40
_DECLARATIONS = """
declare double @quotient(i64, i64)
declare i64 @rounded(double)
declare i64 @mod.i64(i64, i64)
declare double @mod.double(double, double)
declare i8 @flashing(i64, i64, i64)
"""


class LlvmProgram(NamedTuple):
    """A translated program. A scan calls `run0`, the first Python run, `run1` and so on."""

    modules: list[str]
    python_runs: list[list[Step]]


def translate(program: Program) -> LlvmProgram:
    layout = MemoryLayout(program)
    functions: list[str] = []
    python_runs: list[list[Step]] = []
    names: list[list[str]] = [[]]
    with room_to_recurse():
        for in_python, run in groupby(program.steps, _needs_python):
            steps = list(run)
            if in_python:
                python_runs.append(steps)
                names.append([])
                continue
            for at in range(0, len(steps), _STEPS_PER_FUNCTION):
                names[-1].append(name := f"part{len(functions)}")
                functions.append(_part(name, layout, steps[at : at + _STEPS_PER_FUNCTION]))
    modules = ["".join((files(__package__) / name).read_text() for name in ("routines.ll", "builtins.ll"))]
    for at in range(0, len(functions), _FUNCTIONS_PER_MODULE):
        modules.append("\n".join([_DECLARATIONS, *functions[at : at + _FUNCTIONS_PER_MODULE]]))
    modules.append("\n".join(_run(f"run{index}", parts) for index, parts in enumerate(names)))
    return LlvmProgram(modules, python_runs)


def _needs_python(step: Step) -> bool:
    return isinstance(step, PythonCall) or (isinstance(step, Assign) and step.value.type is Type.ARRAY)


def _run(name: str, parts: list[str]) -> str:
    """Calls the parts in turn, until one faults."""
    lines = [f"declare i64 @{part}({PARAMETERS})" for part in parts]
    lines.append(f"define i64 @{name}({PARAMETERS}) nounwind {{")
    for part in parts:
        lines += [
            f"%{part} = call i64 @{part}({PARAMETERS})",
            f"%{part}.ok = icmp eq i64 %{part}, 0",
            f"br i1 %{part}.ok, label %{part}.after, label %{part}.fault",
            f"{part}.fault: ret i64 %{part}",
            f"{part}.after:",
        ]
    return "\n".join([*lines, "ret i64 0", "}"])


def _part(name: str, layout: MemoryLayout, steps: Sequence[Step]) -> str:
    function = LlvmFunction(name, layout)
    writer = ExpressionWriter(function)
    for step in steps:
        function.rung = step.rung
        match step:
            case Assign():
                _assign(function, writer, step)
            case Timer():
                _timer(function, writer, step)
            case Flash():
                _flash(function, writer, step)
            case PythonCall():
                raise AssertionError("a Python block stays Python")
            case _:
                assert_never(step)
    return function.text()


def _assign(f: LlvmFunction, writer: ExpressionWriter, step: Assign) -> None:
    catches = step.on_error and any(each and can_fault(each) for each in (step.when, step.value))
    if catches:
        f.flush_stores()
    f.error_label = handler = f.label("handler") if catches else None
    reached = ALWAYS if step.when is None else f.bit(writer.value(step.when))
    value = writer.value(step.value, reached)
    if step.when is not None:
        value = f.select(reached, LLVM_TYPES[step.value.type], value, f.load(step.target))
    f.store(step.target, value)
    f.error_label = None
    if handler and step.on_error:
        f.jump(f"{handler}.after", handler)
        f.store(step.target, writer.value(step.on_error))
        f.jump(f"{handler}.after", f"{handler}.after")


def _started(f: LlvmFunction, clock: str) -> str:
    return f.select(f.let(f"icmp eq i64 {clock}, {STOPPED}"), "i64", "%now", clock)


def _timer(f: LlvmFunction, writer: ExpressionWriter, step: Timer) -> None:
    enabled, up, clock = writer.value(step.when), f.load(step.target), f.load(step.clock)
    started = _started(f, clock)
    expired = f.let(f"icmp sge i64 {f.let(f'sub i64 %now, {started}')}, {writer.value(step.delay)}")
    f.store(step.target, f.let(f"and i8 {enabled}, {f.let(f'or i8 {up}, {f.byte(expired)}')}"))
    while_enabled = f.select(f.bit(up), "i64", clock, f.select(expired, "i64", str(STOPPED), started))
    f.store(step.clock, f.select(f.bit(enabled), "i64", while_enabled, str(STOPPED)))


def _flash(f: LlvmFunction, writer: ExpressionWriter, step: Flash) -> None:
    enabled, started = writer.value(step.when), _started(f, f.load(step.clock))
    elapsed, on, off = f.let(f"sub i64 %now, {started}"), writer.value(step.on), writer.value(step.off)
    up = f.let(f"call i8 @flashing(i64 {elapsed}, i64 {on}, i64 {off})")
    f.store(step.target, f.let(f"and i8 {enabled}, {up}"))
    f.store(step.clock, f.select(f.bit(enabled), "i64", started, str(STOPPED)))
