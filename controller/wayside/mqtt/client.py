"""The link to the broker. It tries for ever, and each connection begins with the full state."""

import asyncio
import logging
import ssl
import time
from contextlib import AsyncExitStack, suppress

import aiomqtt
import structlog

from wayside.mqtt.json_format import JsonFormat
from wayside.mqtt.outbox import Outbox
from wayside.mqtt.payload_format import Message, PayloadFormat
from wayside.mqtt.settings import Mqtt, Payload, Tls
from wayside.mqtt.sparkplug import Sparkplug
from wayside.plugin import ControllerView

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.5, 15.0
_ANSWER_S, _DISCONNECT_S = 10.0, 1.0
_MAX_COMMANDS = 16
_REBIRTH_PAUSE_S = 1.0  # so that a flood of requests is not a flood of births
_REFUSED = 0x80  # in a SUBACK, this and above

log = structlog.get_logger()


class _Connection(aiomqtt.Client):
    """Notes whether its CONNECT packet went out. aiomqtt raises the same error either way."""

    connect_sent = False

    def _client_connect(self) -> None:
        super()._client_connect()  # it raises if the name, TCP or TLS fails
        self.connect_sent = True


class MqttClient:
    """Keeps a connection to the broker, and publishes what the outbox collects."""

    def __init__(self, controller: ControllerView, settings: Mqtt) -> None:
        self._controller, self._settings = controller, settings
        self._outbox = Outbox(controller, settings)
        self._format: PayloadFormat = (
            Sparkplug(settings) if settings.payload is Payload.SPARKPLUG else JsonFormat(settings)
        )
        self._asked = asyncio.Event()  # for the full state
        self._broker = f"{settings.host}:{settings.port}"
        # It would tell of every failed try, where the alarm tells once.
        logging.getLogger("mqtt").setLevel(logging.CRITICAL + 1)

    async def run(self) -> None:
        pause_s = _FIRST_PAUSE_S
        while True:
            began_s = time.monotonic()
            try:
                await self._one_connection()
            except Exception as error:  # whatever it is, SCADA and the record must go on
                self._controller.alarm(f"no link to the broker at {self._broker}: {error}")
            self._outbox.full_state_due = True
            if (task := asyncio.current_task()) and task.cancelling():  # a failed last publish hid it
                raise asyncio.CancelledError
            pause_s = _FIRST_PAUSE_S if time.monotonic() - began_s > _LONGEST_PAUSE_S else pause_s
            await asyncio.sleep(pause_s)
            pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)

    async def _one_connection(self) -> None:
        settings = self._settings
        context = await asyncio.to_thread(_context, settings.tls) if settings.tls else None
        password = settings.password.reveal() if settings.password else None
        will = self._format.will()
        client = _Connection(
            settings.host,
            settings.port,
            username=settings.username or None,
            password=password,
            identifier=f"{settings.group}/{settings.node}",
            will=aiomqtt.Will(*will),
            clean_session=True,
            timeout=_ANSWER_S,
            keepalive=round(settings.keepalive_us / 1e6),
            max_queued_incoming_messages=_MAX_COMMANDS,
            tls_context=context,
        )
        async with AsyncExitStack() as stack:
            try:
                await stack.enter_async_context(client)
            finally:
                if client.connect_sent:
                    self._format.connect_sent()
            try:
                await self._serve(client)
            finally:  # leaving the block disconnects in good order, and the broker then drops the will
                client.timeout = _DISCONNECT_S
                with suppress(aiomqtt.MqttError):
                    await client.publish(*will)

    async def _serve(self, client: aiomqtt.Client) -> None:
        is_subscribed = await self._subscribe(client)
        log.info("connected", service="mqtt", at=self._broker)
        jobs = [self._send, self._listen, *([] if is_subscribed else [self._subscribe_until_allowed])]
        # Not a TaskGroup: in Python 3.11 one whose task fails leaves this task marked as cancelled.
        tasks = [asyncio.create_task(job(client)) for job in jobs]
        try:
            await asyncio.gather(*tasks)
        finally:
            for task in tasks:
                task.cancel()

    async def _subscribe(self, client: aiomqtt.Client) -> bool:
        """False if the broker refuses. That is an alarm, but no reason to withhold the reports."""
        topic = self._format.commands
        codes = await client.subscribe(topic, qos=1) if topic else ()
        if any(getattr(code, "value", code) >= _REFUSED for code in codes):
            refusal = f"the broker at {self._broker} refuses the subscription to {topic}"
            self._controller.alarm(f"{refusal}, so no host can ask for a rebirth")
            return False
        self._controller.alarm("")
        return True

    async def _subscribe_until_allowed(self, client: aiomqtt.Client) -> None:
        pause_s = _FIRST_PAUSE_S
        await asyncio.sleep(pause_s)
        while not await self._subscribe(client):
            pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)
            await asyncio.sleep(pause_s)
        self._ask_for_full_state()  # a host may have asked meanwhile

    async def _listen(self, client: aiomqtt.Client) -> None:
        """It is also what notices that the link is lost."""
        async for message in client.messages:
            if self._format.asks_for_full_state(message.payload):
                self._ask_for_full_state()

    def _ask_for_full_state(self) -> None:
        self._outbox.full_state_due = True
        self._asked.set()

    async def _send(self, client: aiomqtt.Client) -> None:
        every_s = self._settings.every_us / 1e6
        while True:
            self._asked.clear()
            for message in self._due():
                await client.publish(*message)
            await asyncio.sleep(min(every_s, _REBIRTH_PAUSE_S))
            if every_s > _REBIRTH_PAUSE_S:  # a host does not wait long for the birth that it asked for
                with suppress(TimeoutError):
                    async with asyncio.timeout(every_s - _REBIRTH_PAUSE_S):
                        await self._asked.wait()

    def _due(self) -> list[Message]:
        time_us = time.time_ns() // 1000
        if self._outbox.full_state_due:
            return self._format.full_state(self._outbox.full_state(), time_us)
        return self._format.changes(self._outbox.changes(), time_us)


def _context(tls: Tls) -> ssl.SSLContext:
    """The broker's certificate and name are always checked. Raises ValueError."""
    try:
        context = ssl.create_default_context(cafile=tls.ca)
        if tls.certificate:
            context.load_cert_chain(tls.certificate, tls.private_key, password="")
    except OSError as error:
        files = ", ".join(str(path) for path in (tls.ca, tls.certificate, tls.private_key) if path)
        raise ValueError(f"cannot use {files}: {error.strerror}") from None
    return context
