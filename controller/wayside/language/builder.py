"""A program while it is being built: its slots, its steps, and the circuits made of several steps."""

from dataclasses import dataclass, field
from typing import NamedTuple

from wayside.files.diagnostics import Place
from wayside.files.values import ZERO, Type, Value
from wayside.logic.build import and_, if_else, not_, or_
from wayside.logic.expressions import Constant, Expression, Read
from wayside.logic.program import Input, Role, Slot
from wayside.logic.setpoint import Setpoint
from wayside.logic.status import StatusSignal
from wayside.logic.steps import Assign, Step, Timer


def read(slot: Slot) -> Read:
    return Read(slot.type, slot.index)


class SlowRelay(NamedTuple):
    """A relay with a delay, as it was written."""

    when: Expression
    pickup: Expression | None
    release: Expression | None


@dataclass
class ProgramBuilder:
    """The slots and steps of a program so far, with ways to add more."""

    slots: list[Slot] = field(default_factory=list)
    opening: list[Step] = field(default_factory=list)  # before the first rung
    steps: list[Step] = field(default_factory=list)
    closing: list[Step] = field(default_factory=list)  # after the last
    rung: int = 0  # the one being lowered
    solved: set[int] = field(default_factory=set)  # slots that have this scan's value by now
    validity: dict[int, Slot] = field(default_factory=dict)  # by the slot of an input or port
    status: dict[str, Input] = field(default_factory=dict)
    setpoints: dict[int, Setpoint] = field(default_factory=dict)  # by slot
    settles: bool = False  # the rung at hand is in a ladder that is settled
    slow: dict[int, SlowRelay] = field(default_factory=dict)  # of those ladders, by coil
    _uses: dict[str, int] = field(default_factory=dict)  # how often each casefolded key was asked for

    def slot(
        self,
        key: str,
        type: Type,
        role: Role,
        place: Place,
        *,
        initial: Value | None = None,
        about: str = "",
        retain: bool = False,
        echoes: int | None = None,
    ) -> Slot:
        """The only way to make a slot. If `key` is taken, in any letter case, the slot gets another."""
        start = ZERO[type] if initial is None else initial
        slot = Slot(len(self.slots), self._free(key), type, role, place, start, about, retain, echoes)
        self.slots.append(slot)
        return slot

    def _free(self, key: str) -> str:
        while (folded := key.casefold()) in self._uses:
            self._uses[folded] += 1
            key += f"#{self._uses[folded]}"
        self._uses[folded] = 1
        return key

    def memory(self, owner: Slot, part: str, type: Type = Type.BOOL, *, retain: bool = False) -> Slot:
        return self.slot(f"{owner.key}:{part}", type, Role.MEMORY, owner.place, retain=retain)

    def clock(self, owner: Slot, part: str) -> Slot:
        return self.slot(f"{owner.key}:{part}", Type.DURATION, Role.CLOCK, owner.place)

    def validity_of(self, source: Slot) -> Slot:
        if source.index not in self.validity:
            key = f"{source.key}:valid"
            self.validity[source.index] = self.slot(key, Type.BOOL, Role.VALIDITY, source.place, initial=True)
        return self.validity[source.index]

    def source(self, slot: Slot, default: Value | None) -> Input:
        """Makes a slot one that each scan is given."""
        self.solved.add(slot.index)
        return Input(slot.key, slot.type, default, slot.index, self.validity_of(slot).index, slot.place)

    def status_slot(self, signal: StatusSignal, place: Place) -> Slot:
        key = signal.name.casefold()
        if key not in self.status:
            slot = self.slot(signal.name, signal.type, Role.STATUS, place, about=signal.about)
            self.status[key] = self.source(slot, signal.default)
        return self.slots[self.status[key].slot]

    def assign(
        self,
        target: Slot,
        value: Expression,
        when: Expression | None = None,
        on_error: Expression | None = None,
    ) -> None:
        self.steps.append(Assign(self.rung, target.index, value, when, on_error))

    def kept(self, owner: Slot, part: str, value: Expression) -> Constant | Read:
        """The value, worked out once in every scan."""
        if isinstance(value, Constant):
            return value
        slot = self.memory(owner, part, value.type)
        self.assign(slot, value)
        return read(slot)

    def timer(self, target: Slot, clock: Slot, when: Expression, delay: Expression) -> None:
        kept = self.kept(clock, "delay", delay)
        self.steps.append(Timer(self.rung, target.index, clock.index, when, kept))

    def relay(
        self,
        coil: Slot,
        when: Expression,
        pickup: Expression | None,
        release: Expression | None,
        owner: Slot | None = None,
    ) -> None:
        """With an `owner` it is a part of that rung, which names its timers and is solved once."""
        if self.settles and (pickup or release) and not owner:
            self.slow[coil.index] = SlowRelay(when, pickup, release)
        owner = owner or coil
        if release is None:
            if pickup is None:
                self.assign(coil, when)
            else:
                self.timer(coil, self.clock(owner, "pickup"), when, pickup)
            return
        fed = when if isinstance(when, Read) else self.kept(owner, "fed", when)
        released = self.memory(owner, "released")
        self.timer(released, self.clock(owner, "release"), and_(read(coil), not_(fed)), release)
        if pickup is None:
            self.assign(coil, or_(fed, and_(read(coil), not_(read(released)))))
        else:
            picked = self.memory(owner, "picked")
            self.timer(picked, self.clock(owner, "pickup"), fed, pickup)
            self.assign(coil, if_else(read(coil), not_(read(released)), read(picked)))
