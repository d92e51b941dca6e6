"""Tells when two runs have reached the same state, so that only one need be played on."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from hashlib import blake2b
from itertools import compress
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from wayside.engine.memory import tuple_getter
from wayside.files.quantities import SECOND_US
from wayside_sim.plant.motion import NEVER
from wayside_sim.trials.sweep.compared import Compared
from wayside_sim.trials.sweep.probes import Probes
from wayside_sim.trials.sweep.run import SweepRun

T = TypeVar("T")
Figures = NDArray[np.float64]
FAR_S = 120.0  # what is due later than this is all alike
# How far apart two figures may be: so much, and so large a share of them.
_MEASUREMENT_SHARE = 0.01
_TIME = 0.05, 0.05
_JUDGE = 0.05, 0.02
_TRAIN = 1.0, 0.0


class State(NamedTuple):
    """A run's state at one moment."""

    exact: tuple[Any, ...]
    figures: Figures
    tolerances: Figures

    @property
    def digest(self) -> bytes:
        """Of the exact part. It is the same in every process."""
        return blake2b(repr(self.exact).encode(), digest_size=12).digest()


class StateReader:
    """Reads the state of a run."""

    def __init__(self, probes: Probes, compared: Compared) -> None:
        self._probes, self._compared = probes, compared
        self._exact, self._near = tuple_getter(compared.exact), tuple_getter(compared.near)
        self._dues = tuple_getter(compared.dues)

    def __call__(self, run: SweepRun) -> State:
        values, now_us, trains = self._probes.read(run), run.now_us, run.plant.trains
        ends_us: list[Any] = [
            *(self._probes.timer_ends_us(at, values) for at in self._compared.timers),
            *self._dues(values),
        ]
        running = [end_us is not None and end_us != NEVER for end_us in ends_us]
        left_s = [min((end_us - now_us) / SECOND_US, FAR_S) for end_us in compress(ends_us, running)]
        groups: list[tuple[Sequence[float], tuple[float, float]]] = [
            (left_s if self._compared.times else (), _TIME),
            ([figure for judge in run.panel.judges for figure in judge.remembers(now_us)], _JUDGE),
            (
                [figure for each in trains for figure in (each.end_m(1, now_us), each.speed_m_s(now_us))],
                _TRAIN,
            ),
        ]
        near = self._near(values)
        tolerances = [
            noise + _MEASUREMENT_SHARE * abs(x) for noise, x in zip(self._compared.noise, near, strict=True)
        ]
        tolerances += [least + share * abs(x) for figures, (least, share) in groups for x in figures]
        figures = [*near, *(x for figures, _ in groups for x in figures)]
        exact = (
            self._exact(values),
            tuple(running),
            len(figures),
            tuple((each.name, each.phase.direction, each.shunts, each.held_by is None) for each in trains),
            run.controller.state.name
            if run.controller
            else tuple(x for x in run.stored if isinstance(x, bool)),
            tuple(sorted(run.alarms())),
            bool(run.first_alarm),
        )
        return State(exact, np.array(figures, float), np.array(tolerances))


class KnownStates(Generic[T]):
    """What came of each state that a run has been in."""

    def __init__(self) -> None:
        self._known: dict[int, list[tuple[Figures, T]]] = defaultdict(list)
        self.learnt: list[tuple[int, Figures, T]] = []  # for a branch to hand back

    def find(self, where: Hashable, state: State) -> T | None:
        for figures, result in self._known.get(hash((where, state.exact)), ()):
            if (abs(figures - state.figures) <= state.tolerances).all():
                return result
        return None

    def add(self, where: Hashable, state: State, result: T) -> None:
        self.take([(hash((where, state.exact)), state.figures, result)])

    def take(self, learnt: list[tuple[int, Figures, T]]) -> None:
        for key, figures, result in learnt:
            self._known[key].append((figures, result))
        self.learnt += learnt
