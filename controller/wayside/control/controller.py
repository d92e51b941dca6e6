"""The control cycle. Its caller reports what was read, calls `cycle`, and writes each device's `outputs`."""

from collections.abc import Mapping

from wayside.control import change, failure
from wayside.control.acknowledgements import Acknowledgements, drop_latches
from wayside.control.alarms import AlarmList
from wayside.control.declined import Declined
from wayside.control.events import Events
from wayside.control.failure import Failure, FaultKind
from wayside.control.forces import Forces
from wayside.control.gate import Gate
from wayside.control.health import FieldHealth
from wayside.control.output_order import OutputOrder
from wayside.control.requests import Done, Requests, Write
from wayside.control.retained import retained_inputs
from wayside.control.retained_values import RetainedValues
from wayside.control.scada_reset import ScadaReset
from wayside.control.setpoints import Setpoints
from wayside.control.snapshot import Cause, Cycle, Snapshot
from wayside.control.status import State, first_status, of_checksum, of_local_time, of_state
from wayside.control.wired_logic import WiredLogic
from wayside.engine.compiled import Compiled
from wayside.engine.engine import Engine
from wayside.files.quantities import format_duration
from wayside.files.values import Value
from wayside.logic.own_alarms import STALE
from wayside.logic.program import Alarm
from wayside.logic.status import LocalTime
from wayside.site.site import Site

WATCHDOG_FAULT = "the scan watchdog is"
_CLOCK_UNSET = "the machine's clock is not set, so the time of day is not known"


