"""The signals that a map names outside its points: for the record, forces and MQTT."""

from collections.abc import Iterable, Mapping

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Report, quoted
from wayside.files.tree import Scalar
from wayside.files.values import Type
from wayside.logic.program import Program
from wayside.logic.status import status_signal
from wayside.modbus.plan import DevicePlan
from wayside.mqtt.settings import Mqtt
from wayside.site import codes
from wayside.site.devices import Endpoint
from wayside.site.model import IoMap


def watched(io_map: IoMap) -> list[str]:
    """The signals that are read from outside."""
    names = list(io_map.scada.points.places) if io_map.scada else []
    return names + [
        each.text for each in (*_of_crossings(io_map), *(io_map.mqtt.signals if io_map.mqtt else ()))
    ]


def forceable(plans: Iterable[DevicePlan]) -> list[str]:
    bindings = [each for plan in plans for each in (*plan.inputs, *plan.outputs)]
    return [each.name for each in bindings if each.type is not Type.ARRAY and not status_signal(each.name)]


def check_mentions(program: Program, io_map: IoMap, plans: Mapping[str, DevicePlan], report: Report) -> None:
    bools = (slot.key for slot in program.signals if slot.type is Type.BOOL)
    _require(_of_crossings(io_map), bools, "a bool of the ladder", report)
    if io_map.forces and io_map.forces.signals:
        _require(io_map.forces.signals, forceable(plans.values()), "an input or output of a device", report)
    if io_map.mqtt:
        signals = (slot.key for slot in program.signals if slot.type is not Type.ARRAY)
        _require(io_map.mqtt.signals, signals, "a bool or a number of the ladder", report)
        _check_login(io_map.mqtt, report)


def _of_crossings(io_map: IoMap) -> list[Scalar]:
    return [name for each in io_map.record.crossings.values() for name in (each.relay, each.island)]


def _require(mentions: Iterable[Scalar], names: Iterable[str], what: str, report: Report) -> None:
    known = {name.casefold(): name for name in names} if mentions else {}
    for mention in mentions:
        if mention.text.casefold() not in known:
            advice = report.suggest(mention.text, known.values())
            report.add(codes.UNKNOWN_SIGNAL, mention.place, f"{quoted(mention.text)} is not {what}", advice)


def _check_login(mqtt: Mqtt, report: Report) -> None:
    if mqtt.password and not mqtt.username:
        report.add(file_codes.MISSING_KEY, mqtt.at("password"), "a password needs a 'username'")
    if mqtt.tls and mqtt.tls.private_key and not mqtt.tls.certificate:
        report.add(file_codes.MISSING_KEY, mqtt.tls.at("key"), "a key needs its 'certificate'")
    if mqtt.password and not (mqtt.tls or Endpoint(mqtt.host, mqtt.port).is_loopback):
        report.add(codes.BARE_PASSWORD, mqtt.at("password"), f"the password goes to {mqtt.host} unencrypted")
