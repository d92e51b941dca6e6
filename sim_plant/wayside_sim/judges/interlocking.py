"""Judges of switches, zones and signals."""

from collections.abc import Iterable
from typing import Self

from wayside_sim.judges.judge import Findings, Judge
from wayside_sim.judges.lapses import LapseJudge
from wayside_sim.plant.equipment.signal import Signal
from wayside_sim.plant.equipment.switch import Switch
from wayside_sim.plant.equipment.zone import Zone
from wayside_sim.plant.railway import Plant
from wayside_sim.plant.track import Track
from wayside_sim.plant.train import Train


class _SwitchJudge(LapseJudge):
    def __init__(self, switch: Switch, findings: Findings) -> None:
        super().__init__(switch.name, findings)
        self.switch = switch

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        return [cls(switch, findings) for switch in plant.parts(Switch)]


class MovedUnderTrain(_SwitchJudge):
    NAME = "moved_under_train"
    ABOUT = "switch moving under a train"

    def lapse(self) -> str:
        switch = self.switch
        moved = switch.moving and switch.trains
        return f"{switch.name} moved under {switch.trains[0][0].name}" if moved else ""


class WrongSwitch(_SwitchJudge):
    NAME = "wrong_switch"
    ABOUT = "on a wrong or unlocked switch"

    def lapse(self) -> str:
        switch = self.switch
        for train, leg in switch.trains:
            if not (switch.normal or switch.reverse):
                return f"{train.name} was on {switch.name} while it was not locked"
            if leg is not switch.leads_to():
                return f"{train.name} was on {switch.name} while it lay against the train"
            if train.phase.direction == switch.facing and self._misled(train, leg):
                return f"{switch.name} led {train.name} the wrong way, on to {leg.name}"
        return ""

    def _misled(self, train: Train, taken: Track) -> bool:
        """The other leg would have led to more of the tracks that it is routed by."""
        graph, facing, routed = self.switch.plant.graph, self.switch.facing, set(train.stock.via)
        if taken.name.casefold() in routed:
            return False
        reached = {
            leg: routed & {track.name.casefold() for track in (leg, *graph.ahead(leg, 0, facing))}
            for leg in self.switch.legs
        }
        return any(tracks - reached[taken] for tracks in reached.values())


class Conflict(LapseJudge):
    NAME = "conflict"
    ABOUT = "two trains in one zone"

    def __init__(self, zone: Zone, findings: Findings) -> None:
        super().__init__(zone.name, findings)
        self.zone = zone

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        return [cls(zone, findings) for zone in plant.parts(Zone)]

    def lapse(self) -> str:
        names = sorted(train.name for train in self.zone.trains)
        return f"{' and '.join(names)} were together in {self.zone.name}" if len(names) > 1 else ""


class KeptWaiting(Judge):
    NAME = "kept_waiting"
    ABOUT = "train standing at a signal"

    def __init__(self, signal: Signal, findings: Findings) -> None:
        super().__init__(signal.name, findings)
        self.signal = signal
        self._since_us: dict[Train, int] = {}
        self._any_wait = False

    @classmethod
    def appoint(cls, plant: Plant, findings: Findings) -> Iterable[Self]:
        return [cls(signal, findings) for signal in plant.parts(Signal)]

    def observe(self, now_us: int) -> None:
        self._see(self.signal.waiting, now_us)

    def finish(self, now_us: int) -> None:
        self._see([], now_us)
        if not self._any_wait:
            self.record(0.0, now_us)

    def _see(self, waiting: list[Train], now_us: int) -> None:
        most_s = self.signal.plan.longest_wait_us / 1e6
        for train in [train for train in self._since_us if train not in waiting]:
            seconds = (now_us - self._since_us.pop(train)) / 1e6
            story = f"{train.name} stood for {seconds:.2f} s; the most allowed is {most_s:g} s"
            self.record(seconds, now_us, story if seconds > most_s else "", of=train.name)
            self._any_wait = True
        for train in waiting:
            self._since_us.setdefault(train, now_us)
