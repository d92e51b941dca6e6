"""MEDIAN: the middle one of the latest values of many channels, which are stored one at a time."""

from collections.abc import Callable
from statistics import median
from typing import NamedTuple, cast

from wayside.files.values import Samples
from wayside.logic.python_block import PythonBlock, Settings

MAX_CHANNELS = 256


class Inputs(NamedTuple):
    IN: float
    CHANNEL: int
    STORE: bool = True
    USE: bool = True  # with STORE and not USE, the channel is left out until it is next stored


class Outputs(NamedTuple):
    OUT: float
    COUNT: int
    AGREEING: int


class State(NamedTuple):
    channels: Samples = ()
    values: Samples = ()
    middle: float = 0.0
    agreeing: int = 0


def _build(settings: Settings) -> Callable[[Inputs, State, int], tuple[Outputs, State]]:
    tolerance = cast(float, settings["TOLERANCE"])
    if tolerance < 0:
        raise ValueError("TOLERANCE cannot be negative")

    def stored(inputs: Inputs, state: State) -> State:
        if not 0 <= inputs.CHANNEL < MAX_CHANNELS:
            raise ValueError(f"CHANNEL is {inputs.CHANNEL}, not 0 to {MAX_CHANNELS - 1}")
        latest = dict(zip(state.channels, state.values, strict=True)) | {inputs.CHANNEL: inputs.IN}
        if not inputs.USE:
            del latest[inputs.CHANNEL]
        middle = median(latest.values()) if latest else state.middle
        agreeing = sum(abs(value - middle) <= tolerance * abs(middle) for value in latest.values())
        return State(tuple(latest), tuple(latest.values()), middle, agreeing)

    def step(inputs: Inputs, state: State, now_us: int) -> tuple[Outputs, State]:
        if inputs.STORE:
            state = stored(inputs, state)
        return Outputs(state.middle, len(state.values), state.agreeing), state

    return step


BLOCK = PythonBlock(
    version=1, inputs=Inputs, outputs=Outputs, state=State, parameters={"TOLERANCE": "0.05"}, build=_build
)
