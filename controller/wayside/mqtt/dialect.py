"""How readings become messages."""

from typing import NamedTuple, Protocol

from wayside.mqtt.outbox import Reading


class Message(NamedTuple):
    topic: str
    payload: bytes
    qos: int = 0
    retain: bool = False


class Dialect(Protocol):
    commands: str | None  # the topic to subscribe to

    def will(self) -> Message:
        """Asked once for each connection, before it is made."""

    def whole(self, readings: list[Reading], time_us: int) -> list[Message]: ...

    def changes(self, readings: list[Reading], time_us: int) -> list[Message]: ...

    def asks_for_whole(self, payload: bytes) -> bool: ...
