"""A field device, with the keys that every driver shares."""

from dataclasses import dataclass
from typing import ClassVar, Self

from wayside.discovery import Group, Plugin, PluginError
from wayside.files.diagnostics import Report
from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, duration
from wayside.files.quantities import HOUR_US

DEFAULT_DRIVER = "modbus"


@dataclass(frozen=True, kw_only=True)
class Device(Form):
    """An entry under a map's `devices`. A driver subclasses it to add its own keys."""

    CAN_BE_WATCHED: ClassVar[bool] = True  # `wayside io` may read it, with no ladder and no writes
    NEEDS_GROUP: ClassVar[bool] = True  # `check` warns unless it shares a group with its circuits' devices

    # The reader fills in these two.
    name: str = ""
    plugin: Plugin = Plugin(Group.DRIVERS, "", "", "")
    about: str = key(TEXT, "What and where it is.", default="")
    driver: str = key(TEXT, "The driver that talks to it.", default=DEFAULT_DRIVER)
    timeout_us: int = key(
        duration(1000, 60 * 10**6), "The time to answer each request.", name="timeout", default=500_000
    )
    poll_us: int = key(
        duration(1000, HOUR_US),
        "How often it is read and written. By default the scan.",
        name="poll",
        default=0,
    )
    stale_us: int = key(
        duration(0, HOUR_US),
        "It rides through failures until this long after its last good round began.",
        name="stale",
        default=0,
    )
    group: str = key(TEXT, "Devices of one group go safe together.", default="")
    watchdog_us: int | None = key(
        duration(1000, HOUR_US),
        "The module drops its outputs after this long unfed. A profile sets it; otherwise you have.",
        name="watchdog",
        default=None,
    )

    @property
    def link(self) -> str:
        """Where it is reached, in words. Devices with the same link share a connection or a line."""
        return self.name

    @property
    def is_simulated(self) -> bool:
        """Whether it may be the simulated plant, as `on_loopback` leaves it."""
        return False

    def completed(self, report: Report) -> Self:
        """The device with the defaults that depend on its other keys. Raises Refused if it is unusable."""
        return self

    def cannot_start(self) -> str:
        """Why the controller must not start, such as a key that cannot be read; empty if it may."""
        return ""

    def on_loopback(self, port: int) -> Self:
        """The device as the simulated plant serves it. Only Modbus can be served, so the rest refuse."""
        raise cannot_simulate(self)


def cannot_simulate(device: Device) -> PluginError:
    """The refusal of whatever would serve the device over a link."""
    return PluginError(
        f"{device.name} needs {device.plugin}, which the simulated plant cannot serve over a link. "
        "Use 'wayside test' without --live"
    )
