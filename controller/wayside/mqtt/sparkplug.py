"""A Sparkplug B 3.0 edge node. It sends only the types on which the decoders in use agree."""

from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError

from wayside.mqtt.outbox import Metric, Quality
from wayside.mqtt.payload_format import Message
from wayside.mqtt.settings import Mqtt

_BD_SEQ, _REBIRTH = "bdSeq", "Node Control/Rebirth"
_INT32 = 3
_TYPES = {
    int: (4, "long_value"),
    float: (10, "double_value"),
    bool: (11, "boolean_value"),
    str: (12, "string_value"),
}
_QUALITIES = {Quality.GOOD: 192, Quality.FORCED: 192, Quality.INVALID: 0, Quality.STALE: 500}
# The fields that we use, with the specification's numbers. A star marks one that repeats.
_SCHEMA = {
    "PropertyValue": {"type": (1, "uint32"), "int_value": (3, "uint32"), "boolean_value": (7, "bool")},
    "PropertySet": {"keys": (1, "string*"), "values": (2, "PropertyValue*")},
    "Metric": {
        "name": (1, "string"),
        "timestamp": (3, "uint64"),
        "datatype": (4, "uint32"),
        "is_null": (7, "bool"),
        "properties": (9, "PropertySet"),
        "long_value": (11, "int64"),  # on the wire, a uint64 in two's complement
        "double_value": (13, "double"),
        "boolean_value": (14, "bool"),
        "string_value": (15, "string"),
    },
    "Payload": {"timestamp": (1, "uint64"), "metrics": (2, "Metric*"), "seq": (3, "uint64")},
}


def _payload_class() -> Any:
    file = descriptor_pb2.FileDescriptorProto(name="sparkplug.proto", syntax="proto2")
    kinds = descriptor_pb2.FieldDescriptorProto
    for message, fields in _SCHEMA.items():
        described = file.message_type.add(name=message)
        for name, (number, written) in fields.items():
            label = kinds.LABEL_REPEATED if written.endswith("*") else kinds.LABEL_OPTIONAL
            field, kind = described.field.add(name=name, number=number, label=label), written.rstrip("*")
            if kind in _SCHEMA:
                field.type, field.type_name = kinds.TYPE_MESSAGE, f".{kind}"
            else:
                field.type = getattr(kinds, f"TYPE_{kind.upper()}")
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return message_factory.GetMessageClass(pool.FindMessageTypeByName("Payload"))


_Payload = _payload_class()


def _after(number: int) -> int:
    return (number + 1) % 256


def _renamed(metric: Metric) -> Metric:
    """A host would take a signal named bdSeq for the connection's number."""
    return metric._replace(name=f"Signals/{_BD_SEQ}") if metric.name == _BD_SEQ else metric


def _in_order_of_time(metrics: list[Metric]) -> list[Metric]:
    """If the clock was set back, a signal's later change takes the earlier one's time, and so stays last."""
    latest_us: dict[str, int] = {}
    timed = []
    for metric in metrics:
        latest_us[metric.name] = max(metric.time_us, latest_us.get(metric.name, 0))
        timed.append(metric._replace(time_us=latest_us[metric.name]))
    return sorted(timed, key=lambda each: each.time_us)


class Sparkplug:
    """The PayloadFormat for `payload: sparkplug`."""

    def __init__(self, settings: Mqtt) -> None:
        self._group, self._node = settings.group, settings.node
        self.commands: str | None = self._topic("NCMD")
        self._connection = self._sequence = -1  # bdSeq and seq, as they were last sent

    def will(self) -> Message:
        payload = _Payload()
        payload.metrics.add(name=_BD_SEQ, datatype=_TYPES[int][0], long_value=_after(self._connection))
        return Message(self._topic("NDEATH"), payload.SerializeToString(), qos=1)

    def connect_sent(self) -> None:
        """An unanswered CONNECT counts too: its will may yet be published, and must match no later birth."""
        self._connection = _after(self._connection)

    def full_state(self, metrics: list[Metric], time_us: int) -> list[Message]:
        self._sequence = -1
        first_us = min((each.time_us for each in metrics), default=time_us)  # so that these two lead
        own = [
            Metric(_BD_SEQ, int, self._connection, Quality.GOOD, first_us),
            Metric(_REBIRTH, bool, False, Quality.GOOD, first_us),
        ]
        return [self._message("NBIRTH", [*own, *map(_renamed, metrics)], time_us)]

    def changes(self, metrics: list[Metric], time_us: int) -> list[Message]:
        return [self._message("NDATA", list(map(_renamed, metrics)), time_us)] if metrics else []

    def asks_for_full_state(self, payload: bytes) -> bool:
        try:
            return any(
                each.name == _REBIRTH and each.boolean_value for each in _Payload.FromString(payload).metrics
            )
        except (DecodeError, UnicodeDecodeError):
            return False

    def _topic(self, kind: str) -> str:
        return f"spBv1.0/{self._group}/{kind}/{self._node}"

    def _message(self, kind: str, metrics: list[Metric], time_us: int) -> Message:
        """Every metric has its datatype, since common decoders cannot read a value without it."""
        self._sequence = _after(self._sequence)
        payload = _Payload(timestamp=time_us // 1000, seq=self._sequence)
        for metric in _in_order_of_time(metrics):
            datatype, field = _TYPES[metric.kind]
            value = {"is_null": True} if metric.value is None else {field: metric.value}
            added = payload.metrics.add(
                name=metric.name, timestamp=metric.time_us // 1000, datatype=datatype, **value
            )
            added.properties.keys.extend(["Quality", "Forced"])
            added.properties.values.add(type=_INT32, int_value=_QUALITIES[metric.quality])
            added.properties.values.add(type=_TYPES[bool][0], boolean_value=metric.quality is Quality.FORCED)
        return Message(self._topic(kind), payload.SerializeToString())
