"""A Python block's step as the compiled scan calls it: slots in, slots out."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from wayside.language.arithmetic import not_finite
from wayside.language.steps import Call
from wayside.processing.block import python_block, types_of


def _plain_array(values: Iterable[Any]) -> Any:
    plain = tuple(map(float, values))
    return plain if math.isfinite(sum(plain)) or all(map(math.isfinite, plain)) else not_finite()


# From the time, the inputs and the state, to the outputs and the new state.
Caller = Callable[[int, tuple[Any, ...], tuple[Any, ...]], list[Any]]
# Values may come back as numpy's scalars, and memory holds plain ones.
_PLAIN: dict[str, Callable[[Any], Any]] = {
    "bool": bool,
    "int": int,
    "duration": int,
    "real": lambda value: float(value) if math.isfinite(value) else not_finite(),
    "array": _plain_array,
}
_CLASSES: dict[str, type] = {"bool": bool, "int": int, "duration": int, "real": float}


def caller(call: Call) -> Caller:
    block = python_block(call.block)
    step = block.build(dict(call.settings))
    types = [type for fields in (block.outputs, block.state) for type in types_of(fields).values()]
    plain, classes = [_PLAIN[type] for type in types], [_CLASSES.get(type) for type in types]

    def run(now_us: int, inputs: tuple[Any, ...], state: tuple[Any, ...]) -> list[Any]:
        try:
            outputs, after = step(block.inputs._make(inputs), block.state._make(state), now_us)
            given = [*outputs, *after]
            if list(map(type, given)) == classes and math.isfinite(sum(given)):
                return given
            # An array that is only handed on was checked when it was made, and may be long.
            known = {id(each) for each in (*inputs, *state) if type(each) is tuple}
            values = zip(plain, given, strict=True)
            return [value if id(value) in known else convert(value) for convert, value in values]
        except Exception as error:  # whatever goes wrong in a block, the controller must fail safe
            raise ArithmeticError(f"{call.block} failed: {error}") from error

    return run
