"""Calls a Python block from a compiled scan, and checks what it returns."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from wayside.discovery import PLUGIN_ERRORS, PluginError
from wayside.files.quantities import MAX_INT
from wayside.logic.arithmetic import MIN_INT, not_finite, overflow
from wayside.logic.python_block import PythonBlock, types_of
from wayside.logic.steps import PythonCall


def _plain_array(values: Iterable[Any]) -> Any:
    plain = tuple(map(float, values))
    return plain if math.isfinite(sum(plain)) or all(map(math.isfinite, plain)) else not_finite()


def _plain_int(value: Any) -> int:
    return whole if MIN_INT <= (whole := int(value)) <= MAX_INT else overflow()


# From the time, the inputs and the state, to the outputs and the new state.
Caller = Callable[[int, tuple[Any, ...], tuple[Any, ...]], list[Any]]
# Values may come back as numpy's scalars, and memory holds plain ones.
_PLAIN: dict[str, Callable[[Any], Any]] = {
    "bool": bool,
    "int": _plain_int,
    "duration": _plain_int,
    "real": lambda value: float(value) if math.isfinite(value) else not_finite(),
    "array": _plain_array,
}
_CLASSES: dict[str, type] = {"bool": bool, "int": int, "duration": int, "real": float}


def _checker(fields: Any) -> Callable[[tuple[Any, ...], tuple[Any, ...]], Iterable[Any]]:
    """Gives a function that checks a block's outputs or state, and converts them to plain values."""
    types = types_of(fields).values()
    plain, classes = [_PLAIN[type] for type in types], [_CLASSES.get(type) for type in types]

    def checked(results: tuple[Any, ...], arguments: tuple[Any, ...]) -> Iterable[Any]:
        # One sum shows that every real is finite and every int fits.
        if list(map(type, results)) == classes and sum(map(abs, results)) < MAX_INT:
            return results
        # An array that is only passed on was checked when it was made, and may be long.
        known = {id(each) for each in arguments if type(each) is tuple}
        values = zip(plain, results, strict=True)
        return [value if id(value) in known else convert(value) for convert, value in values]

    return checked


def caller(call: PythonCall) -> Caller:
    """Builds the block. Any exception in its step becomes an ArithmeticError, which faults the scan."""
    block = call.plugin.load(PythonBlock)
    if block.signature != call.signature:  # a reload compiles with what is installed now
        raise PluginError(f"{call.plugin} has changed since the controller started, so restart it")
    step = block.build(dict(call.settings))
    origin = "" if call.plugin.is_own else f", of the package {call.plugin.package},"
    checked_outputs, checked_state = _checker(block.outputs), _checker(block.state)

    def run(now_us: int, inputs: tuple[Any, ...], state: tuple[Any, ...]) -> list[Any]:
        try:
            before, arguments = block.state._make(state), (*inputs, *state)
            outputs, after = step(block.inputs._make(inputs), before, now_us)
            return [
                *checked_outputs(outputs, arguments),
                *(state if after is before else checked_state(after, arguments)),
            ]
        except PLUGIN_ERRORS as error:  # whatever goes wrong in a block, the controller must fail safe
            raise ArithmeticError(f"{call.block}{origin} failed: {error}") from error

    return run
