"""What a Python block declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NewType, get_type_hints

from wayside.files.diagnostics import Place
from wayside.files.tables import Table
from wayside.files.values import Samples, Type, Value, typed_value

Microseconds = NewType("Microseconds", int)
Settings = Mapping[str, Value | Table]
TABLE = "table"
_TYPES = {bool: Type.BOOL, int: Type.INT, float: Type.REAL, Microseconds: Type.DURATION, Samples: Type.ARRAY}


class BadRow(ValueError):
    """What `build` raises for a table, so that the error points into the table's own file."""

    def __init__(self, place: Place, message: str, advice: str = "Correct the row.") -> None:
        super().__init__(message)
        self.place, self.advice = place, advice


@dataclass(frozen=True)
class PythonBlock:
    """A block whose step is Python code.

    `inputs`, `outputs` and `state` are NamedTuples; a default is the unwired or first value.

    `build` takes the parameters, raising ValueError for a set that it cannot work with, and gives
    `step(inputs, state, now_us) -> (outputs, state)`. All that a step remembers is in `state`. Idle scans are
    skipped, so a step that leaves its state as it was must do the same for the same inputs at any later time.
    """

    version: int  # goes into the checksum: raise it when results change
    inputs: Any
    outputs: Any
    state: Any
    parameters: dict[str, str]  # defaults as a user would write them, or TABLE
    build: Callable[[Settings], Callable[[Any, Any, int], tuple[Any, Any]]]
    retainable: frozenset[str] = frozenset()  # the state that `retain: true` keeps over a restart

    @property
    def signature(self) -> str:
        """What must be the same in the process that compiles a ladder and the one that runs it."""
        return repr((self.version, *map(types_of, (self.inputs, self.outputs, self.state))))


def types_of(fields: Any) -> dict[str, Type]:
    """Raises TypeError unless it is a NamedTuple of the types that a signal can have."""
    if not hasattr(fields, "_fields"):
        raise TypeError(f"{fields!r} is not a NamedTuple")
    hints = get_type_hints(fields)
    for name in fields._fields:
        if hints.get(name) not in _TYPES:
            raise TypeError(f"{name} must be a bool, int, float, Microseconds or Samples")
    return {name: _TYPES[hint] for name, hint in hints.items()}


def defaults_of(fields: Any) -> dict[str, Value]:
    """Raises TypeError for a default that no signal of its type could hold."""
    types, defaults = types_of(fields), {}
    for name, default in fields._field_defaults.items():
        if (value := typed_value(default, types[name])) is None:
            raise TypeError(f"the default of {name}, {default!r}, is not a finite {types[name]}")
        defaults[name] = value
    return defaults
