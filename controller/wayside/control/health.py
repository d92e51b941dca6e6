"""What the drivers report, aged into each device's health and the inputs that a scan is given."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, count
from operator import is_not

from wayside.control.alarms import AlarmList
from wayside.control.status import Status, of_device
from wayside.control.wired_logic import WiredLogic
from wayside.files.values import Value
from wayside.site.bindings import WiredDevice
from wayside.site.driver import UNCHANGED, InputValue
from wayside.site.site import Site

_LATE = "its last round was late or failed"
_UNFED = "it was not written in time, so its watchdog may have tripped"
_PAUSED = "a dynamic output did not alternate in time, so its relay may have dropped"


@dataclass(eq=False, slots=True)
class _Device:
    wired: WiredDevice
    silence_limit_us: int  # longer than any round can take: past this the driver has failed to report
    unfed_limit_us: int | None  # past this a write might reach the module after its watchdog has tripped
    group: list["_Device"] = field(default_factory=list)
    reported: Sequence[InputValue] | None = None
    given: list[Value | None] = field(default_factory=list)  # to the logic, last; None if not valid
    good_us: int | None = None  # when its last good round began
    cause: str = "it has not answered yet"  # empty while its last round was good
    late: str = _LATE  # why it is unhealthy, if no round has failed
    failed_unseen: bool = False  # so that a failure which ends between two scans is still seen by one
    fed_us: int | None = None  # when the last request that fed its watchdog was sent
    tripped_unseen: bool = False  # its watchdog may have tripped, and no scan has seen that yet
    paused: bool = False  # that is because a dynamic output has stood still
    healthy: bool = False
    usable: bool = False  # it is healthy, and so is all its group
    changed: bool = True  # the logic does not have its inputs as they now are

    def expires_us(self) -> int | None:
        """When it becomes unhealthy unless more is heard; None if it already is."""
        stale_us = self.wired.device.stale_us
        has_failed = not stale_us and (self.cause or self.failed_unseen)
        if self.good_us is None or self.tripped_unseen or has_failed:
            return None
        expires_us = self.good_us + (stale_us or self.silence_limit_us)
        if self.unfed_limit_us is not None and (trips_us := self.trips_us()) < expires_us:
            return trips_us
        return expires_us

    def give(self, logic: WiredLogic, sources: list[int], everything: bool) -> None:
        """An input that is the very value that the logic was last given is not checked again."""
        inputs, reported = self.wired.inputs, self.reported
        if not self.given:
            self.given, everything = [None] * len(inputs), True
        if reported is None or not self.usable:
            reported = [None] * len(inputs)
        given = self.given
        if len(reported) != len(given):
            raise ValueError(f"{len(reported)} values were reported for {len(given)} inputs")
        for index in range(len(given)) if everything else compress(count(), map(is_not, reported, given)):
            value = given[index] if (new := reported[index]) is UNCHANGED else inputs[index].accepted(new)
            if inputs[index].deadband:
                value = inputs[index].steadied(value, given[index])
            given[index], source = value, sources[index]
            logic.values[source] = inputs[index].safe if value is None else value
            logic.valid[source] = value is not None

    def trips_us(self) -> int:
        """The soonest that its watchdog can trip; 0 if it may have."""
        unsure = self.fed_us is None or self.tripped_unseen
        return 0 if unsure else (self.fed_us or 0) + (self.wired.device.watchdog_us or 0)


def _unfed_limit_us(wired: WiredDevice) -> int | None:
    """A little before the watchdog's time, for a write's way to the module. `stale` is not cut short."""
    device = wired.device
    if device.watchdog_us is None or not wired.outputs:
        return None
    return max(device.stale_us, device.watchdog_us - min(device.timeout_us, device.watchdog_us // 10))


class FieldHealth:
    """The controller's DeviceListener: it decides which devices are healthy, and which inputs are valid."""

    def __init__(self, site: Site, status: Status, alarms: AlarmList) -> None:
        self._status, self._alarms = status, alarms
        self._devices = {
            name: _Device(
                wired,
                site.io_map.watchdog_us + 2 * (wired.device.poll_us + site.round_limits_us[name]),
                _unfed_limit_us(wired),
            )
            for name, wired in site.devices.items()
        }
        groups: dict[str, list[_Device]] = {}
        for device in self._devices.values():
            if group := device.wired.device.group:
                device.group = groups.setdefault(group, [])
            device.group.append(device)
        self._link_us = 0
        self._alarming = False
        self._pending = True
        self.revision = 0  # changes when a device's health may have

    def read(self, name: str, values: Sequence[InputValue]) -> None:
        device = self._devices[name]
        if values is not device.reported and values != device.reported:
            device.changed = self._pending = True
        device.reported = values

    def succeeded(self, name: str, began_us: int) -> None:
        device = self._devices[name]
        if device.cause or not device.healthy:
            self._pending = True
        device.good_us, device.cause = began_us, ""

    def failed(self, name: str, cause: str) -> None:
        device = self._devices[name]
        self._pending |= device.healthy and not device.cause
        device.cause, device.failed_unseen = cause, True
        self._status[of_device(name, "ERRORS")] += 1
        if self._alarming and not device.healthy:
            self._alarms.set(f"SYS.{name}.LOST", cause)  # a new message is no new alarm, so no event

    def fed(self, name: str, sent_us: int, answered_us: int) -> bool:
        """The module was fed between those times. False if its watchdog may have tripped before that."""
        device = self._devices[name]
        watchdog_us, last_us, device.fed_us = device.wired.device.watchdog_us, device.fed_us, sent_us
        if not device.healthy:
            self._pending = True
        elif watchdog_us and last_us is not None and answered_us - last_us >= watchdog_us:
            device.tripped_unseen = self._pending = True
        return not device.tripped_unseen

    def tripped(self, name: str) -> None:
        """It has dropped its outputs. No `stale` rides through that, and only a good round ends it."""
        device = self._devices[name]
        device.good_us = device.fed_us = None
        device.tripped_unseen, self._pending = device.healthy, True

    def paused(self, name: str) -> None:
        """A relay driver is the watchdog of one output, and may have dropped it."""
        self.tripped(name)
        self._devices[name].paused = self._devices[name].healthy

    def writable_until_us(self, name: str) -> int | None:
        """After this, outputs that are not safe must not be sent, unless it is fed first."""
        device = self._devices[name]
        if device.tripped_unseen and device.usable:
            return 0
        if not (device.unfed_limit_us and device.usable):
            return None
        return min(device.trips_us(), (device.fed_us or 0) + device.unfed_limit_us)

    def mismatch(self, name: str, outputs: Sequence[str]) -> None:
        message = f"{', '.join(outputs)} read back wrong" if outputs else ""
        self._alarms.set(f"SYS.{name}.READ_BACK", message)

    def usable(self, name: str) -> bool:
        return self._devices[name].usable

    def answers(self, name: str) -> bool:
        """Its last round was good. It may be healthy without that, by `stale`."""
        return not self._devices[name].cause

    @property
    def all_healthy(self) -> bool:
        return all(device.healthy for device in self._devices.values())

    def age(self, link_us: int, alarming: bool) -> None:
        """Fixes each device's health for this cycle. A device is no alarm while the start waits for it."""
        self._link_us, self._pending = link_us, False
        changed, self._alarming = alarming and not self._alarming, self._alarming or alarming
        for device in self._devices.values():
            expires_us = device.expires_us()
            healthy = expires_us is not None and link_us < expires_us
            if healthy == device.healthy and not (device.failed_unseen or device.tripped_unseen):
                continue
            self._pending |= (device.failed_unseen or device.tripped_unseen) and not device.cause
            changed |= healthy != device.healthy
            if device.healthy and not healthy:
                unfed = device.unfed_limit_us and link_us >= device.trips_us()
                device.late = _PAUSED if device.paused else _UNFED if unfed else _LATE
                device.paused = False
            device.healthy, device.failed_unseen, device.tripped_unseen = healthy, False, False
        if changed or not self._alarming:
            self._update_groups()

    def _update_groups(self) -> None:
        self.revision += 1
        for name, device in self._devices.items():
            usable = all(member.healthy for member in device.group)
            device.changed |= usable != device.usable
            device.usable = usable
            self._status[of_device(name, "HEALTHY")] = device.healthy
            if self._alarming:
                cause = "" if device.healthy else device.cause or device.late
                self._alarms.set(f"SYS.{name}.LOST", cause)
        self._status["SYS.DEVICES_HEALTHY"] = self.all_healthy

    def give(self, logic: WiredLogic, everything: bool) -> None:
        """Unless `everything`, the logic is the one that was given to last."""
        for name, device in self._devices.items():
            if device.changed or everything:
                device.changed = False
                device.give(logic, logic.device_sources[name], everything)

    def next_due(self) -> int | None:
        """When health next changes, if each device that answered its last poll goes on answering."""
        if self._pending:
            return self._link_us
        quiet = [each for each in self._devices.values() if each.healthy and not self._answering(each)]
        return min([each.expires_us() or 0 for each in quiet]) if quiet else None

    def skip(self, link_us: int) -> None:
        """Counts the polls up to this moment as answered, by those that were answering."""
        for device in self._devices.values():
            if device.good_us is not None and self._answering(device):
                device.good_us = link_us - (link_us - device.good_us) % device.wired.device.poll_us
                device.fed_us = max(device.fed_us or 0, device.good_us)
        self._link_us = link_us

    def _answering(self, device: _Device) -> bool:
        recent = device.good_us is not None and self._link_us - device.good_us < device.wired.device.poll_us
        return recent and not device.cause
