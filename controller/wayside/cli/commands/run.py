"""`wayside run`."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import EngineOption, IoMap, Ladder, Settings, parse_settings
from wayside.files.diagnostics import printable
from wayside.runtime.options import Machine, ServicesPriority, SiteFiles, exit_on_stop_signals


def command(
    ladder: Ladder,
    io_map: IoMap,
    state: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The folder for retained values, the record and the control socket."
        ),
    ] = None,
    settings: Settings = None,
    engine: EngineOption = None,
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Use the loopback devices of 'wayside plant', not the map's.")
    ] = False,
    priority: Annotated[
        int | None, typer.Option(min=1, max=99, metavar="N", help="Scan at this real-time priority.")
    ] = None,
    lock_memory: Annotated[
        bool, typer.Option("--lock-memory", help="Keep the scan process out of swap.")
    ] = False,
    services_priority: Annotated[
        ServicesPriority, typer.Option(help="How far the services process gives way to others.")
    ] = ServicesPriority.LOW,
) -> None:
    """Run the controller, until SIGTERM or Ctrl-C."""
    exit_on_stop_signals()
    from wayside.runtime.launch import exec_scan_process, read_files
    from wayside.runtime.state_folder import CannotStart
    from wayside.services.people.unix_user import unix_name

    files = SiteFiles(ladder, io_map, parse_settings(settings), simulate, engine)
    try:
        diagnostics, packed = read_files(files, state, unix_name(os.getuid(), os.getpid()))
        if diagnostics:
            print(diagnostics, file=sys.stderr)
        if packed is None:
            raise typer.Exit(1)
        files = files._replace(ladder=ladder.absolute(), io_map=io_map.absolute())
        exec_scan_process(packed, state, files, Machine(priority, lock_memory, services_priority))
    except CannotStart as why:
        sys.exit(printable(f"wayside: {why}"))
