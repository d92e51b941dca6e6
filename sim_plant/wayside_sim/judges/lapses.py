"""Judges of states that must never be. Each lapse is a reading of how long it lasted."""

from wayside_sim.judges.crossing import CrossingJudge
from wayside_sim.judges.judge import Judge


class LapseJudge(Judge):
    _began: tuple[int, str] | None = None  # the lapse that is going on
    _lapsed = False

    def lapse(self) -> str:
        """What is wrong now, if anything."""
        raise NotImplementedError

    def observe(self, now_us: int) -> None:
        if not (story := self.lapse()):
            self._close(now_us)
        elif self._began is None:
            self._began = now_us, story

    def finish(self, now_us: int) -> None:
        self._close(now_us)
        if not self._lapsed:
            self.record(0.0, now_us)

    def _close(self, now_us: int) -> None:
        if self._began is not None:
            since_us, story = self._began
            seconds = (now_us - since_us) / 1e6
            self.record(seconds, since_us, f"{story} for {seconds:.2f} s")
            self._began, self._lapsed = None, True


class UnwarnedTime(LapseJudge, CrossingJudge):
    NAME = "unwarned_time"
    ABOUT = "train on the road unwarned"

    def lapse(self) -> str:
        unwarned = self.road.occupied and (not self.lit() or any(gates.rising for gates in self.gates))
        return f"a train was on {self.road.name} with the lights out or the gates rising" if unwarned else ""


class UnlitGateTime(LapseJudge, CrossingJudge):
    NAME = "unlit_gate_time"
    ABOUT = "gates not upright, lights out"
    NEEDS_GATES = True

    def lapse(self) -> str:
        unlit = not self.lit() and not all(gates.up for gates in self.gates)
        return f"the lights at {self.road.name} were out with the gates not upright" if unlit else ""
