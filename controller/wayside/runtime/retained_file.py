"""The file of retained values: JSON, by name, with a check that any damage fails."""

import json
import math
import zlib
from pathlib import Path
from typing import Any, cast

from wayside.control.retained import Stored
from wayside.files.atomic import replace_file
from wayside.files.quantities import MAX_INT
from wayside.files.values import ZERO, Type, Value

FORMAT_VERSION = 1
_MAX_BYTES = 64 * 1024 * 1024


class Damaged(Exception):
    """The file of retained values is damaged. The text says how."""

    pass


class LaterFormat(Exception):
    """The file of retained values was written by a later release."""

    pass


def _check(values: object) -> str:
    return f"{zlib.crc32(json.dumps(values).encode()):08x}"


def read(path: Path) -> Stored:
    """Nothing if there is no file yet. Raises Damaged, LaterFormat or OSError."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES)
    except FileNotFoundError:
        return {}
    try:
        content = json.loads(data)
        if content["format"] > FORMAT_VERSION:
            raise LaterFormat
        if content["format"] != FORMAT_VERSION or content["crc32"] != _check(content["values"]):
            raise Damaged("its content fails its check")
        return {name: _typed(Type(type), value) for name, (type, value) in content["values"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Damaged("it is not a whole file of retained values" if data else "it is empty") from None


def _typed(kind: Type, value: Any) -> tuple[Type, Value]:
    if kind is Type.ARRAY and isinstance(value, list):
        return kind, cast(Value, tuple(value))
    fits = math.isfinite(value) if isinstance(value, float) else -MAX_INT - 1 <= value <= MAX_INT
    if type(value) is not type(ZERO[kind]) or not fits:
        raise ValueError
    return kind, value


def write(path: Path, values: Stored) -> None:
    """Whenever power fails, the path holds either the old file or the new one. Raises OSError."""
    text = json.dumps({"format": FORMAT_VERSION, "crc32": _check(values), "values": values})
    replace_file(path, text + "\n", path.with_suffix(".new"))
