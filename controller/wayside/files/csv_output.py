"""Writing CSV that a spreadsheet can safely open."""

import csv
import sys
from collections.abc import Iterable

from wayside.files.diagnostics import printable

Row = tuple[str, ...]


def print_rows(rows: Iterable[Row]) -> None:
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    sys.stdout.flush()


def spreadsheet_text(text: str) -> str:
    """Users' text, which a spreadsheet must not take for a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def text_cell(text: str) -> str:
    """The same on one line, with single spaces."""
    return spreadsheet_text(" ".join(text.split()))
