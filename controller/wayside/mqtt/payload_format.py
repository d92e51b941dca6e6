"""How metrics become messages."""

from typing import NamedTuple, Protocol

from wayside.mqtt.outbox import Metric


class Message(NamedTuple):
    """One MQTT message."""

    topic: str
    payload: bytes
    qos: int = 0
    retain: bool = False


class PayloadFormat(Protocol):
    """Turns metrics into messages."""

    commands: str | None  # the topic to subscribe to

    def will(self) -> Message:
        """Asked once for each connection, before it is made."""

    def full_state(self, metrics: list[Metric], time_us: int) -> list[Message]: ...

    def changes(self, metrics: list[Metric], time_us: int) -> list[Message]: ...

    def asks_for_full_state(self, payload: bytes) -> bool: ...
