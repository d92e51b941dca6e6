"""Changes a few values in a YAML text, and leaves all else as its writer had it."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import yaml

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Value(NamedTuple):
    """A scalar that is no key, with the last key before it in lower case."""

    key: str
    text: str
    start: int
    end: int
    is_word: bool = False  # it is only a part of a scalar


class _Offsets:
    """libyaml's own offsets count bytes in some releases, and characters in others."""

    def __init__(self, text: str) -> None:
        self._lines = [
            0,
            *(each.end() for each in re.finditer("\r\n|[\n\r\x85\u2028\u2029]", text)),
            len(text),
        ]

    def of(self, mark: Any) -> int:
        return int(self._lines[mark.line] + mark.column)


def values_in(text: str) -> Iterator[Value]:
    """As far as the text is YAML."""
    offsets, key, is_key = _Offsets(text), "", False
    try:
        for token in yaml.scan(text, _LOADER):
            if isinstance(token, yaml.KeyToken | yaml.ValueToken):
                is_key = isinstance(token, yaml.KeyToken)
            elif isinstance(token, yaml.ScalarToken) and is_key:
                key = token.value.casefold()
            elif isinstance(token, yaml.ScalarToken):
                yield Value(key, token.value, offsets.of(token.start_mark), offsets.of(token.end_mark))
    except yaml.YAMLError:
        return


def words_of(value: Value, text: str) -> Iterator[Value]:
    """Those with a slash, in a list of words or a table's cells."""
    for word in re.finditer(r"""[^\s|"']+""", text[value.start : value.end]):
        if "/" in word[0]:
            yield Value(
                value.key, word[0], value.start + word.start(), value.start + word.end(), is_word=True
            )


def with_values(text: str, changes: Iterable[tuple[Value, str]]) -> str:
    for old, new in sorted(changes, key=lambda change: -change[0].start):
        end = old.start + len(text[old.start : old.end].rstrip())  # a block of text takes in its line's end
        text = f"{text[: old.start]}{new if old.is_word else _quoted(new)}{text[end:]}"
    return text


def with_key(text: str, key: str, value: str) -> str:
    """With a key at the top level, unless it has that key."""
    top = yaml.compose(text, _LOADER)
    return text if _find(top, key) else _inserted(text, top, f"{key}: {value}")


def with_entries(text: str, key: str, entries: Mapping[str, str]) -> str:
    """With these in the mapping under a top-level key. If that is no plain mapping, nothing changes."""
    for name, value in entries.items():
        top, pair = yaml.compose(text, _LOADER), f"{_quoted(name)}: {_quoted(value)}"
        if (within := _find(top, key)) is None:
            text = _inserted(text, top, f"{key}: {{{pair}}}")
        elif not (isinstance(within, yaml.MappingNode) and within.value):
            break
        elif old := _find(within, name):
            start, end = map(_Offsets(text).of, (old.start_mark, old.end_mark))
            text = with_values(text, [(Value(name, "", start, end), value)])
        else:
            text = _inserted(text, within, pair)
    return text


def _find(mapping: Any, key: str) -> Any:
    return next(
        (value for name, value in mapping.value if str(name.value).casefold() == key.casefold()), None
    )


def _inserted(text: str, mapping: Any, pair: str) -> str:
    """Before its last key, so that `format` stays first."""
    mark = mapping.value[-1][0].start_mark
    at, gap = _Offsets(text).of(mark), ", " if mapping.flow_style else "\n" + " " * mark.column
    return f"{text[:at]}{pair}{gap}{text[at:]}"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
