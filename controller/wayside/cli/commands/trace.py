"""`wayside trace`: runs a ladder on a stimulus file."""

import io
import sys
from collections.abc import Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wayside.cli import options
from wayside.files.diagnostics import Report
from wayside.files.names import split_names

if TYPE_CHECKING:
    from wayside.logic.program import Program, Slot


def command(
    ladder: options.Ladder,
    stimulus: Annotated[
        Path,
        typer.Argument(
            metavar="STIMULUS",
            help="CSV with a time column and the inputs, or - to answer standard input line by line.",
            exists=True,
            dir_okay=False,
            allow_dash=True,
        ),
    ],
    every: Annotated[
        str | None,
        typer.Option(metavar="DURATION", help="Also scan this often between rows, and print changes."),
    ] = None,
    show: Annotated[
        list[str] | None, typer.Option(metavar="A,B", help="Print these signals in place of the outputs.")
    ] = None,
    vcd: Annotated[
        Path | None,
        typer.Option(metavar="FILE", dir_okay=False, help="Also write every signal for a waveform viewer."),
    ] = None,
    io_map: options.MapOption = None,
    settings: options.Settings = None,
    engine: options.EngineOption = None,
) -> None:
    """Run the logic alone on a stimulus, and print its outputs as CSV."""
    from wayside.files.text import stream_lines
    from wayside.site.load import load_logic
    from wayside.trace.player import Player
    from wayside.trace.stimulus import Moment, read_stimulus, stream_stimulus
    from wayside.trace.tracer import Tracer
    from wayside.trace.waveform import Waveform

    every_us = None if every is None else options.parse_period(every, "--every")
    program, engine_of_map = load_logic(ladder, io_map, options.parse_settings(settings), Report())
    shown = _signals(program, show) if show else program.outputs
    read = [*map(Path, program.files), stimulus, *([io_map] if io_map else [])]
    if vcd and vcd.exists() and any(path.exists() and vcd.samefile(path) for path in read):
        raise typer.BadParameter(f"{vcd} is one of the files being read", param_hint="--vcd")
    streaming, report = str(stimulus) == "-", Report()
    moments: Iterable[Moment]
    if streaming:
        assert isinstance(sys.stdin.buffer, io.BufferedReader)
        moments = stream_stimulus(stream_lines(sys.stdin.buffer), "<stdin>", program, report)
    else:
        moments = read_stimulus(stimulus, program, report)
    player = Player(program, engine or engine_of_map)
    with ExitStack() as files:
        waveform = Waveform(files.enter_context(vcd.open("w")), program.signals) if vcd else None
        write_row, write_error = partial(print, flush=streaming), partial(print, file=sys.stderr)
        passed = Tracer(player, shown, write_row, write_error, waveform).trace(moments, every_us)
    options.show_diagnostics(report)
    raise typer.Exit(0 if passed else 1)


def _signals(program: "Program", lists: list[str]) -> list["Slot"]:
    found = []
    for name in filter(None, split_names(*lists)):
        slot = program.signal(name)
        if slot is None:
            advice = Report().suggest(name, [each.key for each in program.signals])
            raise typer.BadParameter(
                f"the ladder has no signal {name!r}. {advice}".strip(), param_hint="--show"
            )
        found.append(slot)
    return found
