"""The service behind a map's `mqtt` key."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

from wayside.files import codes as file_codes
from wayside.files.network import Endpoint
from wayside.mqtt import codes
from wayside.mqtt.settings import Mqtt
from wayside.plugin import Report, Scalar, Service


@dataclass(frozen=True, kw_only=True)
class MqttService(Service, Mqtt):
    """The MQTT broker to report to."""

    def watched(self) -> Iterable[Scalar]:
        return self.signals

    def check(self, report: Report) -> None:
        if self.password and not self.username:
            report.add(file_codes.MISSING_KEY, self.at("password"), "a password needs a 'username'")
        if self.tls and self.tls.private_key and not self.tls.certificate:
            report.add(file_codes.MISSING_KEY, self.tls.at("key"), "a key needs its 'certificate'")
        if self.password and not (self.tls or Endpoint(self.host, self.port).is_loopback):
            report.add(
                codes.BARE_PASSWORD, self.at("password"), f"the password goes to {self.host} unencrypted"
            )

    def cannot_start(self) -> str:
        is_installed = all(map(find_spec, ("aiomqtt", "google", "google.protobuf")))
        return "" if is_installed else "the map asks for MQTT, which needs: pip install 'wayside[mqtt]'"

    async def serve(self, controller: Any) -> None:
        from wayside.mqtt.client import MqttClient  # an optional extra

        await MqttClient(controller, self).run()
