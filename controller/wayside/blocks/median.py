"""MEDIAN: the middle one of the latest values of many channels, which are stored one at a time."""

from collections.abc import Callable
from statistics import median
from typing import NamedTuple, cast

from wayside.plugin import PythonBlock, Samples, Settings

MAX_CHANNELS = 256


class _Inputs(NamedTuple):
    IN: float
    CHANNEL: int
    STORE: bool = True
    USE: bool = True  # with STORE and not USE, the channel is left out until it is next stored


class _Outputs(NamedTuple):
    OUT: float
    COUNT: int
    AGREEING: int


class _State(NamedTuple):
    channels: Samples = ()
    values: Samples = ()
    middle: float = 0.0
    agreeing: int = 0


def _build(settings: Settings) -> Callable[[_Inputs, _State, int], tuple[_Outputs, _State]]:
    tolerance = cast(float, settings["TOLERANCE"])
    if tolerance < 0:
        raise ValueError("TOLERANCE cannot be negative")

    def stored(inputs: _Inputs, state: _State) -> _State:
        if not 0 <= inputs.CHANNEL < MAX_CHANNELS:
            raise ValueError(f"CHANNEL is {inputs.CHANNEL}, not 0 to {MAX_CHANNELS - 1}")
        latest = dict(zip(state.channels, state.values, strict=True)) | {inputs.CHANNEL: inputs.IN}
        if not inputs.USE:
            del latest[inputs.CHANNEL]
        middle = median(latest.values()) if latest else state.middle
        agreeing = sum(abs(value - middle) <= tolerance * abs(middle) for value in latest.values())
        return _State(tuple(latest), tuple(latest.values()), middle, agreeing)

    def step(inputs: _Inputs, state: _State, now_us: int) -> tuple[_Outputs, _State]:
        if inputs.STORE:
            state = stored(inputs, state)
        return _Outputs(state.middle, len(state.values), state.agreeing), state

    return step


BLOCK = PythonBlock(
    version=1, inputs=_Inputs, outputs=_Outputs, state=_State, parameters={"TOLERANCE": "0.05"}, build=_build
)
