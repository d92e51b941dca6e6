"""Sends a command to a live run's controller through its control socket."""

import asyncio
import json
from pathlib import Path
from typing import Any

from wayside.runtime.state_folder import control_address, control_request
from wayside_sim.trials.runner import StepFailed

_TIMEOUT_S = 60


async def send_command(state: Path, command: str, words: list[str]) -> dict[str, Any]:
    """Returns the reply, or raises StepFailed. The socket opens just after the first scan, so it waits."""
    try:
        async with asyncio.timeout(_TIMEOUT_S):
            reader, writer = await _connect(state)
            try:
                writer.write(control_request(command, words))
                reply: dict[str, Any] = json.loads(await reader.readline())
            finally:
                writer.close()
    except (OSError, ValueError):
        raise StepFailed(f"the controller gave no answer to '{command}'") from None
    if "declined" in reply:
        raise StepFailed(f"{command} was refused: {reply['declined']}")
    return reply


async def _connect(state: Path) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    while True:
        try:
            with control_address(state) as address:
                return await asyncio.open_unix_connection(address)
        except (FileNotFoundError, ConnectionRefusedError):
            await asyncio.sleep(0.02)
