"""The logic at the end of one scan, read by name: the last scan, or one from the record."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from wayside.files.values import Type, Value
from wayside.logic.expressions import Constant, slots_read
from wayside.logic.program import Program
from wayside.logic.steps import Assign, Timer


class SignalValue(NamedTuple):
    """One signal as the last scan left it."""

    name: str  # as the ladder spells it
    type: Type
    value: Value | None  # None while the logic is not running
    valid: bool = True  # false for an input whose safe value stands in
    forced: Value | None = None  # what it is forced to. A forced output's `value` is still the logic's


class RunningTimer(NamedTuple):
    """A timer that is running down."""

    ends_us: int  # in the logic's time, as `Moment.now_us`
    lasts_us: int


class _Steps(NamedTuple):
    """By the name of their signal, in lower case."""

    timers: Mapping[str, list[Timer]]
    assignments: Mapping[str, Assign]


_STEPS: WeakKeyDictionary[Program, _Steps] = WeakKeyDictionary()


def _owner(program: Program, slot: int) -> str:
    """The signal to which a slot belongs, be it the value, the validity or a clock."""
    return program.slots[slot].key.partition(":")[0].casefold()


def _steps_of(program: Program) -> _Steps:
    if program not in _STEPS:
        timers, assignments = defaultdict(list), {}
        for step in program.steps:
            if isinstance(step, Timer):
                timers[_owner(program, step.clock)].append(step)
            elif isinstance(step, Assign):
                assignments[program.slots[step.target].key.casefold()] = step
        _STEPS[program] = _Steps(dict(timers), assignments)
    return _STEPS[program]


class Moment:
    """The logic at the end of one scan. Names may have any letter case."""

    def __init__(
        self,
        program: Program,
        image: Sequence[Value],
        forced: Mapping[str, Value],
        now_us: int,
        time_us: int,
        lost: frozenset[str] = frozenset(),
    ) -> None:
        """`lost` has the outputs that do not follow the logic because a device is lost, in lower case."""
        self._program, self._image, self._forced, self._lost = program, image, forced, lost
        self.logic: object = program  # the same object for as long as the same logic runs
        self.now_us, self.time_us = now_us, time_us  # the logic's time, and UTC

    def has(self, name: str) -> bool:
        return self._program.signal(name) is not None

    def read(self, name: str) -> SignalValue:
        """An output of a lost device or group is not valid either. Raises KeyError."""
        program = self._program
        if (slot := program.signal(name)) is None:
            raise KeyError(name)
        if slot.index < len(program.inputs):  # the declared inputs have the first slots
            valid = bool(self._image[program.inputs[slot.index].validity])
        else:
            valid = slot.key.casefold() not in self._lost
        return SignalValue(slot.key, slot.type, self._image[slot.index], valid, self._forced.get(slot.key))

    def timer(self, name: str) -> RunningTimer | None:
        """The `pickup`, `release` or `held` of a signal's rung, if one is running."""
        for step in _steps_of(self._program).timers.get(name.casefold(), ()):
            started_us: Value | None = self._image[step.clock]
            if started_us is not None:
                delay = step.delay
                lasts_us = int(delay.value if isinstance(delay, Constant) else self._image[delay.slot])
                return RunningTimer(int(started_us) + lasts_us, lasts_us)
        return None

    def contacts(self, name: str) -> list[str]:
        """The signals that a plain coil or a block's input reads. Only a site with a panel keeps them."""
        step, slots = _steps_of(self._program).assignments.get(name.casefold()), self._program.slots
        keys = [slots[each].key for each in sorted(slots_read(step.value))] if step else []
        return [key for key in keys if ":" not in key]

    def names(self) -> Iterable[str]:
        """Those of all signals."""
        return (slot.key for slot in self._program.signals)

    def timed_names(self) -> list[str]:
        """Those of the signals whose rungs have a timer."""
        signals = map(self._program.signal, _steps_of(self._program).timers)
        return [slot.key for slot in signals if slot]

    def differences(self, other: "Moment") -> list[tuple[int, Value]]:
        """As a Cycle's `changes`, between two moments of one logic from the record."""
        pairs = enumerate(zip(self._image, other._image, strict=True))
        return [(slot, value) for slot, (value, was) in pairs if value != was]

    def changed(self, earlier: "Moment", changes: Iterable[tuple[int, Value]]) -> set[str] | None:
        """The names, in lower case, that read or time otherwise after the `changes` of a Cycle.

        None if any may, since the logic, the forces or the devices' health are not as they were `earlier`.
        """
        if earlier.logic is not self.logic or (earlier._forced, earlier._lost) != (self._forced, self._lost):
            return None
        return {_owner(self._program, slot) for slot, _ in changes}
