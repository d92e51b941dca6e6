"""A server on a Unix socket in the state folder."""

import asyncio
import os
import socket
from collections.abc import Awaitable, Callable
from pathlib import Path

from wayside.runtime.state_folder import control_address

Serve = Callable[[asyncio.StreamReader, asyncio.StreamWriter], Awaitable[None]]


async def start_unix_server(path: Path, serve: Serve, max_line_bytes: int) -> asyncio.Server:
    """Listens at `path`, in place of any socket that is there, for this user alone. Raises OSError."""
    # Not asyncio.start_unix_server: from Python 3.13 it looks the address up again, to remove the socket
    # on closing. By then the file descriptor in that address is closed, or is another file's.
    return await asyncio.start_server(serve, sock=_bind(path), limit=max_line_bytes)


def _bind(path: Path) -> socket.socket:
    path.unlink(missing_ok=True)
    bound, mask = socket.socket(socket.AF_UNIX), os.umask(0o177)
    try:
        with control_address(path.parent, path.name) as address:
            bound.bind(address)
    except OSError:
        bound.close()
        raise
    finally:
        os.umask(mask)
    return bound
