"""One controller on virtual time: the real control cycle, with its links to the plant and its store."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Protocol

from wayside.control.controller import Controller
from wayside.control.declined import Declined
from wayside.engine.choice import compile_for
from wayside.engine.compiled import Compiled
from wayside.files.values import ZERO, Value
from wayside.site.bindings import Binding
from wayside.site.local_time import STEP_US, LocalClock
from wayside.site.points import ScadaPoint
from wayside.site.site import Site
from wayside_sim.trials.controller_set import NamedSite
from wayside_sim.trials.lagging_store import LaggingStore
from wayside_sim.trials.runner import StepFailed
from wayside_sim.trials.virtual_link import next_on_grid


class PolledDevice(Protocol):
    """A device's rounds on virtual time, as `VirtualLink` describes them."""

    name: str
    in_round: bool

    def read(self, controller: Controller, now_us: int) -> None: ...

    def finish_round(self, controller: Controller, now_us: int) -> None: ...

    def hurry(self, controller: Controller, now_us: int) -> None: ...

    def stop_writing(self) -> None: ...

    def on_controller_killed(self) -> None: ...

    def due_us(self, controller: Controller) -> int: ...

    def skip(self, controller: Controller, last_us: int) -> None: ...


@lru_cache(maxsize=32)
def _compiled(site: Site) -> Compiled:
    """The runs of a campaign share their sites."""
    return compile_for(site.program, site.io_map.engine)


class VirtualController:
    """The RunningController for virtual time. It scans at the multiples of its own period."""

    def __init__(self, member: NamedSite, links: Sequence[PolledDevice], clock_ahead_us: int) -> None:
        self.member, self.links, self.scan_us = member, links, member.site.io_map.scan_us
        self._compiled = _compiled(member.site)
        zone = member.site.io_map.time_zone
        self._local_clock, self._clock_ahead_us = LocalClock(zone) if zone else None, clock_ahead_us
        self.store = LaggingStore(self.scan_us)
        self.running: Controller | None = None  # None while it is dead
        self.stalled = self.has_stalled = False
        self.prompted = False  # a step has acted since its last scan, so its next cannot be skipped
        self.writer = ""  # for the record of a demo: who gave the request that a step is playing
        self.start()

    def cycle(self, controller: Controller, now_us: int) -> None:
        for link in self.links:
            link.read(controller, now_us)
        store, retained = self.store, controller.retained
        if store.due_us < now_us:
            store.before_cycle(retained, now_us)
        if self._local_clock:
            controller.set_local_time(self._local_clock.at(now_us + self._clock_ahead_us), now_us)
        controller.cycle(now_us)
        store.after_cycle(retained, now_us)
        for link in self.links:
            if link.in_round:
                link.finish_round(controller, now_us)
        # Writes take no time, so an output that waits for others to break follows them at once.
        controller.order.release()
        while urgent := controller.order.take_urgent():
            for link in self.links:
                if link.name in urgent:
                    link.hurry(controller, now_us)
            controller.order.release()

    def next_scan(self, now_us: int, due_us: int) -> int:
        """Its first scan after now that may differ from its last, if nothing outside is due before then."""
        next_us = now_us - now_us % self.scan_us + self.scan_us
        if due_us <= next_us or self.prompted:
            return next_us
        if (controller := self.running) and not self.stalled:
            if controller.changed:
                return next_us
            if (logic_us := controller.next_due()) is not None:
                if logic_us <= next_us:
                    return next_us
                due_us = min(due_us, logic_us)
            for link in self.links:
                if (link_us := link.due_us(controller)) < due_us:
                    due_us = link_us
            if self._local_clock:
                due_us = min(due_us, now_us + STEP_US - (now_us + self._clock_ahead_us) % STEP_US)
        return max(next_us, next_on_grid(due_us, self.scan_us))

    def skip(self, now_us: int, until_us: int) -> None:
        """Counts its scans between those moments as done."""
        first, last = now_us // self.scan_us + 1, (until_us - 1) // self.scan_us
        if first <= last and (controller := self.running) and not self.stalled:
            controller.skip(last - first + 1, last * self.scan_us)
            for link in self.links:
                link.skip(controller, last * self.scan_us)

    def has_read_us(self, changed_us: int) -> int:
        """The scan by which it has read all that changed at that moment."""
        polls_us = (each.poll_us for each in self.member.site.io_map.devices.values())
        return next_on_grid(changed_us + max(polls_us, default=1), self.scan_us)

    @property
    def is_alive(self) -> bool:
        return self.running is not None

    def signal(self, slot: int) -> Value:
        if self.running:
            return self.running.engine.read(slot)
        return ZERO[self.member.site.program.slots[slot].type]

    def request(self, point: Binding[ScadaPoint], value: Value) -> None:
        if self.running is None:
            raise StepFailed(f"{point.name} cannot be written while {self.member.title} is dead")
        try:
            self.running.request({point.name: value}, by=self.writer or "SCADA")
        except Declined as declined:
            raise StepFailed(f"the write of {point.name} was refused: {declined}") from None

    def set_setpoints(self, values: dict[str, Value]) -> None:
        self._send_command(
            "set", lambda controller: controller.request(values, by=self.writer or "the scenario")
        )

    def force(self, written: dict[str, str], lasts_us: int) -> None:
        self._send_command("force", lambda controller: controller.force(written, lasts_us))

    def lift(self, names: list[str]) -> None:
        self._send_command("unforce", lambda controller: controller.forces.lift(names))

    def acknowledge(self, alarms: list[str]) -> None:
        def each_or_all(controller: Controller) -> None:
            for name in alarms:
                controller.acknowledgements.of_one(name, None, "")
            if not alarms:
                controller.acknowledge()

        self._send_command("acknowledge", each_or_all)

    def _send_command(self, command: str, execute: Callable[[Controller], None]) -> None:
        try:
            if self.running is None:
                raise Declined(f"{self.member.title} is dead")
            execute(self.running)
        except Declined as declined:
            raise StepFailed(f"{command} was refused: {declined}") from None

    def set_clock(self, ahead_us: int) -> None:
        self._clock_ahead_us = ahead_us

    def kill(self) -> None:
        if self.running:
            self.running, self.stalled, self.has_stalled = None, False, False
            self.store.on_controller_killed()
            for link in self.links:
                link.on_controller_killed()

    def start(self) -> None:
        self.running = self.running or Controller(
            self.member.site, self.store.values, self._compiled, followed=False
        )

    def stall(self, stalled: bool) -> None:
        if self.running and stalled:
            self.has_stalled = True
            for link in self.links:
                link.stop_writing()
        self.prompted |= self.stalled and not stalled
        self.stalled = stalled and self.running is not None
