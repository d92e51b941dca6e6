"""A Program's steps as Python code objects."""

import marshal
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from wayside.engine.calls import Caller, caller
from wayside.engine.memory import SOURCE_FILE, EngineMemory, ListMemory, Part
from wayside.engine.python_source import PythonSource
from wayside.files.nodes import no_collection
from wayside.logic.arithmetic import not_finite, overflow, rounded
from wayside.logic.program import Program
from wayside.logic.steps import PythonCall, Step
from wayside.logic.syntax import room_to_recurse

# Past 256 constants a function needs longer instructions, and compiling a huge one is not linear.
_STEPS_PER_PART = 80


@dataclass(frozen=True)
class Compiled:
    """A program compiled to Python code. It can be pickled, so one process can compile what another runs."""

    codes: tuple[bytes, ...]
    rungs: tuple[tuple[int, ...], ...]  # for each part, by line
    calls: tuple[tuple[PythonCall, ...], ...]

    def caller(self, call: PythonCall) -> Caller:
        return caller(call)

    def memory(self, program: Program) -> EngineMemory:
        return ListMemory(program, self.parts())

    def parts(self) -> list[Part]:
        found = []
        for index, code in enumerate(self.codes):
            names: dict[str, Any] = {"rounded": rounded, "overflow": overflow, "not_finite": not_finite}
            names["rungs"] = self.rungs[index]
            names["calls"] = [self.caller(call) for call in self.calls[index]]
            exec(marshal.loads(code), names)
            found.append(names.pop("part"))  # left in its own globals, it would outlive a reload
        return found


def compile_parts(runs: Iterable[Sequence[Step]]) -> Compiled:
    """Compiles each run of steps into one function, which is called a part."""
    codes, rungs, calls = [], [], []
    with room_to_recurse():
        for steps in runs:
            source = PythonSource()
            for step in steps:
                source.add(step)
            codes.append(marshal.dumps(compile(source.text(), SOURCE_FILE, "exec")))
            rungs.append(tuple(source.rungs))
            calls.append(tuple(source.calls))
    return Compiled(tuple(codes), tuple(rungs), tuple(calls))


@no_collection()
def compile_engine(program: Program) -> Compiled:
    steps = program.steps
    return compile_parts(steps[at : at + _STEPS_PER_PART] for at in range(0, len(steps), _STEPS_PER_PART))
