"""Judges of states that must never arise."""

from typing import ClassVar

from wayside_sim.judges.crossing import CrossingJudge
from wayside_sim.judges.judge import Judge, P
from wayside_sim.plant.equipment.road import Road


class LapseJudge(Judge[P]):
    """Measures how long each lapse lasts: a time for which something is wrong."""

    ALLOWED_US: ClassVar[int] = -1  # a lapse no longer than this is measured and not objected to
    _began: tuple[int, str] | None = None  # the lapse that is going on

    def lapse(self) -> str:
        """What is wrong now, if anything."""
        raise NotImplementedError

    def allowed_us(self) -> int:
        """The longest that the lapse which is now ending might last."""
        return self.ALLOWED_US

    def observe(self, now_us: int) -> None:
        if not (message := self.lapse()):
            self._close(now_us)
        elif self._began is None:
            self._began = now_us, message

    def remembers(self, now_us: int) -> tuple[float, ...]:
        return (0 if self._began is None else 1 + (now_us - self._began[0]) / 1e6,)

    def lapse_began_us(self) -> int | None:
        return self._began[0] if self._began else None

    def finish(self, now_us: int) -> None:
        self._close(now_us)
        self.record_zero_if_none(now_us)

    def _close(self, now_us: int) -> None:
        if self._began is not None:
            since_us, message = self._began
            seconds = (now_us - since_us) / 1e6
            too_long = now_us - since_us > self.allowed_us()
            self.record(seconds, since_us, f"{message} for {seconds:.2f} s" if too_long else "")
            self._began = None


class UnwarnedTime(LapseJudge[Road], CrossingJudge):
    """While a train is on the road, the lights must be on and the gates not rising."""

    NAME = "unwarned_time"
    ABOUT = "train on the road unwarned"

    def lapse(self) -> str:
        unwarned = self.road.occupied and (not self.lit() or any(gates.rising for gates in self.gates))
        return f"a train was on {self.road.name} with the lights out or the gates rising" if unwarned else ""


class UnlitGateTime(LapseJudge[Road], CrossingJudge):
    """The lights must be on until the gates are upright."""

    NAME = "unlit_gate_time"
    ABOUT = "gates not upright, lights out"
    NEEDS_GATES = True

    def lapse(self) -> str:
        unlit = not self.lit() and not self.upright()
        return f"the lights at {self.road.name} were out with the gates not upright" if unlit else ""
