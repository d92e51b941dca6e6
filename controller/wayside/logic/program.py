"""A checked ladder with its blocks expanded: the one thing that the engine, the prover and displays read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from wayside.files.diagnostics import Place
from wayside.files.nodes import lasting
from wayside.files.quantities import Unit
from wayside.files.tables import Table
from wayside.files.values import Type, Value, format_value
from wayside.logic.alarm_settings import AlarmSettings
from wayside.logic.expressions import Apply, Chain, Expression
from wayside.logic.setpoint import Setpoint
from wayside.logic.steps import Loop, Step
from wayside.logic.syntax import Syntax
from wayside.logic.ties import Ties


class Role(StrEnum):
    """What a slot is for."""

    INPUT = "input"
    STATUS = "status"  # a SYS signal, which the controller supplies like an input
    PORT = "port"  # a block's input
    COIL = "coil"
    REGISTER = "register"
    ALARM = "alarm"
    # The rest have no name that a user can read.
    INVARIANT = "invariant"
    ASSUMPTION = "assumption"
    REACHABLE = "reachable"
    VALIDITY = "validity"
    CLOCK = "clock"  # the time at which it started, or None while it is stopped
    MEMORY = "memory"


SIGNAL_ROLES = frozenset({Role.INPUT, Role.STATUS, Role.PORT, Role.COIL, Role.REGISTER, Role.ALARM})
GIVEN_ROLES = frozenset({Role.INPUT, Role.STATUS, Role.PORT})  # set from outside the ladder that reads them
# How the keys end that say whether the timer of a slow relay on a loop is running.
TIMING_KEYS = (":picking", ":releasing")
CLAIM_KINDS = frozenset({Role.INVARIANT, Role.ASSUMPTION, Role.REACHABLE})  # also the kinds of their rungs


@lasting
class Slot:
    """One cell of an engine's memory. A signal's key is its full name; other keys hold a colon.

    No two slots of a program have the same key, in any letter case.
    """

    index: int
    key: str
    type: Type
    role: Role
    place: Place
    initial: Value
    about: str = ""
    retain: bool = False
    echoes: int | None = None  # the slot whose earlier value this one keeps

    @property
    def says_retain(self) -> bool:
        """It has `retain: true`. A latched alarm is retained without that, if there is a state folder."""
        return self.retain and self.role is not Role.ALARM


@lasting
class Input:
    """A value that each scan is given, with the slots of the value and of its validity."""

    name: str
    type: Type
    default: Value | None
    slot: int
    validity: int
    place: Place


@lasting
class Contact:
    """One reading of a signal by a rung."""

    slot: int
    place: Place
    late: bool  # it sees the last scan's value


class Stateful(StrEnum):
    """A function that needs the state of the scan. It is lowered to slots and steps, not to an operator."""

    HELD = "held"
    PREVIOUS = "previous"
    ROSE = "rose"
    FELL = "fell"
    VALID = "valid"
    DT = "dt"
    FIRST_SCAN = "first_scan"


@lasting
class Origin:
    """What one node of a lowered expression came from. Plain contacts and gates have none."""

    node: Expression  # this very object, not an equal one
    syntax: Syntax
    # What lowering replaced by the node: an operation on constants, a parameter's full name, or a function.
    unfolded: Apply | Chain | None = None
    parameter: str = ""
    function: Stateful | None = None
    arguments: tuple[Expression, ...] = ()


@lasting
class Clause:
    """One expression of a rung as it was written."""

    key: str  # when, pickup, value, ... or a block's port
    syntax: Syntax
    origins: tuple[Origin, ...]


@lasting
class Rung:
    """A rung, alarm or claim as it was written. The rungs of a block follow the block's own entry."""

    kind: str  # coil, register, block, alarm, invariant, assumption or reachable
    name: str  # in full: BLOCK.name
    place: Place
    about: str
    written: tuple[Clause, ...]
    contacts: tuple[Contact, ...]
    block_type: str = ""
    lowered: tuple[Expression, ...] = ()  # one for each of `written`
    outputs: tuple[int, ...] = ()  # a block's slots


