"""Judges of states that must never be. Each lapse is a reading of how long it lasted."""

from wayside_sim.judges.crossing import CrossingJudge


class _LapseJudge(CrossingJudge):
    STORY: str

    def start(self, now_us: int) -> None:
        self._since_us: int | None = None
        self._lapsed = False

    def lapsing(self) -> bool:
        raise NotImplementedError

    def observe(self, now_us: int) -> None:
        if not self.lapsing():
            self._close(now_us)
        elif self._since_us is None:
            self._since_us = now_us

    def finish(self, now_us: int) -> None:
        self._close(now_us)
        if not self._lapsed:
            self.record(0.0, now_us)

    def _close(self, now_us: int) -> None:
        if self._since_us is not None:
            seconds = (now_us - self._since_us) / 1e6
            self.record(seconds, self._since_us, f"{self.STORY.format(self.road.name)} for {seconds:.2f} s")
            self._since_us, self._lapsed = None, True


class UnwarnedTime(_LapseJudge):
    NAME = "unwarned_time"
    ABOUT = "train on the road unwarned"
    STORY = "a train was on {} with the lights out or the gates rising"

    def lapsing(self) -> bool:
        return self.road.occupied and (not self.lit() or any(gates.rising for gates in self.gates))


class UnlitGateTime(_LapseJudge):
    NAME = "unlit_gate_time"
    ABOUT = "gates not upright, lights out"
    STORY = "the lights at {} were out with the gates not upright"
    NEEDS_GATES = True

    def lapsing(self) -> bool:
        return not self.lit() and not all(gates.up for gates in self.gates)
