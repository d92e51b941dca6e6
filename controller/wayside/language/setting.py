"""A parameter's value from outside its ladder. The record keeps these, and does without the compiler."""

from dataclasses import dataclass

from wayside.files.diagnostics import Place


@dataclass(frozen=True)
class Settable:
    """What a map says of a setpoint, as it is written. Each is empty if the map leaves it to the ladder."""

    minimum: str
    maximum: str
    unit: str
    about: str


@dataclass(frozen=True)
class Setting:
    """A site's value for one of its ladder's parameters. A table's path is relative to `place.file`."""

    name: str
    text: str
    place: Place
    settable: Settable | None = None  # then it names a parameter or an input, and `text` is any default
