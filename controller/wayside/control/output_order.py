"""When an output may leave its safe value: after its retained coils are stored, and after others broke."""

from collections.abc import Collection, Iterable, Sequence
from heapq import nsmallest
from math import inf

from wayside.control.alarms import AlarmList
from wayside.control.device_outputs import Break, DeviceOutputs, Outputs
from wayside.control.dynamic_outputs import DynamicOutputs
from wayside.control.health import FieldHealth
from wayside.control.retained import ties_of
from wayside.control.retained_values import RetainedValues
from wayside.files.names import name_list
from wayside.files.values import Value
from wayside.logic.ties import NO_BITS, Bits
from wayside.site.site import Site

HELD_ALARM = "SYS.OUTPUTS_HELD"
# How long a make waits for another device that is not of its group or circuit. That one may have just died.
UNRELATED_WAIT_US = 100_000


class _Unconfirmed:
    """The outputs of some devices that may be on against the logic's will."""

    def __init__(self, devices: Iterable[DeviceOutputs]) -> None:
        self._bits, self._groups = 0, set()
        for device in devices:
            if bits := device.unwanted():
                self._bits |= bits
                self._groups.add(device.group)

    def hold(self, group: str, circuit: Bits) -> bool:
        return (group != "" and group in self._groups) or circuit.meets(self._bits)


def _any_before(breaks: list[Break], since_us: int, device: DeviceOutputs, index: int) -> bool:
    own = device.name, device.requests[index]
    return any(each.since_us <= since_us and each[1:] != own for each in breaks)


