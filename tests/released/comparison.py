"""The rule of compatibility: a later release may add to what the release gave, and nothing else."""

import csv
import io
import math

_TYPE_NAMES = ("<bool>", "<int>", "<float>", "<str>", "<NoneType>")


def differences(released, present, path=""):
    """Yields a line for each thing removed or changed. A mapping may gain keys; a list may not change."""
    if isinstance(released, dict) and isinstance(present, dict):
        for key, value in released.items():
            if key in present:
                yield from differences(value, present[key], f"{path}/{key}")
            else:
                yield f"{path}/{key} is gone"
    elif isinstance(released, list) and isinstance(present, list) and len(released) == len(present):
        for index, pair in enumerate(zip(released, present, strict=True)):
            yield from differences(*pair, f"{path}/{index}")
    elif not _same(released, present):
        yield f"{path} was {released!r:.300} and is {present!r:.300}"


def _same(released, present):
    if type(released) is float and type(present) is float:
        return math.isclose(released, present, rel_tol=1e-6, abs_tol=1e-9)
    return type(released) is type(present) and released == present


def growing(words):
    """A set that may gain members."""
    return dict.fromkeys(sorted(words), True)


def shape(value):
    """Only the types. A list is taken by its first item."""
    if isinstance(value, dict):
        return {key: shape(each) for key, each in value.items()}
    if isinstance(value, list):
        return [shape(each) for each in value[:1]]
    return value if value in _TYPE_NAMES else f"<{type(value).__name__}>"


def masked(value, *volatile):
    """The value with only the shape of what stands under the volatile keys, at any depth."""
    if isinstance(value, dict):
        return {k: shape(each) if k in volatile else masked(each, *volatile) for k, each in value.items()}
    return [masked(each, *volatile) for each in value] if isinstance(value, list) else value


def columns(text):
    """CSV by the position of each column, which may be followed by new ones."""
    rows = csv.reader(io.StringIO(text))
    return {str(index): list(column) for index, column in enumerate(zip(*rows, strict=True))}
