"""The record as CSV, and for a waveform viewer."""

import csv
from collections.abc import Callable
from dataclasses import replace
from typing import TextIO

from wayside.files.csv_output import spreadsheet_text
from wayside.files.values import (
    CELL,
    SHORT_CELL,
    Type,
    format_value,
)
from wayside.logic.program import Slot
from wayside.record.history import Change, Note, ValuesUnknown, history
from wayside.record.reading import Record, Window
from wayside.record.times import format_time
from wayside.trace.waveform import Waveform

Wanted = Callable[[str], bool]


def write_csv(file: TextIO, record: Record, wanted: Wanted, window: Window, samples: bool) -> None:
    rows = csv.writer(file, lineterminator="\n")
    rows.writerow(["time", "signal", "value"])
    last_us, time = None, ""
    for item in history(record, wanted, window):
        if not (isinstance(item, Change | Note) and window.holds(item.time_us)):
            continue
        if item.time_us != last_us:
            last_us, time = item.time_us, format_time(item.time_us)
        if isinstance(item, Note):
            rows.writerow([time, item.signal, spreadsheet_text(item.text)])
        elif item.slot.type is Type.ARRAY and not samples:
            rows.writerow([time, item.slot.key, format_value(item.value, Type.ARRAY, SHORT_CELL)])
        else:
            rows.writerow(
                [time, item.slot.key, format_value(item.value, item.slot.type, CELL) + "?" * (not item.valid)]
            )


def write_vcd(file: TextIO, record: Record, wanted: Wanted, window: Window) -> int:
    """Gives the UTC of its time 0. SYS.RECORDED is down while the other signals are not known."""
    programs = record.programs(window)
    named = {slot.key.casefold(): slot for each in programs for slot in each.signals if wanted(slot.key)}
    slots: dict[str, Slot] = {key: replace(slot, index=at) for at, (key, slot) in enumerate(named.items(), 1)}
    known = [replace(each.slots[0], index=0, key="SYS.RECORDED", type=Type.BOOL) for each in programs[:1]]
    waveform, zero_us, now_us = (
        Waveform(file, [*known, *slots.values()]),
        max(window.from_us, record.begin_us),
        0,
    )
    for item in history(record, wanted, window):
        now_us = max(now_us, item.time_us - zero_us)  # a clock that was set back must not turn it round
        if isinstance(item, ValuesUnknown):
            waveform.add(now_us, [(0, False)])
        elif isinstance(item, Change) and (slot := slots[item.slot.key.casefold()]).type is item.slot.type:
            waveform.add(now_us, [(0, True), (slot.index, item.value)])
    waveform.close(max(now_us, min(window.to_us, record.end_us) - zero_us))
    return zero_us
