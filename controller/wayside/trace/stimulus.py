"""Reads and writes a stimulus: CSV with the inputs of one scan in each row."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from wayside.files import budget
from wayside.files.diagnostics import MAX_SHOWN, InputError, Refused, Report, quoted
from wayside.files.nearest import similar_names
from wayside.files.quantities import MAX_INT, SECOND_US, parse_quantity
from wayside.files.tables import Row, Sheet
from wayside.files.text import lines_of, read_text
from wayside.files.values import (
    CELL,
    ZERO,
    Type,
    Value,
    format_value,
    parse_burst,
    parse_value,
)
from wayside.logic.program import Program
from wayside.logic.setpoint import Setpoint
from wayside.logic.status import status_signal
from wayside.trace import codes

RESTART = "SYS.RESTART"
NUMBERS_LOST = "SYS.NUMBERS_LOST"
_PLAIN_SECONDS = re.compile(r"([0-9]{1,12})(?:\.([0-9]{1,6}))?")
_BOOLS = {"0": False, "1": True}
_MAX_KEPT = 4_000_000  # values, of which a moment counts as ten more than it holds
_COMPARISON_COST = 10  # of two names, in words searched


class Moment(NamedTuple):
    """What one scan is given, in the order of `Program.sources`."""

    now_us: int
    values: tuple[Value, ...]
    valid: tuple[bool, ...]
    restart: bool = False  # the controller restarts, with its retained values, before this scan
    numbers_lost: bool = False  # the retained numbers that this scan leaves are not stored


def read_stimulus(path: Path, program: Program, report: Report) -> Iterable[Moment]:
    """Raises InputError with the errors of every row. A long one is read again as it plays, and not kept."""
    moments, room = [], _MAX_KEPT // (len(program.sources) + 10)
    with suppress(Refused):
        text = read_text(path, report)
        reader = _Reader(lines_of(text), str(path), program, report)
        for row in reader.sheet.rows():
            reader.take(row)
            if (room := room - 1) >= 0:
                moments.append(reader.moment())
            if report.error_count > MAX_SHOWN:
                break
        if not report.error_count:
            reader.sheet.check_marks()
    report.raise_errors()
    return moments if room >= 0 else stream_stimulus(lines_of(text), str(path), program, Report())


def stream_stimulus(lines: Iterable[str], file: str, program: Program, report: Report) -> Iterator[Moment]:
    """Reads no further than the row that it yields. Raises InputError at the first bad one."""
    try:
        reader = _Reader(lines, file, program, report)
        for row in reader.sheet.rows():
            reader.take(row)
            report.raise_errors()
            yield reader.moment()
    except Refused:
        raise InputError(report.diagnostics) from None


def input_cell(value: Value, type: Type, valid: bool) -> str:
    return format_value(value, type, CELL) + ("" if valid else "?")


def stimulus_text(program: Program, moments: list[Moment]) -> str:
    flags = {
        RESTART: [moment.restart for moment in moments],
        NUMBERS_LOST: [moment.numbers_lost for moment in moments],
    }
    flags = {name: column for name, column in flags.items() if any(column)}
    lines = [["time", *(each.name for each in program.sources), *flags]]
    for row, moment in enumerate(moments):
        given = zip(program.sources, moment.values, moment.valid, strict=True)
        cells = [input_cell(value, each.type, valid) for each, value, valid in given]
        cells += [str(int(column[row])) for column in flags.values()]
        lines.append([format_value(moment.now_us, Type.DURATION, CELL), *cells])
    return "".join(",".join(line) + "\n" for line in lines)


def _seconds_us(text: str) -> int:
    """Rounded, since a spreadsheet's 0.1 + 0.2 has seventeen digits."""
    if plain := _PLAIN_SECONDS.fullmatch(text):
        return int(plain[1] + (plain[2] or "").ljust(6, "0"))
    quantity = parse_quantity(text)
    microseconds = quantity.microseconds if quantity.unit else round(Fraction(quantity.amount) * SECOND_US)
    if abs(microseconds) > MAX_INT // 2:
        raise ValueError(f"{quoted(text)} is too large")
    return microseconds


def _value(text: str, type: Type) -> Value | None:
    if type is Type.ARRAY:
        return parse_burst(text)
    if type is Type.BOOL and re.fullmatch(r"[01]\.0+", text):  # a column formatted with decimals
        text = text[0]
    return _seconds_us(text) if type is Type.DURATION else parse_value(text, type)


