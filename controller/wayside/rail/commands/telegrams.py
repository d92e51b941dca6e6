from pathlib import Path
from typing import Annotated

import typer


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A telegram file.", show_default=False)],
) -> None:
    """Print each telegram's user bits in hex, as CSV. They are not the coded air-gap telegram."""
    from wayside.cli.point_tables import print_rows, telegram_row
    from wayside.files.diagnostics import InputError, Refused, Report
    from wayside.rail.telegrams.book import read_book

    report = Report()
    try:
        book = read_book(file, report)
    except Refused:
        raise InputError(report.diagnostics) from None
    print_rows([("number", "name", "bits", "hex"), *map(telegram_row, book.telegrams)])
