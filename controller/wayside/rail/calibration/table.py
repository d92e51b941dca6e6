"""The calibration table on disk. Readings are kept beside it as they come, so that none is lost."""

import csv
import io
import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from wayside.blocks.curve import cells
from wayside.files import codes
from wayside.files.atomic import replace_file
from wayside.files.diagnostics import InputError, Refused, Report
from wayside.files.tables import Table, read_table
from wayside.plugin import BadRow
from wayside.rail.calibration.couplers import CalibrationError
from wayside.rail.couplers.shunt_table import COLUMNS, EMPTY, FORMAT, check_format, coupler_of

HEADER = ("format", *COLUMNS)


class Readings:
    """The readings of one calibration, and the table that they go into.

    Making it raises CalibrationError, or InputError for a file that it cannot add to.
    """

    def __init__(self, path: Path, *, update: bool, resume: bool) -> None:
        self.path, self.unfinished = path, path.with_name(path.name + ".unfinished")
        self.ohms: dict[tuple[int, int | None], float] = {}
        self._update = update
        if os.path.lexists(path) and not update:
            raise CalibrationError(
                f"{path} is already there. --update replaces the rows of these couplers in it"
            )
        if self.unfinished.exists() != resume:
            kept = f"{self.unfinished} holds an earlier walk. Go on with --resume, or delete it"
            raise CalibrationError(f"there is no {self.unfinished} to resume" if resume else kept)
        if not os.access(path.parent, os.W_OK):
            raise CalibrationError(f"cannot write in {path.parent}")
        self._others(())
        if resume:
            for coupler, distance, ohms in cells(_read(self.unfinished, whole=True), *COLUMNS):
                mark_m = None if distance.text.casefold() == EMPTY else round(distance.number())
                self.ohms[coupler_of(coupler), mark_m] = ohms.number()

    def add(self, coupler: int, mark_m: int | None, ohms: float) -> None:
        self.ohms[coupler, mark_m] = ohms
        with self.unfinished.open("a", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(
                [HEADER] * (not file.tell()) + [_row(coupler, mark_m, ohms)]
            )

    def finish(self, couplers: Collection[int]) -> None:
        """The table appears whole or not at all."""
        columns, rows = self._others(couplers)
        for (coupler, mark_m), ohms in sorted(self.ohms.items(), key=lambda each: _order(*each[0])):
            if coupler in couplers:
                new = dict(zip(HEADER, _row(coupler, mark_m, ohms), strict=True))
                rows.append([new.get(column.casefold(), "") for column in columns])
        if os.path.lexists(self.path) and not self._update:
            raise CalibrationError(
                f"{self.path} has appeared meanwhile. --resume --update puts the readings in it"
            )
        _replace(self.path.resolve(), [columns, *rows])
        left = [_row(*where, ohms) for where, ohms in self.ohms.items() if where[0] not in couplers]
        if left:
            _replace(self.unfinished, [HEADER, *left])
        else:
            self.unfinished.unlink()

    def _others(self, couplers: Collection[int]) -> tuple[Sequence[str], list[Sequence[str]]]:
        """The columns, and the rows that are to stay."""
        if not (self._update and self.path.exists()):
            return HEADER, []
        table = _read(self.path, whole=False)
        rows = zip(table.rows, cells(table, *COLUMNS), strict=True)
        return table.columns, [row for row, (coupler, _, _) in rows if coupler_of(coupler) not in couplers]


def _order(coupler: int, mark_m: int | None) -> tuple[int, bool, int]:
    return coupler, mark_m is not None, mark_m or 0


def _row(coupler: int, mark_m: int | None, ohms: float) -> tuple[str, str, str, str]:
    return str(FORMAT), str(coupler), EMPTY if mark_m is None else str(mark_m), f"{ohms:.6f}"


def _read(path: Path, *, whole: bool) -> Table:
    """Unless `whole`, bad readings pass: they may be why it is measured again."""
    report = Report()
    try:
        table = read_table(path, report)
        check_format(table)
        for coupler, *figures in cells(table, *COLUMNS):
            coupler_of(coupler)
            for cell in figures if whole else ():
                if cell is figures[1] or cell.text.casefold() != EMPTY:
                    cell.number()
    except BadRow as error:
        report.add(codes.VALUE, error.place, str(error), error.advice)
    except Refused:
        pass
    else:
        return table
    raise InputError(report.diagnostics)


def _replace(path: Path, rows: Iterable[Sequence[str]]) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    try:
        replace_file(path, text.getvalue(), draft)
    finally:
        draft.unlink(missing_ok=True)