@lasting
class Invariant:
    """A claim about the end of a scan. Its slot is true while it holds, or is reached."""

    name: str  # not a key: a ladder's own `B.waits` and block B's `waits` have the same
    slot: int
    place: Place
    about: str
    rung: int  # index into Program.rungs


@lasting
class Alarm:
    """A condition that needs attention. If it latches, it stays until it is acknowledged."""

    name: str
    slot: int
    latch: bool
    place: Place
    about: str
    settings: AlarmSettings = field(default_factory=AlarmSettings)
    drops_alone: bool = False  # it latches, and is no output, and no rung or claim of the ladder reads it


@lasting
class Parameter:
    """A parameter as it is in force."""

    name: str
    type: Type | None  # None for a table
    value: Value | Table
    unit: Unit | None = None
    about: str = field(default="", compare=False)
    bound_to: str = field(default="", compare=False)  # the outer parameter whose name a block gave for it
    slot: int | None = None  # of the setpoint that it stands for. Such a one is not in `Program.parameters`

    def __str__(self) -> str:
        if isinstance(self.value, Table):
            return f"{self.name} = a table of {len(self.value.rows)} rows"
        assert self.type is not None
        shown = f"{self.value:.12g} {self.unit.name}" if self.unit else format_value(self.value, self.type)
        return f"{self.name} = {shown}"


@dataclass(frozen=True, eq=False)
class Program:
    """A checked ladder with its blocks expanded, as slots and the steps of one scan."""

    file: str
    about: str
    slots: tuple[Slot, ...]
    steps: tuple[Step, ...]  # one scan, in order
    rungs: tuple[Rung, ...]
    inputs: tuple[Input, ...]  # as declared
    status: tuple[Input, ...]  # the SYS signals that the logic reads; each has a default
    outputs: tuple[Slot, ...]
    invariants: tuple[Invariant, ...]
    alarms: tuple[Alarm, ...]
    parameters: tuple[Parameter, ...]  # the ladder's own, then each block's as BLOCK.NAME
    first_scan: int  # the slot that is true until the first scan ends
    files: tuple[str, ...]  # every file that it was read from
    assumptions: tuple[Invariant, ...] = ()  # what the inputs are taken to keep to
    reachable: tuple[Invariant, ...] = ()  # what some run must get to
    settled: bool = False  # then the steps are not in the order of the rungs
    loops: tuple[Loop, ...] = ()  # in order. Only a settled program has any
    alarm_overrides: tuple[tuple[str, AlarmSettings], ...] = ()  # a map's, by name in upper case
    ties: Ties | None = None  # worked out beforehand, for a copy that is sent on without its expressions
    setpoints: tuple[Setpoint, ...] = ()  # each is one of `sources`

    @cached_property
    def sources(self) -> tuple[Input, ...]:
        """All that a scan is given, in the order in which `Engine.scan` takes it."""
        return self.inputs + self.status

    @cached_property
    def claims(self) -> tuple[Invariant, ...]:
        return self.invariants + self.assumptions + self.reachable

    @cached_property
    def signals(self) -> tuple[Slot, ...]:
        return tuple(slot for slot in self.slots if slot.role in SIGNAL_ROLES)

    @cached_property
    def _signals_by_name(self) -> dict[str, Slot]:
        return {slot.key.casefold(): slot for slot in self.signals}

    def stretches(self) -> Iterator[tuple[tuple[Step, ...], Loop | None]]:
        """All steps in order: those of each loop, and those between."""
        done = 0
        for loop in self.loops:
            if done < loop.start:
                yield self.steps[done : loop.start], None
            yield self.steps[loop.start : loop.stop], loop
            done = loop.stop
        yield self.steps[done:], None

    def signal(self, name: str) -> Slot | None:
        """Any signal, a block's inner ones too, in any letter case."""
        return self._signals_by_name.get(name.casefold())
