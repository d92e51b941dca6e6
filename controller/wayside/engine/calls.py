"""Calls a Python block from a compiled scan, and checks what it returns."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from types import CodeType
from typing import Any, cast

from wayside.discovery import PLUGIN_ERRORS, PluginError
from wayside.files.quantities import MAX_INT
from wayside.files.values import Type
from wayside.logic.arithmetic import MIN_INT, not_finite, overflow
from wayside.logic.python_block import PythonBlock, types_of
from wayside.logic.steps import PythonCall

# From the time, the inputs and the state, to the outputs and the new state.
Caller = Callable[[int, tuple[Any, ...], tuple[Any, ...]], list[Any]]


def _plain_int(value: Any) -> int:
    return whole if MIN_INT <= (whole := int(value)) <= MAX_INT else overflow()


def _plain_real(value: Any) -> float:
    return float(value) if math.isfinite(value) else not_finite()


def _plain_array(values: Iterable[Any]) -> Any:
    plain = tuple(map(float, values))
    return plain if math.isfinite(sum(plain)) or all(map(math.isfinite, plain)) else not_finite()


# Values may come back as numpy's scalars, and memory holds plain ones.
# An array that is only passed on was checked when it was made, and may be long.
_PLAIN = {
    Type.BOOL: "True if {0} else False",
    Type.INT: "plain_int({0})",
    Type.DURATION: "plain_int({0})",
    Type.REAL: "{0} if type({0}) is float and -1e999 < {0} < 1e999 else plain_real({0})",
    Type.ARRAY: "{0} if {passed_on} else plain_array({0})",
}
_CONVERTERS = {"plain_int": _plain_int, "plain_real": _plain_real, "plain_array": _plain_array}
# Written out for each block's fields, since a loop over them would take longer than most steps do.
_RUN = """
def run(now_us, inputs, state):
    try:
        [{inputs}], [{before}], before = inputs, state, new(State, state)
        [{outputs}], after = step(new(Inputs, inputs), before, now_us)
        if after is before:
            return [{plain_outputs} *state]
        [{after}] = after
        return [{plain_outputs} {plain_after}]
    except PLUGIN_ERRORS as error:  # whatever goes wrong in a block, the controller must fail safe
        raise ArithmeticError(f"{{label}} failed: {{error}}") from error
"""


@lru_cache(maxsize=64)
def _run_code(inputs: tuple[Type, ...], outputs: tuple[Type, ...], state: tuple[Type, ...]) -> CodeType:
    """Only the types of the fields reach the text. Each is named by its group and its place."""
    groups = {"inputs": inputs, "before": state, "outputs": outputs, "after": state}
    fields = {group: {f"{group}{n}": each for n, each in enumerate(types)} for group, types in groups.items()}
    arrays = [name for name, each in (fields["inputs"] | fields["before"]).items() if each is Type.ARRAY]

    def plain(name: str, type: Type) -> str:
        passed_on = " or ".join(f"{name} is {array}" for array in arrays)
        return _PLAIN[type].format(name, passed_on=passed_on or False) + ", "

    texts = {group: ", ".join(names) for group, names in fields.items()}
    for group in ("outputs", "after"):
        texts[f"plain_{group}"] = "".join(plain(*field) for field in fields[group].items())
    return compile(_RUN.format_map(texts), "<block>", "exec")


def caller(call: PythonCall) -> Caller:
    """Builds the block. Any exception in its step becomes an ArithmeticError, which faults the scan."""
    block = call.plugin.load(PythonBlock)
    if block.signature != call.signature:  # a reload compiles with what is installed now
        raise PluginError(f"{call.plugin} has changed since the controller started, so restart it")
    origin = "" if call.plugin.is_own else f", of the package {call.plugin.package},"
    names: dict[str, Any] = {
        **_CONVERTERS,
        "PLUGIN_ERRORS": PLUGIN_ERRORS,
        "new": tuple.__new__,
        "Inputs": block.inputs,
        "State": block.state,
        "step": block.build(dict(call.settings)),
        "label": f"{call.block}{origin}",
    }
    types = (tuple(types_of(fields).values()) for fields in (block.inputs, block.outputs, block.state))
    exec(_run_code(*types), names)
    return cast(Caller, names.pop("run"))  # left in its own globals, it would outlive a reload
