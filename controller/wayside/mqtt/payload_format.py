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
        """The will for the next connection."""

    def connect_sent(self) -> None:
        """A CONNECT packet has carried that will, whether or not the broker accepts it."""

    def full_state(self, metrics: list[Metric], time_us: int) -> list[Message]: ...

    def changes(self, metrics: list[Metric], time_us: int) -> list[Message]: ...

    def asks_for_full_state(self, payload: bytes) -> bool: ...
