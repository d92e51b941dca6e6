"""The `wayside draw` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli import options
from wayside.files.diagnostics import Report, quoted

MAX_VIEWABLE_PIXELS = 32767  # the tallest image of cairo, on which librsvg and many viewers are built


def command(
    ladder: options.Ladder,
    io_map: options.MapOption = None,
    block: Annotated[str, typer.Option(metavar="NAME", help="Draw only this block.")] = "",
    sheets: Annotated[
        Path | None,
        typer.Option(metavar="DIR", file_okay=False, help="Write A4 sheets into this folder instead."),
    ] = None,
    settings: options.Settings = None,
) -> None:
    """Draw a ladder as SVG, on standard output."""
    from wayside.drawing.sheets import draw
    from wayside.site.load import load_site

    report = Report()
    site = load_site(ladder, io_map, options.parse_settings(settings), report)
    options.show_diagnostics(report)
    blocks = {rung.name.casefold(): rung.name for rung in site.program.rungs if rung.kind == "block"}
    if block and block.casefold() not in blocks:
        message = f"there is no block {quoted(block)}. {report.suggest(block, blocks.values())}"
        raise typer.BadParameter(message.strip(), param_hint="--block")
    drawing = draw(site.program, site.checksum, blocks.get(block.casefold(), ""), a4=sheets is not None)
    if sheets is None:
        if drawing.height > MAX_VIEWABLE_PIXELS:
            print(
                f"warning: this is one picture, {drawing.height:,} pixels tall, and few viewers show that. "
                f"Use --sheets DIR for about {drawing.a4_sheets} A4 sheets, or --block NAME for a part.",
                file=sys.stderr,
            )
        sys.stdout.buffer.write(drawing.pictures[0].encode())
        return
    try:
        sheets.mkdir(parents=True, exist_ok=True)
        for number, page in enumerate(drawing.pictures, 1):
            (path := _sheet_path(sheets, ladder, number)).write_bytes(page.encode())
            print(path)
        if (stale := _sheet_path(sheets, ladder, len(drawing.pictures) + 1)).exists():
            print(f"warning: {stale} and any after it are left from another drawing.", file=sys.stderr)
    except OSError as error:
        message = f"cannot write {error.filename or sheets}: {error.strerror}"
        raise typer.BadParameter(message, param_hint="--sheets") from None


def _sheet_path(folder: Path, ladder: Path, number: int) -> Path:
    return folder / f"{ladder.stem}-{number:03}.svg"