class _Reader:
    def __init__(self, lines: Iterable[str], file: str, program: Program, report: Report) -> None:
        self.program, self.sources, self.report = program, program.sources, report
        indexes = {each.name.casefold(): index for index, each in enumerate(self.sources)}
        self.setpoints = {each.name: each for each in program.setpoints if each.is_declared}
        needs_more = any(each.default is None for each in self.sources)

        def is_header(cells: list[str]) -> bool:
            return "time" in map(str.casefold, cells) and (len(cells) > 1 or not needs_more)

        self.sheet = Sheet(lines, file, report, is_header, "a 'time' column and the inputs", twice="time")
        names = [name.casefold() for name in self.sheet.columns]
        self.time_column = names.index("time")
        self.flag_columns = {
            flag: names.index(flag.casefold()) for flag in (RESTART, NUMBERS_LOST) if flag.casefold() in names
        }
        self.columns: list[tuple[int, int]] = []
        self._match_columns(indexes)
        self.now_us: int | None = None
        self.values: list[Value | None] = [each.default for each in self.sources]
        self.valid = [True] * len(self.sources)
        self.restart = self.numbers_lost = False

    def _match_columns(self, indexes: dict[str, int]) -> None:
        sheet, errors = self.sheet, self.report.error_count
        unknown = []
        for column, name in enumerate(sheet.columns):
            if column in (self.time_column, *self.flag_columns.values()):
                continue
            if name.casefold() in indexes:
                self.columns.append((column, indexes.pop(name.casefold())))
            elif not status_signal(name):
                unknown.append((sheet.place(sheet.header_line, column), name))
        # A sheet may hold the expected outputs.
        strange = {name for _, name in unknown if not self.program.signal(name)}
        searched = len(strange) * len(indexes) * _COMPARISON_COST
        self.report.charge(budget.SEARCHED, searched, sheet.place(sheet.header_line))
        for place, name in unknown:
            # A column of notes is harmless, but a misspelt one would leave its input at the default.
            near = similar_names(name.casefold(), indexes, cutoff=0.65) if name in strange else []
            advice = f"Did you mean {self.sources[indexes[near[0]]].name}?" if near else ""
            code = codes.COLUMN if advice else codes.IGNORED
            self.report.add(code, place, f"the column {quoted(name)} is no input", advice)
        for index in indexes.values():
            if self.sources[index].default is None:
                message = f"there is no column for the input {self.sources[index].name}"
                self.report.add(codes.COLUMN, sheet.place(sheet.header_line), message)
        if self.report.error_count > errors:
            raise Refused

    def take(self, row: Row) -> None:
        """A bad cell is reported, and the moment is then not to be used."""
        self._time(row)
        for column, index in self.columns:
            cell, source = row.cells[column], self.sources[index]
            try:
                if cell in _BOOLS and source.type is Type.BOOL:
                    self.values[index], self.valid[index] = _BOOLS[cell], True
                elif cell:
                    text = cell.removesuffix("?").rstrip()
                    value = _value(self.sheet.with_point(text, row.line, column), source.type)
                    self.values[index] = ZERO[source.type] if value is None else value
                    self.valid[index] = value is not None and not cell.endswith("?")
                    if setpoint := self.setpoints.get(source.name):
                        self._check_setpoint(setpoint, index)
                elif self.values[index] is None:
                    raise ValueError("the cell is empty, and there is no value above it")
            except ValueError as error:
                self.values[index] = 0
                self.report.add(codes.CELL, self.sheet.place(row.line, column), f"{source.name}: {error}")
        self.restart = self._flag(row, RESTART, if_empty=False)
        self.numbers_lost = self._flag(row, NUMBERS_LOST, if_empty=self.numbers_lost)

    def _check_setpoint(self, setpoint: Setpoint, index: int) -> None:
        """Raises ValueError for what no controller could be given."""
        if not self.valid[index]:
            raise ValueError("a setpoint is always valid")
        self.values[index] = setpoint.accepted(self.values[index])

    def moment(self) -> Moment:
        values: tuple[Value, ...] = tuple(self.values)  # type: ignore[arg-type]  # none is None by now
        return Moment(self.now_us or 0, values, tuple(self.valid), self.restart, self.numbers_lost)

    def _time(self, row: Row) -> None:
        cell, place = row.cells[self.time_column], self.sheet.place(row.line, self.time_column)
        if not cell and self.now_us is not None:
            return
        try:
            now_us = _seconds_us(self.sheet.with_point(cell, row.line, self.time_column))
        except ValueError as error:
            self.report.add(codes.TIME, place, f"time: {error}", "Write the time in seconds, as 1.25.")
            return
        if self.now_us is not None and now_us < self.now_us:
            before = format_value(self.now_us, Type.DURATION, CELL)
            self.report.add(codes.TIME, place, f"the time goes back from {before} to {cell}")
        self.now_us = now_us

    def _flag(self, row: Row, name: str, *, if_empty: bool) -> bool:
        if (column := self.flag_columns.get(name)) is None:
            return False
        try:
            cell = self.sheet.with_point(row.cells[column], row.line, column)
            return bool(_value(cell, Type.BOOL)) if cell else if_empty
        except ValueError as error:
            self.report.add(codes.CELL, self.sheet.place(row.line, column), f"{name}: {error}")
            return False
