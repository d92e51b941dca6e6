"""TLS before the panel's web server: the certificate that is in force, and the handshakes."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, cast

import structlog

from wayside.runtime.files_found import stamp_of
from wayside.services.panel.certificate import load_certificate
from wayside.site.panel import PanelTls

ALARM = "SYS.PANEL_CERTIFICATE"
MAX_SHAKING_HANDS = 32
_WATCH_EVERY_S = 1
_HANDSHAKE_EVERY_S, _LONGEST_HANDSHAKE_S = 0.02, 10

log = structlog.get_logger()


class TlsDoor:
    """Does each handshake itself. Left to asyncio they would have no limit, and SCADA would wait for them."""

    def __init__(self, files: PanelTls, read_bytes: int) -> None:
        """Raises ValueError."""
        self._files, self._read_bytes = files, read_bytes
        self._loaded = self._stamps()
        try:
            self._certificate = load_certificate(files)
        except ValueError as why:
            raise ValueError(f"the panel's TLS cannot be used: {why}") from None
        self._pace = asyncio.Lock()
        self._waiting: dict[asyncio.Task[None], None] = {}  # the oldest first

    def _stamps(self) -> object:
        return stamp_of(str(self._files.certificate)), stamp_of(str(self._files.private_key))

    async def keep_renewing(self, alarm: Callable[[str, str], None]) -> None:
        """Files that cannot be used leave the certificate as it is."""
        seen, trouble, said = self._loaded, "", None
        while True:
            if (message := trouble or self._certificate.warning(datetime.now(UTC))) != said:
                alarm(ALARM, said := message)
            await asyncio.sleep(_WATCH_EVERY_S)
            before, seen = seen, self._stamps()
            if seen == before and (trouble or seen != self._loaded):  # the two are not written at once
                try:
                    self._certificate = await asyncio.to_thread(self._certificate.renewed, self._files)
                except ValueError as why:
                    trouble = f"the panel keeps its old certificate: {why}"
                else:
                    self._loaded, trouble = seen, ""
                    log.info("certificate renewed", until=f"{self._certificate.ends:%Y-%m-%d}")

    def connection(self, serve: Callable[[], asyncio.Protocol]) -> asyncio.Protocol:
        """`serve` makes the protocol that takes over once the handshake is done."""

        def begin(caller: _Newcomer, raw: asyncio.Transport) -> None:
            task = asyncio.create_task(self._shake_hands(caller, raw, serve))
            self._waiting[task] = None
            task.add_done_callback(lambda _: self._ended(task, raw))
            for oldest in list(self._waiting)[:-MAX_SHAKING_HANDS]:
                oldest.cancel()

        return _Newcomer(begin)

    def _ended(self, task: asyncio.Task[None], raw: asyncio.Transport) -> None:
        del self._waiting[task]
        if task.cancelled():
            raw.abort()

    async def _shake_hands(
        self, caller: "_Newcomer", raw: asyncio.Transport, serve: Callable[[], asyncio.Protocol]
    ) -> None:
        raw.pause_reading()  # not in connection_made, where Python before 3.11.4 would undo it
        loop = asyncio.get_running_loop()
        await self._pace.acquire()
        loop.call_later(_HANDSHAKE_EVERY_S, self._pace.release)
        secure = None
        with suppress(OSError):  # such as plain HTTP, or a browser that does not trust the certificate
            context = self._certificate.context
            secure = await loop.start_tls(
                raw, caller, context, server_side=True, ssl_handshake_timeout=_LONGEST_HANDSHAKE_S
            )
        if secure is None or raw.is_closing():
            raw.abort()
            return
        decrypter: Any = raw.get_protocol()
        # It has no setting for how much it reads at a time, and it keeps one buffer for good.
        small_buffer = decrypter.get_buffer(-1)[: self._read_bytes]
        decrypter.get_buffer = lambda hint: small_buffer
        secure.set_protocol(server := serve())
        server.connection_made(secure)
        if caller.early:
            server.data_received(caller.early)


class _Newcomer(asyncio.Protocol):
    """Stands in until the handshake is done, and keeps a request that came with the end of it."""

    def __init__(self, begin: Callable[["_Newcomer", asyncio.Transport], None]) -> None:
        self._begin, self.early = begin, b""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._begin(self, cast(asyncio.Transport, transport))

    def data_received(self, data: bytes) -> None:
        self.early += data
