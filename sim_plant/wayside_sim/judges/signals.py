"""Judges of what a signal shows. A layout asks for each by a key of the `signal`."""

from collections.abc import Iterator
from typing import TypeVar

from wayside.files.kinds import Names
from wayside_sim.judges.lapses import LapseJudge
from wayside_sim.plant.equipment.signal import Signal
from wayside_sim.plant.equipment.track_circuit import TrackCircuit

T = TypeVar("T")
REACTION_US = 2_000_000  # for a track relay to drop and a scan to see it, or for a module's watchdog to act


class ClearIntoOccupied(LapseJudge[Signal]):
    """A signal must not clear while a train is in a zone of its route, nor stay clear once one enters."""

    SUBJECT = Signal
    NAME = "clear_into_occupied"
    ABOUT = "signal clear into occupied track"

    def applies(self) -> bool:
        return self.subject.plan.protects

    def start(self) -> None:
        plant = self.subject.plant
        self._stretches = [
            (plant.graph.track_of(stretch), stretch, circuit)
            for circuit in plant.parts(TrackCircuit)
            for stretch in circuit.plan.covers
        ]
        self._was_rightly_clear = False  # since it last cleared

    def allowed_us(self) -> int:
        return REACTION_US if self._was_rightly_clear else -1

    def observe(self, now_us: int) -> None:
        super().observe(now_us)
        self._was_rightly_clear = self.subject.clear and (self._was_rightly_clear or self._began is None)

    def remembers(self, now_us: int) -> tuple[float, ...]:
        return (*super().remembers(now_us), self._was_rightly_clear)

    def lapse(self) -> str:
        if not self.subject.clear:
            return ""
        for track, low_m, high_m in self.subject.route():
            for covered, stretch, circuit in self._stretches:
                if (
                    circuit.occupied
                    and covered is track
                    and stretch.low_m < high_m
                    and stretch.high_m > low_m
                ):
                    return f"{self.subject.name} was clear with a train in {circuit.name}"
        return ""


class SpentRequest(LapseJudge[Signal]):
    """Once a train has used a request that is good for one, the signal must not clear for it again."""

    SUBJECT = Signal
    NAME = "spent_request"
    ABOUT = "signal clear again on a spent request"

    def applies(self) -> bool:
        return bool(self.subject.plan.one_train)

    def start(self) -> None:
        # Each request has the moment at which it was made, which tells it from the next of its name.
        self._offered: tuple[str, int] | None = None  # the one for which the signal was last clear
        self._used: set[tuple[str, int]] = set()
        self._was_passing = self._clear_since_passing = False

    def observe(self, now_us: int) -> None:
        signal = self.subject
        if signal.passing and not self._was_passing and self._offered:
            self._used = {each for each in self._used if self._stands(each)} | {self._offered}
            self._clear_since_passing = True
        self._was_passing = signal.passing
        self._clear_since_passing &= signal.clear
        if signal.clear and not self._clear_since_passing:
            self._offered = self._request()
        super().observe(now_us)

    def remembers(self, now_us: int) -> tuple[float, ...]:
        signal, states = self.subject, []
        for name in signal.plan.operators_requests():
            request = name, signal.asked_us.get(name.casefold())
            states += [request[1] is not None, request == self._offered, request in self._used]
        return (*super().remembers(now_us), self._clear_since_passing, *states)

    def lapse(self) -> str:
        signal = self.subject
        if not (signal.clear and self._offered in self._used) or self._clear_since_passing:
            return ""
        if any(name.casefold() in signal.asked_us for name in self._for_route(signal.plan.standing)):
            return ""
        if any(signal.plant.wires.get(wire.name) for wire in self._for_route(signal.plan.requests)):
            return ""
        assert self._offered
        return f"{signal.name} was clear again on {self._offered[0]}, which a train had used,"

    def _stands(self, request: tuple[str, int]) -> bool:
        return self.subject.asked_us[request[0].casefold()] == request[1]

    def _request(self) -> tuple[str, int] | None:
        """The request that was last made for the route as the switches lie."""
        for name in self._for_route(self.subject.plan.one_train):
            if (made_us := self.subject.asked_us.get(name.casefold())) is not None:
                return name, made_us
        return None

    def _for_route(self, by_track: Names[T]) -> Iterator[T]:
        return (each for track, _, _ in self.subject.route() if (each := by_track.find(track.name)))
