"""The `wayside telegrams` command."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A telegram file.", show_default=False)],
) -> None:
    """Print each telegram's user bits in hex, as CSV. They are not the coded air-gap telegram."""
    from wayside.files.csv_output import print_rows, text_cell
    from wayside.files.diagnostics import InputError, Refused, Report
    from wayside.rail.telegrams.reader import read_telegrams

    report = Report()
    try:
        found = read_telegrams(file, report)
    except Refused:
        raise InputError(report.diagnostics) from None
    rows = [
        (str(each.number), text_cell(each.name), str(len(each.bits)), each.hex) for each in found.telegrams
    ]
    print_rows([("number", "name", "bits", "hex"), *rows])
