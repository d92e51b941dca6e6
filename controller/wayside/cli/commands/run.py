import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from wayside.cli.options import IoMap, Ladder, Settings, parse_settings, show_diagnostics
from wayside.files.diagnostics import Report, printable
from wayside.runtime.options import Files, Machine, ServicesPriority


def command(
    ladder: Ladder,
    io_map: IoMap,
    state: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder for retained values and the control socket."),
    ] = None,
    settings: Settings = None,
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
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    for number in (signal.SIGTERM, signal.SIGINT):  # until a device is touched, there is nothing to make safe
        signal.signal(number, lambda *_: sys.exit(0))

    from wayside.iomap.site import load_site
    from wayside.runtime.run import run
    from wayside.runtime.state_folder import CannotStart

    files, report = Files(ladder.absolute(), io_map.absolute(), parse_settings(settings), simulate), Report()
    site = load_site(ladder, io_map, files.settings, report)
    show_diagnostics(report)
    try:
        machine = Machine(priority, lock_memory, services_priority)
        run(site.on_loopback() if simulate else site, state, files=files, machine=machine)
    except CannotStart as why:
        sys.exit(printable(f"wayside: {why}"))
