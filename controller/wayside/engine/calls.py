"""A Python block's step as the compiled scan calls it: slots in, slots out."""

import math
from collections.abc import Callable
from typing import Any

from wayside.language.arithmetic import not_finite
from wayside.language.steps import Call
from wayside.processing.block import python_block, types_of

# Values may come back as numpy's scalars, and memory holds plain ones.
_PLAIN: dict[str, Callable[[Any], Any]] = {
    "bool": bool,
    "int": int,
    "duration": int,
    "real": lambda value: float(value) if math.isfinite(value) else not_finite(),
    "array": tuple,
}


def caller(call: Call) -> Callable[[int, tuple[Any, ...], tuple[Any, ...]], list[Any]]:
    block = python_block(call.block)
    step = block.build(dict(call.settings))
    plain = [_PLAIN[type] for fields in (block.outputs, block.state) for type in types_of(fields).values()]

    def run(now_us: int, inputs: tuple[Any, ...], state: tuple[Any, ...]) -> list[Any]:
        try:
            outputs, state = step(block.inputs._make(inputs), block.state._make(state), now_us)
            return [convert(value) for convert, value in zip(plain, (*outputs, *state), strict=True)]
        except Exception as error:  # whatever goes wrong in a block, the controller must fail safe
            raise ArithmeticError(f"{call.block} failed: {error}") from error

    return run
