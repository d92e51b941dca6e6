"""Judges of what must come how long before what: lights, gates, train."""

from wayside_sim.judges.crossing import CrossingJudge
from wayside_sim.plant.train import Train


class _LeadJudge(CrossingJudge):
    @staticmethod
    def badness(value: float) -> float:
        return -value

    def record_lead(self, lead_us: int, minimum_us: int, now_us: int, message: str, of: str = "") -> None:
        short = f"{message.format(f'{lead_us / 1e6:.2f} s')}; the least allowed is {minimum_us / 1e6:g} s"
        self.record(lead_us / 1e6, now_us, short if lead_us < minimum_us else "", of)


class _ArrivalJudge(_LeadJudge):
    def start(self) -> None:
        self._on_road = self.road.trains

    def observe(self, now_us: int) -> None:
        if self.road.trains is not self._on_road:
            for train in self.road.trains:
                if train not in self._on_road:
                    self.arrives(train, now_us)
            self._on_road = self.road.trains

    def arrives(self, train: Train, now_us: int) -> None:
        raise NotImplementedError


class WarningTime(_ArrivalJudge):
    """The lights must be on for the road's `warning_time` before a train comes."""

    NAME = "warning_time"
    ABOUT = "warning before the train"

    def remembers(self, now_us: int) -> tuple[float, ...]:
        return (max(0, self.road.plan.warning_us - self.lit_for_us(now_us)) / 1e6,)

    def arrives(self, train: Train, now_us: int) -> None:
        message = f"{train.name} reached {self.road.name} after {{}} of warning"
        self.record_lead(self.lit_for_us(now_us), self.road.plan.warning_us, now_us, message, train.name)


class GateLead(_ArrivalJudge):
    """The gates must be down for the road's `gate_lead` before a train comes."""

    NAME = "gate_lead"
    ABOUT = "gates down before the train"
    NEEDS_GATES = True

    def remembers(self, now_us: int) -> tuple[float, ...]:
        return (max(0, self.road.plan.gate_lead_us - self._down_for_us(now_us)) / 1e6,)

    def arrives(self, train: Train, now_us: int) -> None:
        message = f"{train.name} reached {self.road.name} with the gates down for {{}}"
        self.record_lead(self._down_for_us(now_us), self.road.plan.gate_lead_us, now_us, message, train.name)

    def _down_for_us(self, now_us: int) -> int:
        return min(now_us - gates.down_since_us if gates.down else 0 for gates in self.gates)


class GateDelay(_LeadJudge):
    """The lights must be on for the road's `gate_delay` before the gates start down."""

    NAME = "gate_delay"
    ABOUT = "lights before the gates"
    NEEDS_GATES = True

    def start(self) -> None:
        self._falling = {gates: gates.falling for gates in self.gates}

    def observe(self, now_us: int) -> None:
        for gates in self.gates:
            if gates.falling and not self._falling[gates]:
                message = f"the gates at {self.road.name} started down after {{}} of lights"
                self.record_lead(self.lit_for_us(now_us), self.road.plan.gate_delay_us, now_us, message)
            self._falling[gates] = gates.falling