class Controller:
    """A site's logic with all that guards it: health, requests, forces, alarms and the gate."""

    logic: WiredLogic
    state: State
    fault: str  # its place and cause; empty unless in the fault state
    failure: Failure | None
    _starts_us: int | None  # when the start stops waiting for devices
    _full_update_cause: Cause | None  # why nothing may be assumed unchanged in the next scan
    changed: bool  # the last cycle changed a slot
    _changes: list[tuple[int, Value]] | None  # None until they are listed

    def __init__(
        self,
        site: Site,
        retained: Mapping[str, Value],
        compiled: Compiled,
        *,
        has_store: bool = False,
        followed: bool = True,
    ) -> None:
        """`retained` is by slot key, and has the slots' types. With `has_store`, outputs wait for it.

        `followed` says that every cycle's `changes` are taken. If not, they are listed only when asked for.
        """
        self._followed = followed
        self.status = first_status(site)
        self.events = Events()
        self.alarms = AlarmList(self.status, self.events, site.program)
        self.acknowledgements = Acknowledgements(self.alarms)
        self.field = FieldHealth(site, self.status, self.alarms)
        self.forces = Forces(site, self.status, self.alarms, self.events)
        self.retained = RetainedValues(site, retained, has_store)  # all from one scan that was completed
        self.order = OutputOrder(site, self.field, self.retained, self.alarms)
        self._forces_used = self.forces.listed
        self._gate = Gate(site, self.field, self.order, self.alarms)
        self.setpoints = Setpoints(site, self.retained, self.alarms, self.events)
        self._requests = Requests(site, self.setpoints)
        self._scada_reset = ScadaReset(self.status)
        self._proposed: tuple[WiredLogic, Done] | None = None
        self._now_us = self._link_us = self._step_us = 0
        self._failure_taken: Failure | None = None
        self._status_used: list[Value] = []  # as the last scan saw it
        self._alarms_revision = -1  # as of the last `take_cycle`
        self._clear_cycle()
        self._cold_start(site, compiled)

    @property
    def site(self) -> Site:
        return self.logic.site

    @property
    def engine(self) -> Engine:
        return self.logic.engine

    @property
    def changes(self) -> list[tuple[int, Value]]:
        """The slots that the last cycle changed, with their new values."""
        if self._changes is None:
            self._changes = self.engine.changes()
        return self._changes

    def read(self, name: str) -> Value:
        """Any signal or SYS signal, as the last scan left it. Raises KeyError."""
        return self.logic.reader(name)()

    def outputs(self, device: str) -> tuple[Value, ...]:
        """What the device is to be written."""
        return self.order.outputs(device)

    def take_cycle(self) -> Cycle:
        """What the last cycle changed, with the events and alarms since the last call. It copies nothing."""
        alarms = self.alarms.listed if self.alarms.revision != self._alarms_revision else None
        self._alarms_revision = self.alarms.revision
        state = self.changes, self.status, alarms, self.forces.listed, self.fault, self.events.take()
        shown = self.order.held_by_loss, None if self.failure is self._failure_taken else self.failure
        self._failure_taken = self.failure
        return Cycle(self._now_us, self._link_us, *state, self._scanned, self._start, self._failed, *shown)

    def snapshot(self) -> Snapshot:
        return self._snapshot(self.engine, "checkpoint")

    def _snapshot(self, engine: Engine, cause: Cause) -> Snapshot:
        return Snapshot(
            engine.image(),
            engine.now_us,
            cause=cause,
            now_us=self._now_us,
            live=self.state is State.RUNNING and engine.now_us is not None,
            forced={force.name: force.value for force in self.forces.listed},
            status=self.status.copy(),
            alarms=self.alarms.listed,
            fault=self.fault,
        )

    # The cycle

    def _clear_cycle(self) -> None:
        """`Cycle` says what these are."""
        self._changes = []
        self.changed = self._scanned = False
        self._start: Snapshot | None = None
        self._failed: list[tuple[int, Value]] | None = None

    def cycle(self, now_us: int, link_us: int | None = None) -> None:
        link_us = self.alarms.link_us = now_us if link_us is None else link_us
        self.check_watchdog(link_us)
        self._now_us, self._link_us = now_us, link_us
        self._clear_cycle()
        self.order.begin_cycle(link_us)
        if self.alarms.shelved_until_us:
            self.alarms.expire_shelves()
        if self._starts_us is None:
            self._list_latched_alarms()
            self._starts_us = link_us + self.site.io_map.startup_us
        running = self.state is State.RUNNING
        self.field.age(link_us, alarming=running or link_us >= self._starts_us)
        if (
            not running
            and self.state is State.STARTING
            and (self.field.all_healthy or link_us >= self._starts_us)
        ):
            self._enter(State.RUNNING)
            self.events.add("info", "running", checksum=self.site.checksum)
            running = True
        if running:
            self._scan()
        self._gate.pass_on()

    def check_watchdog(self, link_us: int) -> None:
        """Also for just before the outputs are written, since a stall may come in the middle of a cycle."""
        gap_us, limit_us = link_us - self._link_us, self.logic.site.io_map.watchdog_us
        if gap_us > limit_us and self.state is State.RUNNING:
            gap, limit = format_duration(gap_us // 1000 * 1000), format_duration(limit_us)
            cause = f"{self.site.io_map.at('watchdog')}: no scan for {gap}; {WATCHDOG_FAULT} {limit}"
            self.fail(cause, failure.after_last_scan(FaultKind.WATCHDOG, self.engine, self._step_us))

    def set_local_time(self, shown: LocalTime, link_us: int) -> None:
        """What the next cycle takes for the time of day. Only for a site that has a time zone."""
        self.status.update(of_local_time(shown))
        self.alarms.link_us = link_us
        self.alarms.set("SYS.CLOCK_UNSET", "" if shown.is_valid else _CLOCK_UNSET)

    def count_time(self, scan_us: int, missed: int) -> None:
        """How long the last cycle's scan took, and how many deadlines were missed before it."""
        self.status["SYS.OVERRUNS"] += missed
        if self.state is State.RUNNING:
            self.status["SYS.SCAN_TIME"] = scan_us
            self.status["SYS.WORST_SCAN_TIME"] = max(scan_us, self.status["SYS.WORST_SCAN_TIME"])

    def _scan(self) -> None:
        status, old = self.status, self.logic
        status["SYS.ACKNOWLEDGE"], latches = self.acknowledgements.take(old)
        self._set_heartbeat()
        if self.forces.listed:
            self.forces.expire(self._now_us)
        self.field.give(old, everything=bool(self._full_update_cause))
        self._requests.give(old, self._now_us, self._link_us, reloading=bool(self._proposed))
        if latches and drop_latches(old, latches, self._now_us, self.forces.inputs):
            self._full_update_cause = self._full_update_cause or "retain"  # so that replay sees it too
        if self._proposed:
            self._proposed[0].carry_over(old)
            self.setpoints.carry_over(self._proposed[0], old)
        self._status_used = [status[name] for name in old.status_used]
        self._scanned = True
        if self._full_update_cause:
            self._start = self._snapshot(old.engine, self._full_update_cause)
        last_us = old.engine.now_us
        self._step_us = 0 if last_us is None else self._now_us - last_us
        if fault := old.scan(self._now_us, self.forces.inputs):
            self._failed = old.failed_scan_values(self._now_us, self.forces.inputs)
            for each in old.engine.broken_assumptions():  # it may be why an invariant broke
                self._set_alarm(old.assumptions[each.slot], active=True)
            self.fail(fault, failure.of_scan(old.engine, self._now_us, self._step_us))
            return
        if self._proposed:
            self._try_change(*self._proposed)
        self._complete()

    def _set_heartbeat(self) -> None:
        self.status["SYS.HEARTBEAT"] = self._now_us // self.logic.site.io_map.heartbeat_us % 2 == 1

    def _complete(self) -> None:
        logic = self.logic
        self._changes = list(enumerate(logic.engine.image())) if self._full_update_cause else None
        if self._followed:
            changes = self.changes
            self.changed = bool(changes)
        else:
            changes = logic.watched.changes()
            self.changed = bool(self._changes) or logic.engine.changed
        self._full_update_cause = None
        if self.changed or logic.status_written or self.forces.listed is not self._forces_used:
            self._forces_used = self.forces.listed
            self._gate.open(logic, self.forces.outputs)
        for slot, value in changes:
            if slot in logic.retained:
                self.retained.set(logic.retained[slot], value)
            if slot in logic.alarms:
                self._set_alarm(logic.alarms[slot], value != (slot in logic.assumptions))
        if self.status["SYS.ACKNOWLEDGE"]:  # only now, so that at least one scan has seen it
            self.set_stale("")
        self.order.alternate()
        self.status["SYS.SCANS"] += 1
        self._requests.seen()

    def _set_alarm(self, alarm: Alarm, active: Value) -> None:
        self.alarms.set(alarm.name, (alarm.about or str(alarm.place)) if active else "")

    def _list_latched_alarms(self) -> None:
        """Those that were retained stand from the start, even if no scan follows."""
        for alarm in self.logic.alarms.values():
            if self.retained.values.get(alarm.name):
                self.alarms.lose_order(alarm.name)
                self._set_alarm(alarm, active=True)

    def set_stale(self, why: str) -> None:
        """Says why the retained values of this start may be old. An acknowledgement ends that."""
        self.status[STALE] = bool(why)
        self.alarms.set(STALE, why)

    # States

    def fail(self, cause: str, details: Failure | None = None) -> None:
        self._enter(State.FAULT)
        self.fault, self.failure = cause, details
        self.events.add("error", "fault: outputs are safe until a reset", cause=cause)
        self.alarms.set("SYS.FAULT", cause)

    def reset(self) -> None:
        """Leaves the fault state, by a cold start with the retained values. Raises Declined."""
        if self.state is not State.FAULT:
            raise Declined(f"the controller is {self.state.name.lower()}, with no fault to reset")
        self.events.add("info", "reset")
        self.alarms.set("SYS.FAULT", "")
        self._cold_start(self.site, self.logic.compiled)

    def stop(self) -> None:
        self._clear_cycle()
        self.alarms.end_shelves("the controller stops")
        self._enter(State.STOPPED)

    def _cold_start(self, site: Site, compiled: Compiled) -> None:
        self._make_cold(site, compiled)
        self.fault, self.failure = "", None
        self._starts_us = None
        self._enter(State.STARTING)

    def _make_cold(self, site: Site, compiled: Compiled) -> None:
        self.logic = WiredLogic(site, compiled, self.status, self.retained.values)
        self._requests.start(self.logic, self.retained.values)
        self._full_update_cause = "start"
        self.acknowledgements.forget()

    def _enter(self, state: State) -> None:
        self.state = state
        self.status.update(of_state(state))
        if state is not State.RUNNING:
            self._gate.shut()
            self.forces.end_all(self._not_running)
            self.status.update({"SYS.HEARTBEAT": False, "SYS.ACKNOWLEDGE": False})
            self._requests.decline_all(self._not_running)
            if self._proposed:
                done, self._proposed = self._proposed[1], None
                done(self._not_running)

    @property
    def _not_running(self) -> str:
        return f"the logic is not running: the controller's state is {self.state.name.lower()}"

    # What is asked from outside. Each raises Declined, or else tells `done` what came of it.

    def request(
        self,
        values: Mapping[str, Value],
        deadline_us: int | None = None,
        done: Done | None = None,
        by: str = "SCADA",
        only_if: Mapping[str, Value] | None = None,
        awaits_disk: bool = True,
    ) -> None:
        """`Write` says what these are."""
        checked = self._requests.check(values)
        acknowledges = checked.pop("SYS.ACKNOWLEDGE", False)
        resets = checked.pop("SYS.RESET", None)
        if checked and self.state is not State.RUNNING:
            raise Declined(self._not_running)
        if checked:
            self._requests.add(Write(checked, deadline_us, done, by, only_if, awaits_disk))
        if resets is not None and self._scada_reset.write(bool(resets), by, self.state):
            self.reset()
        if acknowledges:
            self.acknowledge()
        if done and not checked:
            done("")

    def acknowledge(self) -> None:
        self.acknowledgements.of_all()

    def force(self, written: Mapping[str, str], lasts_us: int, by: str = "") -> None:
        """Values as they are typed. They hold from the next scan."""
        if self.state is not State.RUNNING:
            raise Declined(self._not_running)
        self.forces.begin(written, lasts_us, self._now_us, by)

    def set_retained(self, values: Mapping[str, Value]) -> None:
        """By slot key. While the logic runs they are stored only once a scan has been completed with them."""
        slots = {slot.key: slot for slot in self.logic.retained.values()}
        if unknown := [key for key in values if key not in slots]:
            raise Declined(f"{unknown[0]} is not retained")
        inputs = retained_inputs(self.site)
        given = self._requests.check({key: value for key, value in values.items() if key.upper() in inputs})
        old = {name: self.logic.given(name) for name in given}
        values = {key: given.get(key.upper(), value) for key, value in values.items()}
        for key, value in values.items():
            if key.upper() in inputs:
                self.logic.give(key, value)
            else:
                self.engine.write(slots[key].index, value)
        self._full_update_cause = self._full_update_cause or "retain"
        if self.state is not State.RUNNING:
            for key, value in values.items():
                self.retained.set(slots[key], value)
        self.events.add("info", "retained values set", values=dict(values))
        self.setpoints.changed(old, given, "hand", None)

    def propose(self, logic: WiredLogic, done: Done) -> None:
        """Online change to what `change.prepare` gave. With no logic running there is nothing to try."""
        if self._proposed:
            raise Declined("another change is under way")
        if self.state is State.RUNNING:
            self._proposed = logic, done
        else:
            self._adopt(logic)
            self._make_cold(logic.site, logic.compiled)
            self.failure = self.failure and Failure(self.failure.kind)  # its slots were the old logic's
            done("")

    def _try_change(self, logic: WiredLogic, done: Done) -> None:
        self._proposed = None
        start = self._snapshot(logic.engine, "reload")
        if not (why := change.refusal(logic, self.logic, self._now_us, self.forces.inputs)):
            self._adopt(logic)
            self._start = start
        done(why)

    def _adopt(self, logic: WiredLogic) -> None:
        self.setpoints.adopt(logic.site, self.logic if self.state is State.RUNNING else None)
        self._requests.check_again()
        self.order.adopt(logic.site)
        changed, self.logic, self._full_update_cause = (
            logic.site.checksum != self.site.checksum,
            logic,
            "reload",
        )
        self.alarms.adopt(logic.site.program, frozenset(alarm.name for alarm in logic.alarms.values()))
        if changed:
            self.status.update(of_checksum(logic.site) | {"SYS.CHANGED_ONLINE": True})
            self.events.add("info", "logic changed online", checksum=logic.site.checksum)

    # Skipping, on virtual time, where the two clocks are one

    def next_due(self) -> int | None:
        """Cycles before this moment repeat the last one, if the field does and nothing is asked."""
        moments = [self.field.next_due(), self.order.next_due(), *self.alarms.shelved_until_us.values()]
        if self.state is State.RUNNING:
            moments += [self._next_scan_due(), self._requests.next_due(self._now_us), self.engine.next_due()]
            moments.append(self.forces.next_due())
        elif self._starts_us is None or self._starts_us > self._link_us:
            moments.append(self._starts_us or self._now_us)
        due = [moment for moment in moments if moment is not None]
        return min(due) if due else None

    def _next_scan_due(self) -> int | None:
        used = self.logic.status_used
        asked = (
            self._full_update_cause
            or self._proposed
            or self.acknowledgements.due
            or self.status["SYS.ACKNOWLEDGE"]
        )
        asked = asked or self.forces.listed is not self._forces_used
        if asked or self.changed or self._status_used != [self.status[name] for name in used]:
            return self._now_us
        beat_us = self.logic.site.io_map.heartbeat_us
        return (self._now_us // beat_us + 1) * beat_us if "SYS.HEARTBEAT" in used else None

    def skip(self, cycles: int, now_us: int) -> None:
        """Counts that many cycles as done, the last at `now_us`, which is before `next_due`."""
        self._now_us = self._link_us = now_us
        self.field.skip(now_us)
        if self.state is State.RUNNING:
            self.engine.idle_until(now_us)
            self.status["SYS.SCANS"] += cycles
            self._set_heartbeat()
