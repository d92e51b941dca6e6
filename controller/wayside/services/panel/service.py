"""Starts the panel. Its web server is an extra, which is loaded only here."""

import asyncio
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from wayside.services.attempt import RETRY_S, Attempt
from wayside.services.commands import Commands
from wayside.services.panel import MISSING
from wayside.site.panel import PanelSettings


async def serve_panel(
    settings: PanelSettings, commands: Commands, state: Path | None, attempt: Attempt
) -> None:
    mirror = attempt.mirror
    mirror.opening.add("panel")
    try:  # in a thread, since it takes long enough for SCADA to notice
        module = await asyncio.to_thread(import_module, "wayside.services.panel.server")
        if settings.tls:
            with suppress(ImportError):  # the alarm for the certificate then says so
                await asyncio.to_thread(import_module, "cryptography.x509")
    except ImportError:
        mirror.alarm("SYS.PANEL", f"there is no panel: {MISSING}")
        return
    finally:
        mirror.opening.discard("panel")
    while True:
        try:
            server = module.PanelServer(attempt, commands, settings, state)
            break
        except ValueError as why:
            mirror.alarm("SYS.PANEL", str(why))
            await asyncio.sleep(RETRY_S)
    attempt.cleanup.callback(server.hang_up)
    await attempt.listen(str(settings.listen), server.listen, "SYS.PANEL")
    if server.tls:
        await server.tls.keep_renewing(mirror.alarm)
