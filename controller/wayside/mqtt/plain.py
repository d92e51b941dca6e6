"""JSON, with a retained topic for each signal and one for whether the controller is online."""

import json

from wayside.mqtt.dialect import Message
from wayside.mqtt.outbox import Reading
from wayside.mqtt.settings import Mqtt

FORMAT = 1


class Plain:
    commands: str | None = None

    def __init__(self, settings: Mqtt) -> None:
        self._root = f"{settings.group}/{settings.node}"
        self._topics: set[str] = set()

    def will(self) -> Message:
        return self._status(online=False)

    def whole(self, readings: list[Reading], time_us: int) -> list[Message]:
        """Online comes last, so that whoever sees it sees no old value."""
        messages, before = self.changes(readings, time_us), self._topics
        self._topics = {each.topic for each in messages}
        gone = [Message(topic, b"", retain=True) for topic in sorted(before - self._topics)]
        return [*gone, *messages, self._status(online=True)]

    def changes(self, readings: list[Reading], time_us: int) -> list[Message]:
        return [self._signal(each) for each in readings]

    def asks_for_whole(self, payload: bytes) -> bool:
        return False

    def _signal(self, reading: Reading) -> Message:
        said = {"value": reading.value, "quality": reading.quality, "time_ms": reading.time_us // 1000}
        return Message(f"{self._root}/signals/{reading.name}", json.dumps(said).encode(), retain=True)

    def _status(self, online: bool) -> Message:
        said = {"format": FORMAT, "online": online}
        return Message(f"{self._root}/status", json.dumps(said).encode(), qos=1, retain=True)
