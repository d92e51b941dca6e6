"""Signals over time as a Value Change Dump, which waveform viewers read."""

import re
from collections.abc import Iterable
from typing import Any, TextIO

from vcd import VCDWriter

from wayside.files.names import name_parts
from wayside.files.values import (
    SPOKEN,
    Type,
    Value,
    format_value,
    in_seconds,
)
from wayside.logic.program import Slot

_KINDS = {
    Type.BOOL: ("wire", 1),
    Type.INT: ("integer", 64),
    Type.REAL: ("real", 64),
    Type.DURATION: ("real", 64),
    Type.ARRAY: ("string", 1),
}


def _shown(value: Value, type: Type) -> Value | str:
    if type is Type.ARRAY:
        return format_value(value, type, SPOKEN).replace(" ", "_")
    return in_seconds(value, type)


class Waveform:
    """Writes a VCD file. A block is a scope, durations are in seconds, and an array is summarized."""

    def __init__(self, file: TextIO, signals: Iterable[Slot]) -> None:
        self._writer = VCDWriter(file, timescale="1 us", date="")
        self._variables: dict[int, tuple[Any, Type]] = {}
        self._origin_us: int | None = None
        for slot in signals:
            # The format is ASCII.
            *scope, name = name_parts(re.sub(r"[^\x00-\x7f]", lambda found: f"${ord(found[0]):x}", slot.key))
            variable = self._writer.register_var(("ladder", *scope), name, *_KINDS[slot.type])
            self._variables[slot.index] = variable, slot.type

    def add(self, now_us: int, changes: Iterable[tuple[int, Value]]) -> None:
        if self._origin_us is None:
            self._origin_us = min(now_us, 0)  # the format has no negative times
        for slot, value in changes:
            if slot in self._variables:
                variable, type = self._variables[slot]
                self._writer.change(variable, now_us - self._origin_us, _shown(value, type))

    def close(self, end_us: int) -> None:
        self._writer.close(max(0, end_us - (self._origin_us or 0)))
