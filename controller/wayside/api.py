"""Logic as a Python object, for users' own tests."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import timedelta
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import cast

from wayside.engine.kinds import EngineKind
from wayside.files.diagnostics import Report
from wayside.files.quantities import MAX_INT, format_seconds, parse_duration
from wayside.files.values import ZERO, Samples, Type, Value, parse_burst, parse_value
from wayside.logic.program import Input, Program
from wayside.site.load import load_logic
from wayside.trace.player import Player
from wayside.trace.stimulus import Moment

Duration = str | timedelta
Given = bool | int | float | Duration
_MICROSECOND = timedelta(microseconds=1)


class BrokenInvariant(AssertionError):
    """A scan ended with invariants false. `names` lists them."""

    def __init__(self, message: str, names: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.names = names


def load(
    ladder: str | PathLike[str],
    io_map: str | PathLike[str] | None = None,
    *,
    parameters: Mapping[str, Given] | None = None,
    engine: str | None = None,
) -> "Logic":
    """Reads a ladder, with a map's parameters and `parameters` over those. Raises InputError.

    `engine` is "python" or "native", in place of the map's. One that cannot run raises EngineUnavailable.
    """
    if engine is not None and str(engine).lower() not in tuple(EngineKind):
        raise ValueError(f"the engine {engine!r} is not one of {', '.join(EngineKind)}")
    settings = {
        name: f"{format_seconds(value // _MICROSECOND)}s" if isinstance(value, timedelta) else str(value)
        for name, value in (parameters or {}).items()
    }
    program, mapped = load_logic(Path(ladder), None if io_map is None else Path(io_map), settings, Report())
    return Logic(program, EngineKind(engine.lower()) if engine else mapped)


class Logic:
    """A ladder on virtual time. `load` makes one. A scan may raise ScanFault or BrokenInvariant."""

    def __init__(self, program: Program, engine: EngineKind = EngineKind.PYTHON) -> None:
        self._program, self._player = program, Player(program, engine)
        self._sources = {each.name.casefold(): each for each in program.sources}
        self._values: dict[str, Value | None] = {  # None is a burst that is not a number
            each.name: each.default for each in program.sources if each.default is not None
        }
        self._moment: Moment | None = None
        self._restart = self._keep_alarms = False

    def step(
        self,
        inputs: Mapping[str, Given | Iterable[float]] | None = None,
        *,
        after: Duration = "10ms",
        invalid: Iterable[str] = (),
    ) -> None:
        """One scan, `after` the last; the first is at time 0.

        An input keeps its value until it is given another. `invalid` lasts until the next step.
        """
        values = dict(self._values)
        for name, value in (inputs or {}).items():
            source = self._source(name)
            values[source.name] = _typed(value, source)
            for setpoint in (each for each in self._program.setpoints if each.name == source.name):
                values[source.name] = setpoint.accepted(values[source.name])
        stand_ins = {self._source(name).name for name in ([invalid] if isinstance(invalid, str) else invalid)}
        names = [each.name for each in self._program.sources]
        if missing := [name for name in names if name not in values]:
            raise ValueError(f"no value yet for {', '.join(missing)}")
        after_us = _microseconds(after, minimum=0)
        self._values = values
        self._play(
            Moment(
                self._moment.now_us + after_us if self._moment else 0,
                tuple(ZERO[Type.ARRAY] if (each := values[name]) is None else each for name in names),
                tuple(name not in stand_ins and values[name] is not None for name in names),
            )
        )

    def wait(self, duration: Duration, *, every: Duration = "10ms") -> None:
        """Scans with the same inputs until `duration` has passed, the last scan falling on its end."""
        duration_us, every_us = _microseconds(duration, minimum=0), _microseconds(every, minimum=1)
        if self._moment is None:
            self.step()
        assert self._moment is not None
        if self._restart:
            self._play(self._moment)
        end_us = self._moment.now_us + duration_us
        for now_us in self._player.scans_before(end_us, every_us):
            self._moment = self._moment._replace(now_us=now_us)
            self._check()
        self._play(self._moment._replace(now_us=end_us))

    def restart(self, *, keep_alarms: bool = False) -> None:
        """The next scan is a first scan, with only the retained values kept.

        With `keep_alarms` the latched alarms stand too, as they do in a controller with a state folder.
        """
        self._restart, self._keep_alarms = True, keep_alarms

    @property
    def now(self) -> timedelta:
        """The time of the last scan."""
        return self._player.now_us * _MICROSECOND

    def __getitem__(self, name: str) -> bool | int | float | timedelta | Samples:
        """Any signal, a block's inner ones too."""
        slot = self._program.signal(name)
        if slot is None:
            raise _unknown("signal", name, [each.key for each in self._program.signals])
        value = self._player.engine.read(slot.index)
        return value * _MICROSECOND if slot.type is Type.DURATION else value

    def _source(self, name: str) -> Input:
        if name.casefold() not in self._sources:
            raise _unknown("input", name, [each.name for each in self._program.sources])
        return self._sources[name.casefold()]

    def _play(self, moment: Moment) -> None:
        self._moment, restart, self._restart = moment, self._restart, False
        if restart and not self._keep_alarms:
            for alarm in self._program.alarms:
                self._player.engine.write(alarm.slot, False)
        self._player.play(moment._replace(restart=restart))
        self._check()

    def _check(self) -> None:
        if broken := self._player.engine.broken():
            when = format_seconds(self._player.now_us)
            lines = [f"{each.place}: invariant {each.name} is broken at {when} s" for each in broken]
            raise BrokenInvariant("\n".join(lines), tuple(each.name for each in broken))


def _unknown(what: str, name: str, known: list[str]) -> KeyError:
    return KeyError(f"the ladder has no {what} {name}. {Report().suggest(name, known)}".strip())


def _microseconds(duration: Duration, minimum: int) -> int:
    microseconds = (
        duration // _MICROSECOND if isinstance(duration, timedelta) else parse_duration(str(duration))
    )
    if microseconds < minimum:
        raise ValueError(f"{duration} is too short")
    return microseconds


def _burst(given: Given | Iterable[float]) -> Value | None:
    if isinstance(given, str):
        return parse_burst(given)
    if not isinstance(given, Iterable):
        raise ValueError("an array is a list of numbers")
    samples = list(given)
    # Plain numbers need not pass through text, which takes far longer than the scan.
    if all(each is not bool and issubclass(each, (float, Integral)) for each in set(map(type, samples))):
        with suppress(OverflowError):
            reals = tuple(map(float, samples))
            if sum(map(abs, reals)) < MAX_INT:
                return cast(Value, reals)
    return parse_burst(" ".join(map(str, samples)))


def _typed(value: Given | Iterable[float], source: Input) -> Value | None:
    try:
        if source.type is Type.ARRAY:
            return _burst(value)
        if source.type is Type.DURATION and isinstance(value, timedelta):
            return _microseconds(value, minimum=-MAX_INT)
        if source.type is Type.REAL and type(value) is float and math.isfinite(value):
            return value
        return parse_value(str(value), source.type)
    except ValueError as error:
        raise ValueError(f"{source.name}: {error}") from None
