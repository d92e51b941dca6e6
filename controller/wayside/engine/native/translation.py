"""A Program's steps as LLVM modules, and the few that stay Python.

Only offsets, numbers and instructions from these files reach the text; nothing that a user typed does.
"""

from collections.abc import Sequence
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

from wayside.engine.native.function import ALWAYS, PARAMETERS, Function
from wayside.engine.native.layout import STOPPED, Layout
from wayside.engine.native.terms import TYPES, Terms
from wayside.files.values import Type
from wayside.logic.expressions import can_fault
from wayside.logic.program import Program
from wayside.logic.steps import Assign, Call, Flash, Step, Timer
from wayside.logic.syntax import room_to_recurse

# LLVM's time grows faster than a function's length, and its memory with a module's.
_STEPS_IN_A_FUNCTION = 50
_FUNCTIONS_IN_A_MODULE = 40
_DECLARATIONS = """
declare double @quotient(i64, i64)
declare i64 @rounded(double)
declare i64 @mod.i64(i64, i64)
declare double @mod.double(double, double)
declare i8 @flashing(i64, i64, i64)
declare double @llvm.fabs.f64(double)
declare {i64, i1} @llvm.sadd.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.ssub.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.smul.with.overflow.i64(i64, i64)
"""


class Translation(NamedTuple):
    """A scan is `run0`, the first Python run, `run1` and so on. It ends with machine code."""

    modules: list[str]
    python_runs: list[list[Step]]


def translate(program: Program) -> Translation:
    layout = Layout(program)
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
            for at in range(0, len(steps), _STEPS_IN_A_FUNCTION):
                names[-1].append(name := f"part{len(functions)}")
                functions.append(_part(name, layout, steps[at : at + _STEPS_IN_A_FUNCTION]))
    modules = [files(__package__).joinpath("routines.ll").read_text()]
    for at in range(0, len(functions), _FUNCTIONS_IN_A_MODULE):
        modules.append("\n".join([_DECLARATIONS, *functions[at : at + _FUNCTIONS_IN_A_MODULE]]))
    modules.append("\n".join(_run(f"run{index}", parts) for index, parts in enumerate(names)))
    return Translation(modules, python_runs)


def _needs_python(step: Step) -> bool:
    return isinstance(step, Call) or (isinstance(step, Assign) and step.value.type is Type.ARRAY)


def _run(name: str, parts: list[str]) -> str:
    """Calls the parts in turn, until one faults."""
    lines = [f"declare i64 @{part}({PARAMETERS})" for part in parts]
    lines.append(f"define i64 @{name}({PARAMETERS}) nounwind {{")
    for part in parts:
        lines += [
            f"%{part} = call i64 @{part}({PARAMETERS})",
            f"%{part}.sound = icmp eq i64 %{part}, 0",
            f"br i1 %{part}.sound, label %{part}.after, label %{part}.fault",
            f"{part}.fault: ret i64 %{part}",
            f"{part}.after:",
        ]
    return "\n".join([*lines, "ret i64 0", "}"])


def _part(name: str, layout: Layout, steps: Sequence[Step]) -> str:
    function = Function(name, layout)
    terms = Terms(function)
    for step in steps:
        function.rung = step.rung
        if isinstance(step, Assign):
            _assign(function, terms, step)
        elif isinstance(step, Timer):
            _timer(function, terms, step)
        else:
            assert isinstance(step, Flash)
            _flash(function, terms, step)
    return function.text()


def _assign(f: Function, terms: Terms, step: Assign) -> None:
    forgiven = step.on_error and any(each and can_fault(each) for each in (step.when, step.value))
    if forgiven:
        f.settle()
    f.rescue = rescue = f.label("rescue") if forgiven else None
    reached = ALWAYS if step.when is None else f.bit(terms.value(step.when))
    value = terms.value(step.value, reached)
    if step.when is not None:
        value = f.select(reached, TYPES[step.value.type], value, f.load(step.target))
    f.store(step.target, value)
    f.rescue = None
    if rescue and step.on_error:
        f.jump(f"{rescue}.after", rescue)
        f.store(step.target, terms.value(step.on_error))
        f.jump(f"{rescue}.after", f"{rescue}.after")


def _started(f: Function, clock: str) -> str:
    return f.select(f.let(f"icmp eq i64 {clock}, {STOPPED}"), "i64", "%now", clock)


def _timer(f: Function, terms: Terms, step: Timer) -> None:
    fed, up, clock = terms.value(step.when), f.load(step.target), f.load(step.clock)
    started = _started(f, clock)
    has_run = f.let(f"icmp sge i64 {f.let(f'sub i64 %now, {started}')}, {terms.value(step.delay)}")
    f.store(step.target, f.let(f"and i8 {fed}, {f.let(f'or i8 {up}, {f.byte(has_run)}')}"))
    while_fed = f.select(f.bit(up), "i64", clock, f.select(has_run, "i64", str(STOPPED), started))
    f.store(step.clock, f.select(f.bit(fed), "i64", while_fed, str(STOPPED)))


def _flash(f: Function, terms: Terms, step: Flash) -> None:
    fed, started = terms.value(step.when), _started(f, f.load(step.clock))
    elapsed, on, off = f.let(f"sub i64 %now, {started}"), terms.value(step.on), terms.value(step.off)
    up = f.let(f"call i8 @flashing(i64 {elapsed}, i64 {on}, i64 {off})")
    f.store(step.target, f.let(f"and i8 {fed}, {up}"))
    f.store(step.clock, f.select(f.bit(fed), "i64", started, str(STOPPED)))
