"""Why a signal stands as it does: the contacts that decide it, followed back to inputs and timers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from wayside.control.snapshot import Snapshot
from wayside.files.names import name_list
from wayside.files.values import (
    SPOKEN,
    Style,
    Type,
    Value,
    format_value,
)
from wayside.logic.evaluation import evaluate
from wayside.logic.expressions import Apply, Elapsed, Expression, Op, Read, operands
from wayside.logic.program import SIGNAL_ROLES, Program, Role, Slot
from wayside.logic.sight import LoopedRelay, horizons, looped_relays
from wayside.logic.steps import Assign, Flash, PythonCall, Timer, slots_written
from wayside.logic.syntax import room_to_recurse
from wayside.record.cursor import Cursor
from wayside.record.since import Since

MAX_DEPTH, MAX_REASONS = 30, 400
Writers = Mapping[int, Sequence[int]]  # by slot, the steps that write it


@dataclass(frozen=True)
class Reason:
    """Why one signal stands as it does, with the reasons of the signals that decide it."""

    signal: str
    value: str
    changed_us: int | None
    place: str
    about: str
    notes: tuple[str, ...]
    causes: tuple["Reason", ...]

    def signals(self) -> Iterator[str]:
        yield self.signal
        for cause in self.causes:
            yield from cause.signals()

    def as_json(self, times: Mapping[str, Since]) -> dict[str, Any]:
        """`times` has each of its `signals`."""
        causes = [each.as_json(times) for each in self.causes]
        return vars(self) | times[self.signal]._asdict() | {"notes": list(self.notes), "causes": causes}


@dataclass
class _Found:
    """What one signal's own steps rest on."""

    contacts: dict[tuple[int, bool], None] = field(default_factory=dict)  # slot, and whether it was seen late
    notes: dict[str, None] = field(default_factory=dict)
    followed: set[int] = field(default_factory=set)
    timing: bool = False


def writers_of(program: Program) -> Writers:
    writers: dict[int, list[int]] = {}
    for index, step in enumerate(program.steps):
        for slot in slots_written(step):
            writers.setdefault(slot, []).append(index)
    return writers


def explain(
    program: Program,
    snapshot: Snapshot,
    name: str,
    writers: Writers | None = None,
    style: Style = SPOKEN,
    units: Mapping[str, str] | None = None,
) -> Reason:
    """Raises KeyError. A caller that asks often keeps `writers`. `units` is by signal."""
    slot = program.signal(name)
    if slot is None:
        raise KeyError(name)
    with room_to_recurse():
        return _Explainer(program, snapshot, writers or writers_of(program), style, units or {}).reason(
            slot, 0
        )


def explain_recorded(
    program: Program, cursor: Cursor, name: str, style: Style = SPOKEN, units: Mapping[str, str] | None = None
) -> Reason:
    """At a cursor, which has been played. It says which values are known only roughly. Raises KeyError."""
    reason = explain(program, cursor.snapshot(program), name, style=style, units=units)
    return reason if cursor.is_exact else _with_bands(reason, cursor.recorded.bands)


def _with_bands(reason: Reason, bands: Mapping[str, float]) -> Reason:
    note = [f"recorded to within {bands[reason.signal]:g}"] if reason.signal in bands else []
    causes = tuple(_with_bands(each, bands) for each in reason.causes)
    return replace(reason, notes=(*reason.notes, *note), causes=causes)