class OutputOrder:
    """Holds each output that is to make until nothing stands before it. A break is never held."""

    def __init__(self, site: Site, health: FieldHealth, retained: RetainedValues, alarms: AlarmList) -> None:
        self._health, self._retained, self._alarms = health, retained, alarms
        self._devices = {name: DeviceOutputs(wired) for name, wired in site.devices.items()}
        self._dynamic = {name: each.dynamic for name, each in self._devices.items() if each.dynamic}
        self._scan_us = site.io_map.scan_us
        self._link_us = -1
        self._passing: set[str] = set()
        self._urgent: dict[str, None] = {}  # a set in order, so that a run can be repeated
        self.holding = False
        self.held_by_loss: tuple[str, ...] = ()  # the outputs that wait for those of a lost device to go safe
        # What the last `release` went by. Nothing can go until that changes, or until its time.
        self._judged: object = None
        self._due_us: float = inf
        self.adopt(site)

    def adopt(self, site: Site) -> None:
        """Takes the ties of new logic."""
        self._ties, self._judged = ties_of(site), None
        for device in self._devices.values():
            slots = (site.program.signal(each.name) for each in device.wired.outputs)
            device.slots = [slot.index if slot else -1 for slot in slots]
            device.numbers = list(map(self._ties.output_numbers.get, device.slots))
            device.forget()

    def outputs(self, name: str) -> Outputs:
        """What the device is to be written."""
        device = self._devices[name]
        return device.dynamic.levels if device.dynamic else device.given

    def alternate(self) -> None:
        """Only for a scan that has been completed."""
        for dynamic in self._dynamic.values():
            dynamic.alternate(self._link_us)

    def awaits_write(self, name: str) -> bool:
        """Whether the device's next write matters to a dynamic output, even if it repeats the last."""
        return name in self._dynamic and self._dynamic[name].await_write

    def take_urgent(self) -> Collection[str]:
        """The devices that are to be written now, whatever their poll."""
        urgent, self._urgent = self._urgent, {}
        return urgent

    @property
    def waits_for_store(self) -> bool:
        makes = (make for device in self._devices.values() for make in device.making.values())
        return any(make.batch > self._retained.settled for make in makes)

    def next_due(self) -> int | None:
        """When time alone may let an output go, or change a dynamic one."""
        due_us = self._due_us if self.holding else inf
        for dynamic in self._dynamic.values():
            due_us = min([due_us, *dynamic.due_times(self._link_us)])
        return int(due_us) if due_us < inf else None

    def begin_cycle(self, link_us: int) -> None:
        if self._link_us < 0:
            for device in self._devices.values():
                device.active_us = link_us
            for dynamic in self._dynamic.values():
                dynamic.start(link_us)
        self._link_us = link_us
        for name, dynamic in self._dynamic.items():
            self._time_relays(self._devices[name], dynamic)

    def _time_relays(self, device: DeviceOutputs, dynamic: DynamicOutputs) -> None:
        if dynamic.have_paused(self._link_us):
            self._health.paused(device.name)
        for index in dynamic.take_dropped(self._link_us):
            device.breaking.pop(index, None)  # its relay is down, at whatever level the terminal stands
            device.forget()
            self._judged = None

    def _dropping(self) -> int:
        """The dynamic outputs whose relays may outlast their breaks, as the bits of circuits."""
        numbers = {
            self._devices[name].numbers[n] for name, each in self._dynamic.items() for n in each.dropping()
        }
        return sum(1 << number for number in numbers if number is not None)

    def allow(self, name: str, asked: Outputs, *, passing: bool) -> None:
        """Unless `passing`, the device gets its safe values, and gets them now."""
        device, self._judged = self._devices[name], None
        device.allow(asked, asked if passing else device.wired.safe_outputs, self._link_us, self._batch_for)
        self.holding |= bool(device.making)
        if passing:
            self._passing.add(name)
        elif name in self._passing:
            self._passing.remove(name)
            if device.breaking:
                self._hurry(device)

    def _batch_for(self, slot: int) -> int:
        return self._retained.batch_with(self._ties.coils.get(slot, NO_BITS))

    def wrote(self, name: str, values: Sequence[Value], together: Sequence[int] | None) -> bool:
        """As a driver reports it. True if `release` may now let something go."""
        device = self._devices[name]
        if device.dynamic:
            device.dynamic.wrote(values, together)
        if not device.breaking:
            return False
        device.active_us, self._judged = self._link_us, None
        return device.wrote(values, together) and self.holding

    def release(self, *, late: bool = True) -> None:
        """Gives out each make that need wait no longer. If not `late`, this cycle's are yet to be written."""
        if not self.holding:
            return
        breaking = [each for each in self._devices.values() if each.breaking]
        failing = [each for each in breaking if not self._health.answers(each.name)]
        judged = failing, self._retained.settled, self._health.revision
        if judged == self._judged and self._link_us < self._due_us:
            return
        dropping = self._dropping() if self._dynamic else 0
        if len(breaking) < 2 and not (failing or dropping) and self._is_clear(breaking):  # as nearly always
            for device in self._devices.values():
                self._make(device, list(device.making), late)
            self.holding, self.held_by_loss = False, ()
            self._alarms.set(HELD_ALARM, "")
            return
        answering = [each for each in breaking if self._health.answers(each.name)]
        stuck = [each for each in failing if self._link_us < self._drops_us(each)]
        self._judged, self._due_us = judged, min(map(self._drops_us, stuck), default=inf)
        self._judge(answering, stuck, dropping, late)

    def _is_clear(self, breaking: list[DeviceOutputs]) -> bool:
        """Every make has its coils stored, and goes out in one request with all the breaks."""
        requests = {(each.name, each.requests[index]) for each in breaking for index in each.breaking}
        for device in self._devices.values():
            for index, make in device.making.items():
                is_apart = requests and requests != {(device.name, device.requests[index])}
                if is_apart or make.batch > self._retained.settled:
                    return False
        return True

    def _make(self, device: DeviceOutputs, indices: list[int], late: bool) -> None:
        if indices:
            if late or device.making[indices[0]].since_us < self._link_us:
                self._urgent[device.name] = None
            device.make(indices, self._link_us)
            self._judged = None

    def _judge(
        self, answering: list[DeviceOutputs], stuck: list[DeviceOutputs], dropping: int, late: bool
    ) -> None:
        earliest = self._earliest_breaks(answering)
        on_their_way, on_failing = _Unconfirmed(answering), _Unconfirmed(stuck)
        lost = [each for each in stuck if each.unwanted() and not self._health.usable(each.name)]
        on_lost, reported, waited_us = _Unconfirmed(lost), list[str](), -1
        for device in self._devices.values():
            if not device.making:
                continue
            first_us = next(iter(device.making.values())).since_us
            if len(earliest) > 1 and earliest[1].since_us <= first_us and self._is_recent(first_us):
                # All its makes wait. Without this, a swap on many devices would cost their number squared.
                waited_us = max(waited_us, next(reversed(device.making.values())).since_us)
                continue
            free = []
            for index, (since_us, batch) in device.making.items():
                circuit = self._ties.circuits.get(device.slots[index], NO_BITS)
                behind = _any_before(earliest, since_us, device, index)
                if behind:
                    waited_us = max(waited_us, since_us)
                if on_lost.hold(device.group, circuit):
                    reported.append(device.wired.outputs[index].name)
                elif not (
                    batch > self._retained.settled
                    or (behind and (self._is_recent(since_us) or on_their_way.hold(device.group, circuit)))
                    or on_failing.hold(device.group, circuit)
                    or (dropping and circuit.meets(dropping & ~(1 << (device.numbers[index] or 0))))
                    or _any_before(self._earliest_breaks([device]), since_us, device, index)
                ):
                    free.append(index)
            self._make(device, free, late)
        self.holding = any(each.making for each in self._devices.values())
        for device in answering:
            if not device.hurried and any(each.since_us <= waited_us for each in device.earliest_breaks()):
                self._hurry(device)
        names = name_list([each.name for each in lost])
        message = f"waiting for outputs of {names} to go safe: {name_list(reported)}" if reported else ""
        self.held_by_loss = tuple(reported)
        self._alarms.set(HELD_ALARM, message)

    def _is_recent(self, since_us: int) -> bool:
        """Whether a make still waits for unrelated breaks. If so, `release` is due again when that ends."""
        ends_us = since_us + UNRELATED_WAIT_US
        if self._link_us < ends_us:
            self._due_us = min(self._due_us, ends_us)
        return self._link_us < ends_us

    def _earliest_breaks(self, devices: list[DeviceOutputs]) -> list[Break]:
        return nsmallest(2, (each for device in devices for each in device.earliest_breaks()))

    def _hurry(self, device: DeviceOutputs) -> None:
        device.hurried = True
        self._urgent[device.name] = None

    def _drops_us(self, device: DeviceOutputs) -> float:
        """When a module that answers no write has dropped its outputs by itself."""
        settings = device.wired.device
        if settings.watchdog_us is None:
            return inf
        return device.active_us + self._scan_us + settings.timeout_us + settings.watchdog_us
