"""JSON, with a retained topic for each signal and one for whether the controller is online."""

import json

from wayside.mqtt.outbox import Metric
from wayside.mqtt.payload_format import Message
from wayside.mqtt.settings import Mqtt

FORMAT = 1


class JsonFormat:
    """The PayloadFormat for `payload: json`."""

    commands: str | None = None

    def __init__(self, settings: Mqtt) -> None:
        self._root = f"{settings.group}/{settings.node}"
        self._topics: set[str] = set()

    def will(self) -> Message:
        return self._status(online=False)

    def connect_sent(self) -> None:
        """Every connection has the same will."""

    def full_state(self, metrics: list[Metric], time_us: int) -> list[Message]:
        """Online comes last, so that whoever sees it sees no old value."""
        messages, before = self.changes(metrics, time_us), self._topics
        self._topics = {each.topic for each in messages}
        gone = [Message(topic, b"", retain=True) for topic in sorted(before - self._topics)]
        return [*gone, *messages, self._status(online=True)]

    def changes(self, metrics: list[Metric], time_us: int) -> list[Message]:
        return [self._signal(each) for each in metrics]

    def asks_for_full_state(self, payload: bytes) -> bool:
        return False

    def _signal(self, metric: Metric) -> Message:
        payload = {"value": metric.value, "quality": metric.quality, "time_ms": metric.time_us // 1000}
        return Message(f"{self._root}/signals/{metric.name}", json.dumps(payload).encode(), retain=True)

    def _status(self, online: bool) -> Message:
        payload = {"format": FORMAT, "online": online}
        return Message(f"{self._root}/status", json.dumps(payload).encode(), qos=1, retain=True)