class _Explainer:
    def __init__(
        self, program: Program, snapshot: Snapshot, writers: Writers, style: Style, units: Mapping[str, str]
    ) -> None:
        self._style, self._units = style, units
        self._program, self._snapshot, self._writers = program, snapshot, writers
        self._image: Sequence[Value] = snapshot.image
        self._before: Sequence[Value] = snapshot.previous_image()
        self._valid = {each.slot: each.validity for each in self._program.inputs}
        self._input_of = {validity: slot for slot, validity in self._valid.items()}
        self._forces = {name.casefold(): value for name, value in snapshot.forced.items()}
        self._explained: set[int] = set()
        self._path: list[int] = []  # the signals whose reasons are being sought
        self._horizons = [*horizons(program), len(program.steps)]
        self._looped = looped_relays(program)

    def reason(self, slot: Slot, depth: int, late: bool = False) -> Reason:
        found = _Found()
        if late:
            found.notes[f"that rung saw it {self._written(self._before[slot.index], slot)}, a scan late"] = (
                None
            )
        self._remark(slot, found)
        if self._program.settled and slot.index in self._path:
            loop = [self._program.slots[each].key for each in self._path[self._path.index(slot.index) :]]
            found.notes[f"round the loop of {name_list(loop)}: see above"] = None
        elif slot.index in self._writers and slot.index in self._explained:
            found.notes["see above"] = None
        elif slot.index in self._writers and (depth >= MAX_DEPTH or len(self._explained) >= MAX_REASONS):
            found.notes["ask why of this one to go further"] = None
        else:
            self._explained.add(slot.index)
            self._follow(slot.index, found)
        own = [key for key in found.contacts if key[0] == slot.index]
        if own and slot.type is Type.BOOL and self._image[slot.index] and not found.timing:
            found.notes["it sticks through its own contact"] = None
        others = [key for key in found.contacts if key not in own]
        if len(others) > MAX_REASONS:
            found.notes[f"{len(others) - MAX_REASONS} more contacts are left out"] = None
        slots = self._program.slots
        self._path.append(slot.index)
        causes = tuple(self.reason(slots[each], depth + 1, late) for each, late in others[:MAX_REASONS])
        self._path.pop()
        value, changed_us = (
            self._written(self._image[slot.index], slot),
            self._snapshot.changed_us[slot.index],
        )
        return Reason(slot.key, value, changed_us, str(slot.place), slot.about, tuple(found.notes), causes)

    def _written(self, value: Value, slot: Slot) -> str:
        return format_value(value, slot.type, self._style, self._units.get(slot.key, ""))

    def _remark(self, slot: Slot, found: _Found) -> None:
        forced = self._forces.get(slot.key.casefold())
        if slot.role is Role.INPUT:
            valid = self._image[self._valid[slot.index]]
            validity = "" if valid else ", NOT VALID: this is its safe value"
            found.notes["input" + (validity if forced is None else ", FORCED")] = None
        elif forced is not None:
            to = "" if slot.type is Type.BOOL else "to "
            found.notes[f"the output is FORCED {to}{self._written(forced, slot)}"] = None

    def _follow(self, slot: int, found: _Found) -> None:
        """Through the steps that make a slot, and those of the hidden slots that they read."""
        if slot in found.followed:
            return
        found.followed.add(slot)
        if relay := self._looped.get(slot):
            self._follow_looped(slot, relay, found)
            return
        for index in self._writers.get(slot, ()):
            step = self._program.steps[index]
            if isinstance(step, PythonCall):
                found.notes[f"worked out by {step.block}"] = None
                terms: tuple[Expression, ...] = step.inputs
            elif isinstance(step, Assign):
                terms = self._assigned(step, index, found)
            else:
                self._time(step, index, found, has_run=bool(self._image[step.target]))
                terms = (step.when,)
            for term in terms:
                for leaf in self._deciding(term, index):
                    self._reach(leaf, index, found)

    def _follow_looped(self, coil: int, relay: LoopedRelay, found: _Found) -> None:
        is_up, is_fed = self._image[coil], self._image[relay.fed]
        if self._image[relay.back] and is_up != self._before[coil]:
            found.notes["it moves its own feed, and stays until the next scan"] = None
        for timer in relay.timers:
            is_pickup = self._program.slots[timer.clock].key.endswith(":pickup")
            has_run = is_up == is_pickup and (is_fed if is_up else self._before[coil])
            self._time(timer, len(self._program.steps), found, has_run=bool(has_run))
        self._follow(relay.fed, found)

    def _assigned(self, step: Assign, index: int, found: _Found) -> tuple[Expression, ...]:
        if step.when is not None and not self._value(step.when, index):
            if step is self._program.steps[self._writers[step.target][-1]]:
                found.notes["it keeps its value, since its 'when' is false"] = None
            return (step.when,)
        if self._value(step.value, index) is None:
            found.notes["its expression faults"] = None
        return (step.value,) if step.when is None else (step.when, step.value)

    def _time(self, step: Timer | Flash, index: int, found: _Found, *, has_run: bool) -> None:
        started_us = self._image[step.clock]
        if isinstance(step, Flash):
            found.notes.update({"flashing": None} if started_us is not None else {})
            return
        kind = self._program.slots[step.clock].key.rpartition(":")[2]
        kind = kind if kind in ("pickup", "release", "pulse") else "held()"
        delay = self._style.duration(int(self._value(step.delay, index) or 0))
        if started_us is not None:
            found.timing, run = True, self._style.duration(max(0, self._snapshot.now_us - int(started_us)))
            found.notes[f"{kind} timing: {run} of {delay}"] = None
        elif has_run:
            found.notes[f"{kind} time of {delay} has run"] = None

    def _reach(self, leaf: int, index: int, found: _Found) -> None:
        slot = self._program.slots[self._input_of.get(leaf, leaf)]
        if slot.echoes is not None:
            self._reach(slot.echoes, len(self._program.steps), found)
        elif slot.role in SIGNAL_ROLES and not self._only_repeats(slot):
            found.contacts[slot.index, self._seen(slot.index, index) != self._image[slot.index]] = None
        else:
            self._follow(slot.index, found)

    def _only_repeats(self, slot: Slot) -> bool:
        """A port that is wired straight to a signal would be a line that says nothing."""
        step = self._program.steps[self._writers[slot.index][0]] if slot.role is Role.PORT else None
        return isinstance(step, Assign) and isinstance(step.value, Read)

    def _deciding(self, term: Expression, index: int) -> Iterator[int]:
        """Of an open series only the open contacts count, and of a closed parallel only the closed."""
        if isinstance(term, Read | Elapsed):
            yield term.slot if isinstance(term, Read) else term.clock
        parts = operands(term)
        if isinstance(term, Apply) and term.op is Op.SELECT:
            parts = parts[0], parts[1 if self._value(parts[0], index) else 2]
        elif isinstance(term, Apply) and term.op in (Op.AND, Op.OR):
            parts = tuple(each for each in parts if self._value(each, index) is (term.op is Op.OR)) or parts
        for part in parts:
            yield from self._deciding(part, index)

    def _seen(self, slot: int, index: int) -> Value:
        """As that step saw it: what is not yet solved still has the last scan's value."""
        writers = self._writers.get(slot)
        return self._before[slot] if writers and writers[0] >= self._horizons[index] else self._image[slot]

    def _look(self, index: int, leaf: Expression) -> Value:
        if isinstance(leaf, Elapsed):
            started_us = self._image[leaf.clock]
            return 0 if started_us is None else max(0, self._snapshot.now_us - started_us)
        return self._seen(leaf.slot, index) if isinstance(leaf, Read) else self._snapshot.step_us

    def _value(self, term: Expression, index: int) -> Value | None:
        try:
            return evaluate(term, partial(self._look, index))
        except ArithmeticError:
            return None
