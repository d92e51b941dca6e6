"""A Program's steps as Python code objects."""

import marshal
from collections.abc import Callable
from dataclasses import dataclass
from types import TracebackType
from typing import Any

from wayside.engine.calls import Caller, caller
from wayside.engine.source import Source
from wayside.language.arithmetic import not_finite, overflow, rounded
from wayside.language.program import Program
from wayside.language.steps import Call
from wayside.language.syntax import room_to_recurse

# Past 256 constants a function needs longer instructions, and compiling a huge one is not linear.
_STEPS_IN_A_PART = 80
_FILE = "<scan>"

Part = Callable[[list[Any], int, int], None]


@dataclass(frozen=True)
class Compiled:
    """It can be pickled, so that one process compiles what another runs."""

    codes: tuple[bytes, ...]
    rungs: tuple[tuple[int, ...], ...]  # for each part, by line
    calls: tuple[tuple[Call, ...], ...]

    def caller(self, call: Call) -> Caller:
        return caller(call)

    def parts(self) -> list[Part]:
        found = []
        for index, code in enumerate(self.codes):
            names: dict[str, Any] = {"rounded": rounded, "overflow": overflow, "not_finite": not_finite}
            names["rungs"] = self.rungs[index]
            names["calls"] = [self.caller(call) for call in self.calls[index]]
            exec(marshal.loads(code), names)
            found.append(names.pop("part"))  # left in its own globals, it would outlive a reload
        return found


def compile_engine(program: Program) -> Compiled:
    codes, rungs, calls = [], [], []
    with room_to_recurse():
        for start in range(0, len(program.steps), _STEPS_IN_A_PART):
            source = Source()
            for step in program.steps[start : start + _STEPS_IN_A_PART]:
                source.add(step)
            codes.append(marshal.dumps(compile(source.text(), _FILE, "exec")))
            rungs.append(tuple(source.rungs))
            calls.append(tuple(source.calls))
    return Compiled(tuple(codes), tuple(rungs), tuple(calls))


def faulting_rung(traceback: TracebackType | None) -> int:
    """The traceback tells which line faulted, so a healthy scan pays nothing to keep track."""
    while traceback and traceback.tb_frame.f_code.co_filename != _FILE:
        traceback = traceback.tb_next
    assert traceback is not None
    rungs: tuple[int, ...] = traceback.tb_frame.f_globals["rungs"]
    return rungs[traceback.tb_lineno - 1]
