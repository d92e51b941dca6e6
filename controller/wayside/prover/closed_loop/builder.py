"""Writes a program that holds controllers and the rungs that model their surroundings."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from wayside.files.diagnostics import Place
from wayside.files.values import ZERO, Type, Value
from wayside.logic.expressions import Constant, Expression, Read
from wayside.logic.program import Input, Invariant, Program, Role, Rung, Slot
from wayside.logic.setpoint import Setpoint
from wayside.logic.steps import Assign, Loop, Step, Timer
from wayside.prover.closed_loop.conditions import NEVER


class Habit(Enum):
    """How often random runs take a free value from its default. A proof allows any value at any time."""

    OFTEN = "often"  # in about half the scans
    SOMETIMES = "sometimes"
    RARELY = "rarely"  # a fault, which some runs never have
    LEVEL = "level"  # for many scans on end, as a request is
    RARE_LEVEL = "rare level"
    NEVER = "never"


class TimeLimit(NamedTuple):
    """A timer of the model, and a controller's signal whose own timers may be meant to outlast it."""

    timer: Timer
    signal: int  # a slot
    about: int  # the relay of the model that is up while that matters


@dataclass(frozen=True)
class ClosedLoop:
    """A program in which nothing is retained, since it models each restart by rungs."""

    program: Program
    habits: dict[str, Habit]  # by the name of a source
    limits: tuple[TimeLimit, ...]
    sites: dict[int, Hashable]  # for those rungs of the model that say where they belong
    logic: frozenset[int]  # the rungs of the controllers
    suggested: tuple[dict[int, bool], ...]  # states that may never be reached, as values of slots
    milestones: tuple[Read, ...]  # relays that tell random runs when they have got somewhere new
    everywhere: frozenset[int]  # slots that rungs at every site read


@dataclass
class LoopBuilder:
    """Rungs are solved in the order in which they are added. A relay changes only as the scan ends."""

    place: Place
    site: Hashable = None  # where the rungs that are added next belong, for a proof by neighbourhood
    slots: list[Slot] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    rungs: list[Rung] = field(default_factory=list)
    loops: list[Loop] = field(default_factory=list)
    habits: dict[str, Habit] = field(default_factory=dict)
    setpoints: list[Setpoint] = field(default_factory=list)  # each has the name of a source
    logic: set[int] = field(default_factory=set)
    milestones: list[Read] = field(default_factory=list)
    everywhere: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._sources, self._limits, self._last = list[Input](), list[TimeLimit](), list[Step]()
        self._claims: dict[Role, list[Invariant]] = {Role.INVARIANT: [], Role.REACHABLE: []}
        self._sites: dict[int, Hashable] = {}
        self._suggested: list[dict[int, bool]] = []
        self._keys: set[str] = set()
        self.first_scan = self.relay("first scan", initial=True)
        self.becomes(self.first_scan, NEVER)
        self.everywhere.add(self.first_scan.slot)

    def slot(self, key: str, type: Type, role: Role = Role.MEMORY, initial: Value | None = None) -> Read:
        """Each key has a space in it, so that no ladder has it. A repeated one gets a number."""
        key += f" ({len(self.slots)})" * (key.casefold() in self._keys)
        self._keys.add(key.casefold())
        first = ZERO[type] if initial is None else initial
        self.slots.append(Slot(len(self.slots), key, type, role, self.place, first))
        return Read(type, len(self.slots) - 1)

    def choice(self, name: str, habit: Habit) -> Read:
        """A bool that is free in every scan. Its default is false."""
        return self.source(name, Type.BOOL, False, habit)

    def source(self, name: str, type: Type, default: Value, habit: Habit) -> Read:
        given = self.slot(name, type, Role.STATUS)
        name = self.slots[given.slot].key
        self._sources.append(Input(name, type, default, given.slot, given.slot, self.place))
        self.habits[name] = habit
        return given

    def define(self, name: str, value: Expression) -> Expression:
        """The value as it is at this point of the scan."""
        if isinstance(value, Constant):
            return value
        target = self.slot(name, value.type)
        self.steps.append(Assign(self.rung(name), target.slot, value))
        return target

    def relay(self, name: str, *, initial: bool = False) -> Read:
        """It reads as the last scan left it. Say what it `becomes`."""
        return self.slot(name, Type.BOOL, initial=initial)

    def becomes(self, relay: Read, value: Expression) -> None:
        name = self.slots[relay.slot].key
        kept = self.define(f"{name} next", value)
        self._last.append(Assign(self.rung(name), relay.slot, kept))

    def held(
        self, name: str, condition: Expression, delay_us: int, about: Read, signals: Iterable[Read]
    ) -> Expression:
        """The condition has been true for so long. It races the controllers' timers near the signals.

        `about` is the relay that is up while that race matters.
        """
        if not delay_us or condition == NEVER:
            return condition
        target, clock = self.slot(name, Type.BOOL), self.slot(f"{name} clock", Type.DURATION, Role.CLOCK)
        timer = Timer(self.rung(name), target.slot, clock.slot, condition, Constant(Type.DURATION, delay_us))
        self.steps.append(timer)
        self._limits += (TimeLimit(timer, each.slot, about.slot) for each in signals)
        return target

    def suggest(self, up: Iterable[Read], down: Iterable[Read] = ()) -> None:
        """Offers the lemma that the relays are never so. It is used only if it is proven."""
        self._suggested.append({each.slot: True for each in up} | {each.slot: False for each in down})

    def invariant(self, name: str, holds: Expression, place: Place) -> Invariant:
        return self._claim(Role.INVARIANT, name, holds, place)

    def reachable(self, name: str, when: Expression, place: Place) -> Invariant:
        return self._claim(Role.REACHABLE, name, when, place)

    def _claim(self, role: Role, name: str, value: Expression, place: Place) -> Invariant:
        target, rung = self.slot(f"claim {name}", Type.BOOL, role), self.rung(name)
        self.steps.append(Assign(rung, target.slot, value))
        self._claims[role].append(claim := Invariant(name, target.slot, place, "", rung))
        return claim

    def rung(self, name: str) -> int:
        """A dot would put the rung in a block."""
        if self.site is not None:
            self._sites[len(self.rungs)] = self.site
        self.rungs.append(Rung("coil", name.replace(".", ","), self.place, "", (), ()))
        return len(self.rungs) - 1

    def finish(self, like: Program) -> ClosedLoop:
        """The result has the file and the parameters of `like`."""
        program = Program(
            like.file,
            like.about,
            tuple(self.slots),
            (*self.steps, *self._last),
            tuple(self.rungs),
            inputs=(),
            status=tuple(self._sources),
            outputs=(),
            invariants=tuple(self._claims[Role.INVARIANT]),
            alarms=(),
            parameters=like.parameters,
            first_scan=self.first_scan.slot,
            files=like.files,
            reachable=tuple(self._claims[Role.REACHABLE]),
            settled=bool(self.loops),
            loops=tuple(self.loops),
            setpoints=tuple(self.setpoints),
        )
        return ClosedLoop(
            program,
            self.habits,
            tuple(self._limits),
            self._sites,
            frozenset(self.logic),
            tuple(self._suggested),
            tuple(self.milestones),
            frozenset(self.everywhere),
        )
