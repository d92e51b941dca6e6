"""Gives a live trial's controller an order through its control socket, as the commands do."""

import asyncio
import json
from pathlib import Path
from typing import Any

from wayside.runtime.state_folder import CONTROL_FORMAT, control_address
from wayside_sim.trials.stage import Failure

_PATIENCE_S = 60


async def give_order(state: Path, order: str, words: list[str]) -> dict[str, Any]:
    """Raises Failure. The socket opens a moment after the first scan, and is waited for."""
    try:
        async with asyncio.timeout(_PATIENCE_S):
            reader, writer = await _connect(state)
            try:
                writer.write(
                    json.dumps({"format": CONTROL_FORMAT, "order": order, "words": words}).encode() + b"\n"
                )
                reply: dict[str, Any] = json.loads(await reader.readline())
            finally:
                writer.close()
    except (OSError, ValueError):
        raise Failure(f"the controller gave no answer to '{order}'") from None
    if "declined" in reply:
        raise Failure(f"{order} was refused: {reply['declined']}")
    return reply


async def _connect(state: Path) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
    while True:
        try:
            with control_address(state) as address:
                return await asyncio.open_unix_connection(address)
        except (FileNotFoundError, ConnectionRefusedError):
            await asyncio.sleep(0.02)
