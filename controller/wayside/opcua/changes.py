"""Follows every cycle, and keeps each variable's changes of value and quality until the server takes them."""

import time

from wayside.files.names import is_status
from wayside.opcua.messages import GOOD, STALLED, Sample, Update, Variable
from wayside.opcua.variables import variables_of
from wayside.plugin import ControllerView, Cycle, Type

MAX_WAITING = 10_000  # changes, besides two for each variable
_FORCED, _NOT_VALID = "GoodLocalOverride", "BadDeviceFailure"
_BY_STATE = {0: "BadWaitingForInitialData", 2: "BadOutOfService", 3: "BadOutOfService"}  # of SYS.STATE


class Changes:
    """What the server has yet to hear."""

    def __init__(self, controller: ControllerView) -> None:
        self._controller = controller
        self._types: dict[str, Type] = {}  # of each variable
        self._last: dict[str, Sample] = {}
        self._waiting: dict[str, list[Sample]] = {}
        self._count = 0
        self._thinned: set[str] = set()
        self._new_variables: tuple[Variable, ...] | None = None
        self._bind()
        self._sample_all()
        snapshot = controller.snapshot()
        self._forced, changed_us = snapshot.forced, snapshot.changed_us
        for slot, name in self._of_slot.items():
            value, status, now_us = self._last[name]
            if status == GOOD:
                self._last[name] = self._waiting[name][-1] = value, status, changed_us[slot] or now_us
        controller.follow(self._follow)

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def take(self) -> Update:
        update = Update(self._waiting, self._thinned, self._new_variables, time.monotonic())
        self._waiting, self._thinned, self._new_variables, self._count = {}, set(), None, 0
        return update

    def look_for_stall(self) -> None:
        """A stalled scan sends no cycle to say so."""
        if self._controller.status["SYS.STATE"] != self._state:
            self._sample_all()

    def _bind(self) -> None:
        self._site, program = self._controller.site, self._controller.site.program
        self._new_variables = variables_of(self._controller)
        before, self._types = self._types, {each.name: each.type for each in self._new_variables}
        self._of_status = [name for name in self._types if is_status(name)]
        slots = ((name, program.signal(name)) for name in self._types if not is_status(name))
        self._of_slot = {slot.index: name for name, slot in slots if slot}
        inputs = (each for each in program.inputs if each.slot in self._of_slot)
        self._of_validity = {each.validity: self._of_slot[each.slot] for each in inputs}
        for name, _ in before.items() - self._types.items():
            del self._last[name]
            self._waiting.pop(name, None)

    def _follow(self, cycle: Cycle) -> None:
        controller = self._controller
        if self._site is not controller.site:
            self._bind()
            self._sample_all()
        elif controller.status["SYS.STATE"] != self._state or cycle.forced != self._forced:
            self._sample_all()
        elif controller.live:
            self._take_changes(cycle)
        for name in self._of_status:
            self._sample(name)
        self._forced = cycle.forced
        if self._count > MAX_WAITING + 2 * len(self._types):
            self._thin()

    def _take_changes(self, cycle: Cycle) -> None:
        # These come first, or the safe value of an input that has just failed would pass as good.
        for slot, _ in cycle.changes:
            if slot in self._of_validity:
                self._sample(self._of_validity[slot])
        now_us = self._controller.time_us
        for slot, value in cycle.changes:
            if name := self._of_slot.get(slot):
                last, status, _ = self._last[name]
                if status != GOOD:
                    self._sample(name)
                elif value != last:
                    self._add(name, (value, GOOD, now_us))

    def _sample_all(self) -> None:
        self._state = self._controller.status["SYS.STATE"]
        for name in self._types:
            self._sample(name)
        if self._controller.status["SYS.STATE"] != self._state:  # it stalled meanwhile
            self._state = -1

    def _sample(self, name: str) -> None:
        found = self._controller.read(name)
        value, status = found.value, GOOD
        if value is None:
            status = _BY_STATE.get(int(self._controller.status["SYS.STATE"]), STALLED)
        elif found.forced is not None:
            value, status = found.forced, _FORCED
        elif not found.valid:
            value, status = None, _NOT_VALID
        if name not in self._last or self._last[name][:2] != (value, status):
            self._add(name, (value, status, self._controller.time_us))

    def _add(self, name: str, sample: Sample) -> None:
        self._last[name] = sample
        self._waiting.setdefault(name, []).append(sample)
        self._count += 1

    def _thin(self) -> None:
        """The busiest lose their oldest changes, so a rare pulse outlasts a flood of measurements."""
        kept = max(2, MAX_WAITING // 2 // len(self._waiting))
        for name, samples in self._waiting.items():
            if len(samples) > kept:
                del samples[:-kept]
                self._thinned.add(name)
        self._count = sum(map(len, self._waiting.values()))
