"""PEAK: the highest value of X since the last reset, and whether that is above LIMIT."""

from collections.abc import Callable
from typing import NamedTuple

from wayside.plugin import PythonBlock, Settings


class Inputs(NamedTuple):
    X: float
    R: bool = False  # an input with a default may be left unwired


class Outputs(NamedTuple):
    PEAK: float
    OVER: bool


class State(NamedTuple):
    """All that the block remembers, so that a reload, a restart and a replay can restore it."""

    peak: float = 0.0
    started: bool = False


def build(settings: Settings) -> Callable[[Inputs, State, int], tuple[Outputs, State]]:
    limit = settings["LIMIT"]
    if isinstance(limit, bool) or not isinstance(limit, int | float):
        raise ValueError("LIMIT is a number")

    def step(inputs: Inputs, state: State, now_us: int) -> tuple[Outputs, State]:
        peak = max(state.peak, inputs.X) if state.started and not inputs.R else inputs.X
        return Outputs(peak, peak > limit), State(peak, started=True)

    return step


BLOCK = PythonBlock(
    version=1,
    inputs=Inputs,
    outputs=Outputs,
    state=State,
    parameters={"LIMIT": "100.0"},
    build=build,
    retainable=frozenset({"peak", "started"}),
)
