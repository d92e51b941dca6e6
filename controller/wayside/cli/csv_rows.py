"""Prints rows as CSV on standard output."""

import csv
import sys
from collections.abc import Iterable

from wayside.files.diagnostics import printable

Row = tuple[str, ...]


def print_rows(rows: Iterable[Row]) -> None:
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    sys.stdout.flush()


def text_cell(text: str) -> str:
    """Users' text, which a spreadsheet must not take for a formula."""
    text = printable(" ".join(text.split()))
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
