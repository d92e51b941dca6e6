"""How a demo shows its plant on the panel: a line of JSON each way, on a socket in the state folder.

The panel passes questions and answers on without reading them, so it knows nothing of the simulator.
"""

import asyncio
import hmac
import json
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from wayside.control.declined import Declined
from wayside.runtime.state_folder import control_address
from wayside.services.unix_server import start_unix_server

PLANT_SOCKET = "plant.sock"
TRAINEE = "trainee"  # in the record
_MAX_BYTES = 16 * 1024 * 1024
_TIMEOUT_S = 1

# Given "plan", "view", "clock" or "order", and an order's arguments. It may raise Declined.
PlantHandler = Callable[[str, Any], object]


def trainees_token(token: str) -> str:
    """It acts as an operator, and gives no clue to the instructor's."""
    return hmac.digest(token.encode(), TRAINEE.encode(), "sha256")[:12].hex()


async def ask_plant(socket: Path, question: str, arguments: object = None) -> object:
    """Raises Declined."""
    try:
        async with asyncio.timeout(_TIMEOUT_S):
            with control_address(socket.parent, socket.name) as address:
                reader, writer = await asyncio.open_unix_connection(address, limit=_MAX_BYTES)
            with closing(writer):
                writer.write(json.dumps([question, arguments]).encode() + b"\n")
                declined, answer = json.loads(await reader.readline())
    except (OSError, ValueError):
        raise Declined("the plant does not answer") from None
    if declined:
        raise Declined(declined)
    return answer


async def answer_panel(socket: Path, handler: PlantHandler) -> asyncio.Server:
    async def serve(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer), suppress(OSError, asyncio.CancelledError):
            if line := await asyncio.wait_for(reader.readline(), 10 * _TIMEOUT_S):
                try:
                    reply = ["", handler(*json.loads(line))]
                except Declined as why:
                    reply = [str(why), None]
                writer.write(json.dumps(reply).encode() + b"\n")

    return await start_unix_server(socket, serve, _MAX_BYTES)
