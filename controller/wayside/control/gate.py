"""The one way out to the field. It starts shut, and opens only on a completed scan."""

from collections.abc import Mapping

from wayside.control.alarms import AlarmList
from wayside.control.health import FieldHealth
from wayside.control.logic import Logic
from wayside.files.values import Value
from wayside.modbus.plan import Image
from wayside.site.site import Site


class Gate:
    def __init__(self, site: Site, field: FieldHealth, alarms: AlarmList) -> None:
        self._plans, self._field, self._alarms = site.plans, field, alarms
        self._values: dict[str, list[Value]] = {}
        self._images: dict[str, Image] = {}
        self._clamped: dict[str, list[str]] = {}

    def image(self, device: str) -> Image:
        """What the device is to be written."""
        if device in self._images and self._field.usable(device):
            return self._images[device]
        return self._plans[device].safe_image

    def open(self, logic: Logic, forced: Mapping[str, Value]) -> None:
        """Takes the outputs of a scan that was completed with every invariant holding."""
        for device, plan in self._plans.items():
            values = logic.outputs(device)
            if forced:
                wired = zip(plan.outputs, values, strict=True)
                values = [forced.get(output.name.upper(), value) for output, value in wired]
            if values != self._values.get(device):
                self._values[device] = values
                self._images[device], clamped = plan.encode(values)
                self._tell_clamped(device, clamped)

    def shut(self) -> None:
        self._values.clear()
        self._images.clear()

    def _tell_clamped(self, device: str, clamped: list[str]) -> None:
        if clamped != self._clamped.get(device, []):
            self._clamped[device] = clamped
            message = f"too large or small for its point: {', '.join(clamped)}" if clamped else ""
            self._alarms.set(f"SYS.{device}.CLAMPED", message)
