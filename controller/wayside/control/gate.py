"""The one way out to the field. It starts shut, and opens only on a completed scan."""

from collections.abc import Mapping

from wayside.control.alarms import AlarmList
from wayside.control.device_outputs import Outputs
from wayside.control.health import FieldHealth
from wayside.control.output_order import OutputOrder
from wayside.control.wired_logic import WiredLogic
from wayside.files.values import Type, Value
from wayside.site.site import Site


class Gate:
    """Allows each device the logic's outputs while all is well, and its safe values otherwise."""

    def __init__(self, site: Site, field: FieldHealth, order: OutputOrder, alarms: AlarmList) -> None:
        self._devices, self._field, self._order, self._alarms = site.devices, field, order, alarms
        self._values: dict[str, Outputs] = {}
        self._numbers = {
            name: [(index, each) for index, each in enumerate(wired.outputs) if each.type is not Type.BOOL]
            for name, wired in site.devices.items()
        }
        self._clamped: dict[str, list[str]] = {}
        self._health_revision: int | None = None  # None if the values have changed since `pass_on`

    def open(self, logic: WiredLogic, forced: Mapping[str, Value]) -> None:
        """Takes the outputs of a scan that was completed with every invariant holding."""
        for device, wired in self._devices.items():
            values = logic.outputs(device)
            if forced:
                pairs = zip(wired.outputs, values, strict=True)
                values = tuple(forced.get(output.name.upper(), value) for output, value in pairs)
            if values != self._values.get(device):
                self._values[device], self._health_revision = values, None
                self._alarm_clamped(device, values)

    def shut(self) -> None:
        self._values.clear()
        self._health_revision = None
        self.pass_on()

    def pass_on(self) -> None:
        """Ends each cycle."""
        if self._health_revision != self._field.revision:
            self._health_revision = self._field.revision
            for name, wired in self._devices.items():
                passing = name in self._values and self._field.usable(name)
                self._order.allow(name, self._values.get(name, wired.safe_outputs), passing=passing)
        self._order.release(late=False)

    def _alarm_clamped(self, device: str, values: Outputs) -> None:
        clamped = [each.name for index, each in self._numbers[device] if not each.fits(values[index])]
        if clamped != self._clamped.get(device, []):
            self._clamped[device] = clamped
            message = f"too large or small for its point: {', '.join(clamped)}" if clamped else ""
            self._alarms.set(f"SYS.{device}.CLAMPED", message)
