"""Lets trains into the layout one at a time, as the signal boxes beyond its edges would."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf, sqrt

from wayside.control.declined import Declined
from wayside.files.diagnostics import Place
from wayside.files.quantities import SECOND_US
from wayside_sim.plant.equipment.signal import Signal
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.track import Heading, Stretch, Track
from wayside_sim.plant.train import Train
from wayside_sim.training.journeys import Journey, SignalPlaces

GAP_US = 30 * SECOND_US  # between trains on a line with no signals, so that its crossings come to rest
_LOOK_EVERY_US = SECOND_US
_GENTLE_BRAKING_M_S2 = 0.5  # well within what a train's brakes can do


@dataclass(frozen=True)
class Arrival:
    """A train that is to come in."""

    name: str
    journey: Journey
    speed_m_s: float
    length_m: float
    due_us: int = 0  # on the plant's clock
    bound_for: str = ""  # for the signaller to know, where the journey has no end

    def steps(self) -> list[dict[str, object]]:
        """It comes in no faster than lets it stop at the first signal."""
        journey = self.journey
        room_m = inf if journey.signal_m is None else sum(high - low for _, low, high in journey.stretches)
        entry_m_s = 0.0 if journey.stands else min(self.speed_m_s, sqrt(2 * _GENTLE_BRAKING_M_S2 * room_m))
        size = {"speed": _in_km_h(entry_m_s), "length": f"{self.length_m:g}m"}
        drive: list[dict[str, object]] = [{"drive": self.name, "speed": _in_km_h(self.speed_m_s)}]
        return [{"train": self.name, **journey.place, **size}, *drive * (entry_m_s < self.speed_m_s)]


def _in_km_h(speed_m_s: float) -> str:
    return f"{speed_m_s * 3.6:.5g}km/h"


class Dispatcher:
    """Holds each train that is due at its edge, until its way in is clear."""

    def __init__(
        self,
        plant: Plant,
        signals: SignalPlaces,
        timetable: Iterable[Arrival],
        enter: Callable[[Arrival], None],
    ) -> None:
        """`enter` puts a train on the layout, or raises Declined."""
        self._plant, self._signals, self._enter = plant, signals, enter
        self.coming = deque(sorted(timetable, key=lambda each: each.due_us))
        self.waiting: dict[Arrival, str] = {}  # each with what it waits for
        self.entered: deque[Arrival] = deque(maxlen=3)
        self._used_us: dict[Track, int] = {}  # when a train was last seen on each
        self._due_us = 0

    def offer(self, arrival: Arrival) -> None:
        self.waiting[arrival], self._due_us = "", 0

    def let_in(self, arrival: Arrival) -> None:
        """Whatever is in its way. Raises Declined."""
        self._enter(arrival)
        del self.waiting[arrival]
        self.entered.append(arrival)
        self._note_trains()

    def resume(self, is_open: bool) -> int:
        """Gives the moment by which it must be called again. Unless it is open, it lets no train in."""
        now_us = self._plant.now_us
        while self.coming and self.coming[0].due_us <= now_us:
            self.offer(self.coming.popleft())
        if now_us >= self._due_us:
            self._due_us = now_us + _LOOK_EVERY_US
            self._note_trains()
            self._admit(is_open)
        return min(self._due_us, self.coming[0].due_us if self.coming else NEVER)

    def _note_trains(self) -> None:
        for train in self._plant.trains:
            self._used_us |= {leg.track: self._plant.now_us for leg in train.legs}

    def _admit(self, is_open: bool) -> None:
        first_at: dict[str, str] = {}
        for arrival in list(self.waiting):
            ahead = first_at.setdefault(arrival.journey.start, arrival.name)
            if ahead != arrival.name:
                self.waiting[arrival] = f"it follows {ahead}"
            elif why := self._hindrance(arrival.journey) if is_open else "the story is not over":
                self.waiting[arrival] = why
            else:
                try:
                    self.let_in(arrival)
                except Declined as refusal:
                    self.waiting[arrival] = str(refusal)

    def _hindrance(self, journey: Journey) -> str:
        if train := self.in_the_way(journey):
            return f"{train.name} is in its way"
        used_us = max(self._used_us.get(step.track, -GAP_US) for step in journey.approach)
        if journey.signal_m is None and self._plant.now_us < used_us + GAP_US:
            return f"trains keep {GAP_US // SECOND_US} s apart"
        return ""

    def in_the_way(self, journey: Journey) -> Train | None:
        """One that is on the approach, or coming to it with no signal at stop between."""
        plant = self._plant
        approach = [Stretch(step.track.name, low, high, Place("")) for step, low, high in journey.stretches]
        ways_in = {
            each: low if each.direction == 1 else high
            for step, low, high in journey.stretches
            for each in (step, step.back)
        }
        coming = (each for each in plant.trains if self._may_reach(each, ways_in))
        return next(iter(plant.trains_on(approach)[0]), None) or next(coming, None)

    def _may_reach(self, train: Train, goals: dict[Heading, float]) -> bool:
        """Each goal is a distance on a track, run over in one direction."""
        plant = self._plant
        track, at_m, way = train.head(plant.now_us)
        step, seen = Heading(track, way), set[Heading]()
        while step not in seen:
            seen.add(step)
            is_goal = step in goals and (goals[step] - at_m) * step.direction >= 0
            low_m, high_m = sorted((at_m, goals[step] if is_goal else step.exit_m))
            between = (name for mark_m, name in self._signals.get(step, ()) if low_m <= mark_m <= high_m)
            if any(plant.part(name, Signal).stop for name in between):
                return False
            if is_goal:
                return True
            if (onward := plant.step_on(train, *step)) is None:
                return False
            step, at_m = onward, onward.entry_m
        return False
