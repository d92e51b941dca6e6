"""When an output may leave its safe value: after its retained coils are stored, and after others broke.

An output breaks when it goes to its safe value, and makes when it leaves it. A break is never held back.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import nsmallest
from itertools import compress, count
from operator import ne
from typing import NamedTuple

from wayside.control.alarms import AlarmList
from wayside.control.health import FieldHealth
from wayside.control.retained import ties_of
from wayside.control.retained_values import RetainedValues
from wayside.files.names import name_list
from wayside.files.values import Value
from wayside.site.bindings import WiredDevice
from wayside.site.site import Site

HELD_ALARM = "SYS.OUTPUTS_HELD"
Outputs = tuple[Value, ...]


class _Make(NamedTuple):
    step: int  # when it was first allowed. It waits for the breaks of that step and of earlier ones
    batch: int  # of the retained values


class _Break(NamedTuple):
    step: int
    device: str
    request: int


@dataclass(eq=False, slots=True)
class _Device:
    name: str
    wired: WiredDevice
    asked: Outputs  # by the logic
    allowed: Outputs  # by the gate
    given: Outputs  # to the driver
    requests: list[int]  # for each output, the first of those that change in the same instant
    breaking: dict[int, int]  # outputs that are given safe and may not be so yet, each with its step
    making: dict[int, _Make] = field(default_factory=dict)  # outputs that are allowed and not yet given
    slots: list[int] = field(default_factory=list)  # of each output; -1 for a SYS signal that no rung reads
    passing: bool = False  # the gate allows what the logic asks
    hurried: bool = False  # for every break that it now has
    changed_us: int = 0  # when it last took a write, or was given a break


def _grouped(one: _Device, other: _Device) -> bool:
    return one.wired.device.group == other.wired.device.group != ""


class OutputOrder:
    """Holds each output that is to make until nothing stands before it."""

    def __init__(self, site: Site, health: FieldHealth, retained: RetainedValues, alarms: AlarmList) -> None:
        self._health, self._retained, self._alarms = health, retained, alarms
        self._devices: dict[str, _Device] = {}
        for name, wired in site.devices.items():
            safe, each = wired.safe_outputs, range(len(wired.outputs))
            # A module may still hold what an earlier run wrote.
            self._devices[name] = _Device(name, wired, safe, safe, safe, list(each), dict.fromkeys(each, 0))
        self._scan_us = site.io_map.scan_us
        self._step = self._link_us = self._last_batch = 0
        self._urgent: dict[str, None] = {}  # a set in order, so that a run can be repeated
        self.holding = False
        self.adopt(site)

    def adopt(self, site: Site) -> None:
        """Takes the ties of new logic."""
        self._ties = ties_of(site)
        for device in self._devices.values():
            slots = (site.program.signal(each.name) for each in device.wired.outputs)
            device.slots = [slot.index if slot else -1 for slot in slots]

    def outputs(self, name: str) -> Outputs:
        """What the device is to be written."""
        return self._devices[name].given

    def take_urgent(self) -> Collection[str]:
        """The devices that are to be written now, whatever their poll."""
        urgent, self._urgent = self._urgent, {}
        return urgent

    @property
    def waits_for_store(self) -> bool:
        return self.holding and self._last_batch > self._retained.settled

    def begin_step(self, link_us: int) -> None:
        """What is allowed from here to the next step counts as simultaneous."""
        if not self._step:
            for device in self._devices.values():
                device.changed_us = link_us
        self._step += 1
        self._link_us = link_us

    def allow(self, name: str, asked: Outputs, *, passing: bool) -> None:
        """Unless `passing`, the device gets its safe values, and gets them now."""
        device = self._devices[name]
        allowed = asked if passing else device.wired.safe_outputs
        if allowed is not device.allowed:
            self._change(device, allowed)
        if device.passing and not passing and device.breaking:
            self._hurry(device)
        device.asked, device.passing = asked, passing

    def _change(self, device: _Device, allowed: Outputs) -> None:
        safe, given = device.wired.safe_outputs, list(device.given)
        for index in compress(count(), map(ne, allowed, device.allowed)):
            if given[index] != safe[index]:
                given[index] = allowed[index]
                if allowed[index] == safe[index]:
                    device.breaking[index] = self._step
                    device.hurried, device.changed_us = False, self._link_us
            elif allowed[index] == safe[index]:
                del device.making[index]
            else:  # a number that waits, and takes another value, goes on waiting from its first
                batch = self._retained.batch_with(self._ties.coils.get(device.slots[index], 0))
                device.making.setdefault(index, _Make(self._step, batch))
                self.holding = True
        device.allowed, device.given = allowed, tuple(given)

    def wrote(self, name: str, values: Sequence[Value], together: Sequence[int] | None) -> bool:
        """As a driver reports it. True if `release` may now let something go."""
        device = self._devices[name]
        if not (breaking := device.breaking):
            return False
        device.changed_us, safe, before = self._link_us, device.wired.safe_outputs, len(breaking)
        for index in together or list(breaking):
            if together:
                device.requests[index] = together[0]
            if index in breaking and values[index] == safe[index]:
                del breaking[index]
        return self.holding and len(breaking) < before

    def release(self, *, late: bool = True) -> None:
        """Gives out each make that need wait no longer. If not `late`, this step's are yet to be written."""
        if not self.holding:
            return
        earliest, stuck = self._earliest_breaks(), self._stuck_outputs()
        waited_for, reported = -1, list[str]()
        self.holding, self._last_batch = False, 0
        for device in self._devices.values():
            free, answers = [], self._health.answers(device.name)
            for index, make in device.making.items():
                own = device.name, device.requests[index]
                circuit = self._ties.circuits.get(device.slots[index], 0)
                behind = any(each.step <= make.step and each[1:] != own for each in earliest)
                lost = [each.name for each, bits in stuck.items() if bits & circuit or _grouped(each, device)]
                if answers and not (behind or lost or make.batch > self._retained.settled):
                    free.append(index)
                    continue
                self.holding, self._last_batch = True, max(self._last_batch, make.batch)
                waited_for = max(waited_for, make.step if behind else -1)
                if lost and not self._health.usable(lost[0]):
                    reported.append(f"{device.wired.outputs[index].name} (for {lost[0]})")
            if free:
                self._make(device, free, late)
        if waited_for >= 0:
            self._hurry_breaks(waited_for)
        message = f"waiting for a lost device's outputs to go safe: {name_list(reported)}"
        self._alarms.set(HELD_ALARM, message if reported else "")

    def _make(self, device: _Device, indices: list[int], late: bool) -> None:
        given = list(device.given)
        for index in indices:
            given[index] = device.allowed[index]
            device.breaking.pop(index, None)
            if device.making.pop(index).step < self._step or late:
                self._urgent[device.name] = None
        device.given = tuple(given)

    def _hurry_breaks(self, last_step: int) -> None:
        for device in self._breaking(answering=True):
            if not device.hurried and min(device.breaking.values()) <= last_step:
                self._hurry(device)

    def _hurry(self, device: _Device) -> None:
        device.hurried = True
        self._urgent[device.name] = None

    def _breaking(self, *, answering: bool) -> Iterator[_Device]:
        for device in self._devices.values():
            if device.breaking and self._health.answers(device.name) == answering:
                yield device

    def _earliest_breaks(self) -> list[_Break]:
        """Of two requests, since a make need not wait for the breaks that go out with it."""
        first: dict[tuple[str, int], int] = {}
        for device in self._breaking(answering=True):
            for index, step in device.breaking.items():
                request = device.name, device.requests[index]
                first[request] = min(step, first.get(request, step))
        return nsmallest(2, (_Break(step, *request) for request, step in first.items()))

    def _stuck_outputs(self) -> dict[_Device, int]:
        """For each failing device, the outputs that may be on against the logic's will, as bits.

        Only their own circuits and group wait for them, or one dead module would stop a whole site.
        """
        stuck, numbers = {}, self._ties.output_numbers
        for device in self._breaking(answering=False):
            if (drops_us := self._drops_us(device)) is not None and self._link_us >= drops_us:
                device.breaking.clear()
            safe = device.wired.safe_outputs
            slots = {device.slots[index] for index in device.breaking if device.asked[index] == safe[index]}
            if slots:
                stuck[device] = sum(1 << numbers[slot] for slot in slots if slot in numbers)
        return stuck

    def _drops_us(self, device: _Device) -> int | None:
        """When a module that takes no write has dropped its outputs by itself; None if it never does."""
        settings = device.wired.device
        if settings.watchdog_us is None:
            return None
        return device.changed_us + self._scan_us + settings.timeout_us + settings.watchdog_us

    def next_due(self) -> int | None:
        """When time alone may let an output go."""
        moments = map(self._drops_us, self._breaking(answering=False)) if self.holding else ()
        return min((moment for moment in moments if moment is not None), default=None)
