"""Records what a scenario's plot needs: the trains' movements, and the values that it shows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from wayside.files.values import Type
from wayside_sim.diagram.geometry.axis import along_the_line
from wayside_sim.plant.motion import MotionPhase
from wayside_sim.plant.track import Direction, Track, opposite
from wayside_sim.plant.train import Leg, Train
from wayside_sim.trials.runner import Runner
from wayside_sim.trials.scenario import Scenario

MAX_POINTS = 20_000  # of one value


class MotionSegment(NamedTuple):
    """A train's motion at constant acceleration, from a moment on."""

    from_s: float
    low_m: float
    speed_m_s: float  # toward higher distances
    acceleration_m_s2: float

    def low_m_at(self, time_s: float) -> float:
        seconds = time_s - self.from_s
        return self.low_m + (self.speed_m_s + self.acceleration_m_s2 * seconds / 2) * seconds


@dataclass
class TrainMovement:
    """One train's movement through a scenario."""

    name: str
    length_m: float
    segments: list[MotionSegment] = field(default_factory=list)
    phase: MotionPhase | None = None
    until_s: float = 0.0
    # A distance on the train's path, times the sense, plus the shift, is one on the plot.
    shift_m: float = 0.0
    sense: Direction = 1


class PlotData:
    """The movements and values recorded in one run. Times are in seconds from the first step."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.end_s = scenario, 0.0
        self.movements: dict[tuple[Train, float], TrainMovement] = {}  # a train has one for each length
        self._laid = along_the_line(scenario.layout) if scenario.layout.format > 1 else {}
        self.traces: dict[str, list[tuple[float, float]]] = {
            name: [] for name, term in scenario.shown.items() if term.type is not Type.ARRAY
        }

    def on_axis(self, track: Track) -> Leg:
        """Puts a track's distances on the plot: as they are marked, or in format 2 along the line."""
        return self._laid.get(track, Leg(track, 0.0))

    def record(self, runner: Runner) -> None:
        now_us = runner.plant.now_us
        if now_us < self.scenario.form.settle_us:
            return
        self.end_s = (now_us - self.scenario.form.settle_us) / 1e6
        for train in runner.plant.trains:
            if (train, train.stock.length_m) not in self.movements:
                self.movements[train, train.stock.length_m] = self._begin(train)
        for (train, _), movement in self.movements.items():
            self._record_train(train, movement, now_us)
        for name, trace in self.traces.items():
            term = self.scenario.shown[name]
            value = term.read(runner) / (1e6 if term.type is Type.DURATION else 1)
            if not trace or trace[-1][1] != value:
                trace.append((self.end_s, value))
                if len(trace) > MAX_POINTS:
                    trace[:] = downsample(trace, MAX_POINTS // 8)

    def _begin(self, train: Train) -> TrainMovement:
        movement = TrainMovement(train.name, train.stock.length_m)
        if self._laid:
            leg = train.legs[0]
            axis = self.on_axis(leg.track)
            movement.shift_m, movement.sense = axis.path_m(leg.marked_m(0.0)), axis.on_track(leg.sense)
        return movement

    def _record_train(self, train: Train, movement: TrainMovement, now_us: int) -> None:
        if movement.phase is None and movement.segments:
            return
        movement.until_s = self.end_s
        if train.gone or train.stock.length_m != movement.length_m:
            movement.phase = None
        elif movement.phase is not train.phase:
            movement.phase, (way, _, acceleration_m_s2, _) = train.phase, train.phase
            low_m = train.end_m(opposite(movement.sense), now_us) * movement.sense + movement.shift_m
            way, speed_m_s = way if movement.sense == 1 else opposite(way), train.speed_m_s(now_us)
            movement.segments.append(
                MotionSegment(self.end_s, low_m, way * speed_m_s, way * acceleration_m_s2)
            )


def downsample(trace: list[tuple[float, float]], columns: int) -> list[tuple[float, float]]:
    """The least, the greatest and the last point of each column of time, so that no brief change is lost."""
    width_s = (trace[-1][0] - trace[0][0]) / columns or 1.0
    grouped: dict[int, list[tuple[float, float]]] = {}
    for point in trace:
        grouped.setdefault(int((point[0] - trace[0][0]) / width_s), []).append(point)
    kept = [trace[0]]
    for points in grouped.values():
        by_value = sorted(points, key=lambda point: point[1])
        kept += sorted({by_value[0], by_value[-1], points[-1]})
    return kept
